//! Warnings for an expression whose author may have meant something else.

use std::ops::Range;

use consfree_base::wording::quoted;
use consfree_syntax::{Code, Diagnostic};
use rustc_hash::FxHashSet;

use super::lexer::Lexeme;
use crate::plain::Plain;
use crate::regular::Count;

/// `union` is the index of the first `+`, if that was read as union. Each doubt is raised once.
pub(super) fn warnings(
    plain: &Plain,
    lexemes: &[(Lexeme, Range<usize>)],
    union: Option<usize>,
) -> Vec<Diagnostic> {
    let of_plus = union.map(|at| (at, both_readings(&plain.text, lexemes)));
    let others = (0..lexemes.len()).filter_map(|at| Some((at, doubt(&plain.text, lexemes, at)?)));
    let mut seen = FxHashSet::default();
    let warning = |(at, (message, hint)): (usize, Doubt)| {
        let span = plain.span(&lexemes[at].1);
        seen.insert(message.clone())
            .then(|| Diagnostic::warning(Code::OtherReading, span, message).hint(hint))
    };
    of_plus.into_iter().chain(others).filter_map(warning).collect()
}

/// The reading that was taken, and how to force either.
type Doubt = (String, String);

fn both_readings(text: &str, lexemes: &[(Lexeme, Range<usize>)]) -> Doubt {
    let with = |sign: &str| {
        let (mut changed, mut done) = (String::new(), 0);
        for (_, range) in lexemes.iter().filter(|it| it.0 == Lexeme::Character('+')) {
            changed.extend([&text[done..range.start], sign]);
            done = range.end;
        }
        quoted((changed + &text[done..]).trim())
    };
    let hint =
        format!("to be sure, write {} for union, or {} for repetition", with("|"), with("^+"));
    ("`+` is read as union, as in textbooks".to_owned(), hint)
}

fn doubt(text: &str, lexemes: &[(Lexeme, Range<usize>)], at: usize) -> Option<Doubt> {
    let (lexeme, range) = &lexemes[at];
    let before = at.checked_sub(1).map(|at| &lexemes[at]);
    let (written, rest) = (&text[range.clone()], &text[range.start..]);
    let gap = &text[before.map_or(range.start, |it| it.1.end)..range.start];
    let stands_alone = !gap.is_empty() && text[range.end..].starts_with(' ');
    let is_operator = |it: &Lexeme| matches!(it, Lexeme::Character('|' | '∪' | '+' | '(' | ')'));
    let as_letter = |hint: &str| {
        Some((
            format!("{} is read as a letter", quoted(written)),
            format!("{hint}; `\\{written}` is the letter"),
        ))
    };
    match lexeme {
        _ if gap.contains('\n')
            && !is_operator(lexeme)
            && !before.is_some_and(|it| is_operator(&it.0)) =>
        {
            Some((
                "this line is read as part of one expression with the line above".to_owned(),
                "a file has just the expression, with no title or comment".to_owned(),
            ))
        }
        Lexeme::Escaped => shorthand(written),
        Lexeme::Class { items, .. } => {
            let mut members = items.iter().map(|[first, _]| &text[first.clone()]);
            members.find_map(shorthand).or_else(|| {
                (written.replace("\\ ", "").contains(' ')).then(|| {
                    (
                        "white space in a class is skipped".to_owned(),
                        "write `\\ ` for a space".to_owned(),
                    )
                })
            })
        }
        Lexeme::Character('?')
            if matches!(
                before,
                Some((Lexeme::Character('+') | Lexeme::Repeat(Count { least: 1.., .. }), _))
            ) =>
        {
            Some((
                "this `?` makes the whole repetition optional, and not lazy".to_owned(),
                "leave out a lazy `?`, which changes no language; or put brackets before this one"
                    .to_owned(),
            ))
        }
        // Textbooks write `1{0,1}*` with a set of letters, and nobody repeats a count so.
        Lexeme::Repeat(_)
            if written.replace(' ', "") == "{0,1}"
                && (text[..range.start].trim_end().ends_with('*')
                    || text[range.end..].trim_start().starts_with(['*', '+', '^', '⁺'])) =>
        {
            Some((format!("{} is read as a count", quoted(written)), super::AS_CLASS.to_owned()))
        }
        Lexeme::Character(mark @ ('/' | '"' | '\''))
            if at == 0 && lexemes.len() > 2 && text.trim_end().ends_with(*mark) =>
        {
            as_letter("leave out the marks around the expression")
        }
        Lexeme::Character('^') => as_letter("write a count as in `a{2}`"),
        Lexeme::Character('$') => as_letter("an anchor is skipped only at an end"),
        Lexeme::Character('=' | ':') if stands_alone || at == 1 => {
            as_letter("leave out the expression's name")
        }
        Lexeme::Character('U' | 'u' | '∨') if stands_alone => as_letter("write `|` for union"),
        Lexeme::Character('Ø' | 'ø' | 'φ' | 'ϕ' | 'Φ') => as_letter("write `∅` for no word"),
        Lexeme::Character('∈' | '€') => as_letter("write `ε` for the empty word"),
        Lexeme::Character('∩') => as_letter("there is no intersection"),
        Lexeme::Character('²' | '³' | '⁴'..='⁹' | 'ⁿ') => {
            as_letter("write a count as in `a{2}`")
        }
        Lexeme::Character(_) if ["eps", "lambda"].iter().any(|it| rest.starts_with(it)) => Some((
            "this word is read letter by letter".to_owned(),
            "write `ε` or `()` for the empty word".to_owned(),
        )),
        _ => None,
    }
}

/// Other engines give these escapes a meaning of their own.
fn shorthand(written: &str) -> Option<Doubt> {
    let letter = written
        .strip_prefix('\\')
        .filter(|it| it.starts_with(|it: char| it.is_ascii_alphabetic()))?;
    let hint = match letter {
        "d" => "write `[0-9]` for a digit",
        "w" => "write `[A-Za-z0-9_]` for a character of a word",
        "s" => "write `\\ ` for a space",
        _ => "a backslash only makes a letter of the character after it",
    };
    Some((format!("`{written}` is read as the letter `{letter}`"), hint.to_owned()))
}
