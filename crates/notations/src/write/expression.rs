//! A letter in an expression.

use crate::read_expression;

/// The letter as an expression has it, alone or in a class; `None` if no expression can.
pub fn expression_letter(name: &str) -> Option<String> {
    let is_read_back = |text: &String| {
        // Twice, as an accent would join the letter before it.
        [format!("x{text}{text}"), format!("x[{text}]")].iter().all(|text| {
            read_expression(text).is_ok_and(|it| {
                let others = it.letters.names().iter().filter(|it| *it != "x" || name == "x");
                it.warnings.is_empty() && others.eq([name])
            })
        })
    };
    // What punctuation means can depend on its place, so it always gets a backslash.
    let bare = name.parse().is_ok_and(char::is_alphanumeric).then(|| name.to_owned());
    bare.into_iter().chain([format!("\\{name}")]).find(is_read_back)
}

#[test]
fn a_letter_gets_a_backslash_where_it_needs_one() {
    let written =
        ["a", "7", "x", "é", "(", " ", "ε", "\\", "ϵ", "id", "\u{200b}"].map(expression_letter);
    let expected = ["a", "7", "x", "é", "\\(", "\\ ", "\\ε", "\\\\", "\\ϵ", "", ""];
    assert_eq!(written.map(Option::unwrap_or_default), expected);
}
