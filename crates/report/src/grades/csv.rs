//! A class's grades for a spreadsheet.
//!
//! A spreadsheet guesses what each cell is, even in quotes: `007` becomes 7, `1/2` a date, and `=x` a
//! formula that it runs. An apostrophe in front keeps such a cell text.

use consfree_analysis::Grade;
use consfree_base::wording::visible;
use csv::{QuoteStyle, WriterBuilder};

use super::feedback::in_full;

const COLUMNS: [&str; 11] = [
    "file",
    "verdict",
    "score",
    "group",
    "agreement",
    "exact",
    "checked_length",
    "false_accept",
    "false_reject",
    "unmet",
    "feedback",
];
/// Without it, Excel reads a file in the system's old encoding, and garbles each accent.
const BYTE_ORDER_MARK: &str = "\u{feff}";
/// The words that a number, a date or a time may have. A prefix counts too, as in `Mar-1`.
const IN_NUMBERS: &str = "e t z am pm january february march april may june july august september \
                          october november december";

pub fn table(grades: &[Grade]) -> Result<String, csv::Error> {
    // Where `;` parts the columns, a name with one would be cut in two unless it is in quotes.
    let mut writer =
        WriterBuilder::new().quote_style(QuoteStyle::NonNumeric).from_writer(Vec::new());
    writer.write_record(COLUMNS)?;
    for grade in grades {
        writer.write_record(row(grade))?;
    }
    let bytes = writer.into_inner().map_err(csv::IntoInnerError::into_error)?;
    Ok(BYTE_ORDER_MARK.to_owned() + &String::from_utf8_lossy(&bytes))
}

fn row(grade: &Grade) -> [String; COLUMNS.len()] {
    fn number(value: Option<impl ToString>) -> String {
        value.map(|it| it.to_string()).unwrap_or_default()
    }
    // An empty cell says that there is no such word.
    let word = |word: &Option<String>| match word.as_deref() {
        Some("") => "ε".to_owned(),
        word => text(word.unwrap_or_default()),
    };
    [
        text(&grade.file.to_string_lossy()),
        grade.verdict.to_string(),
        number(grade.score),
        number(grade.group),
        number(grade.agreement),
        grade.exact.to_string(),
        number(grade.checked_length),
        word(&grade.false_accept),
        word(&grade.false_reject),
        Vec::from_iter(grade.unmet.iter().map(|it| it.key)).join(" "),
        text(&in_full(grade).join("; ")),
    ]
}

fn text(cell: &str) -> String {
    let lowercase = cell.to_lowercase();
    let mut words = lowercase.split(|it: char| !it.is_alphabetic());
    let is_like_number = cell.contains(char::is_numeric)
        && words.all(|word| IN_NUMBERS.split(' ').any(|it| it.starts_with(word)));
    let is_misread = is_like_number
        || cell.starts_with(|it: char| "=+-@#'".contains(it) || it.is_whitespace())
        || ["true", "false", "inf", "nan"].contains(&lowercase.trim_end());
    format!("{}{}", if is_misread { "'" } else { "" }, visible(cell))
}

#[test]
fn only_what_a_spreadsheet_would_change_gets_an_apostrophe() {
    for misread in
        ["007", "=x", "+a", "-a", "@a", " =a", "1e5", "1/2", "(5)", "Mar-1", "3 pm", "TRUE", "'a"]
    {
        assert_eq!(text(misread), format!("'{misread}"));
    }
    for plain in ["", "abba", "007.jff", "marco1", "/home/a.re", "(())", "a=b"] {
        assert_eq!(text(plain), plain);
    }
}
