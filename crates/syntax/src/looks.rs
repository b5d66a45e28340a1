//! Text that looks different in an editor from how the lexer reads it.
//!
//! A tab reaches the next multiple of 8 here, so a line that starts with one lines up with a line
//! that starts with 8 spaces. An editor with tabs of 4 shows it under a line with 4, which may
//! belong to another `case`.

use rustc_hash::FxHashMap;

use crate::layout::lay_out;
use crate::token::{Placed, TAB_WIDTH, column_after};
use crate::{Code, Diagnostic, Span};

/// The tab widths that editors have instead of ours.
const OTHER_TAB_WIDTHS: [u32; 2] = [4, 2];

/// A warning if `comment`, at `span`, has text after a character that looks like the end of a line.
pub(crate) fn false_line_end(comment: &str, span: Span) -> Option<Diagnostic> {
    let is_break = |it| matches!(it, '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}');
    let hides_code = |&(at, it): &(usize, char)| {
        let rest = comment[at + it.len_utf8()..].trim_start_matches(|it: char| it.is_whitespace());
        !rest.is_empty() && !rest.starts_with("--")
    };
    let (at, character) = comment.char_indices().filter(|it| is_break(it.1)).find(hides_code)?;
    let message = format!(
        "U+{:04X} looks like the end of a line, but the comment goes on after it",
        u32::from(character)
    );
    let hidden = Span { start: span.start + at as u32, ..span };
    let hint = "put a plain line break in its place";
    Some(Diagnostic::warning(Code::Unicode, hidden, message).hint(hint))
}

/// A warning if a line of a declaration lines up with another only at our tab width, and would
/// belong to another block at an editor's.
pub(crate) fn mixed_tabs(text: &str, placed: &[Placed]) -> Option<Diagnostic> {
    let start = placed.first()?.span.start as usize;
    let start = text[..start].rfind('\n').map_or(0, |at| at + 1);
    if !text[start..placed.last()?.span.end as usize].contains('\t') {
        return None;
    }
    let ours = lay_out(placed).ok()?;
    OTHER_TAB_WIDTHS.into_iter().find_map(|width| {
        let shown = with_tab_width(text, start, placed, width);
        let (&(_, moved), _) = ours.iter().zip(lay_out(&shown).ok()?).find(|(a, b)| *a != b)?;
        // The first line that is laid out differently, and the first one that we read in its column.
        let mut first_in_column = FxHashMap::default();
        let lines = placed.iter().zip(&shown).filter(|(it, _)| it.begins_line);
        let (line, other) = lines
            .map(|(read, shown)| (shown, *first_in_column.entry(read.column).or_insert(shown)))
            .find(|(line, _)| line.span.start >= moved.start)?;
        (line.column != other.column).then(|| {
            let message = format!(
                "this line is indented as far as an earlier one only if a tab is {TAB_WIDTH} columns wide"
            );
            Diagnostic::warning(Code::MixedTabs, line.span, message)
                .related(other.span, "it is read as lining up with this")
                .hint(format!("with tabs of {width} it would look otherwise; indent with spaces alone"))
        })
    })
}

/// The tokens in the columns where an editor shows them. Their first line begins at `start`.
fn with_tab_width(text: &str, start: usize, placed: &[Placed], width: u32) -> Vec<Placed> {
    let (mut column, mut at) = (0, start);
    let place = |token: &Placed| {
        let between = &text[at..token.span.start as usize];
        at += between.len();
        column = between.chars().fold(column, |column, it| column_after(column, it, width));
        Placed { column, ..*token }
    };
    placed.iter().map(place).collect()
}
