//! The words and signs of a file as they are written, for typesetting. Comments are dropped.

use crate::lexer::{Grouping, lex};
use crate::token::{TAB_WIDTH, column_after};
use crate::tree::Tree;
use crate::{FileId, Span};

/// What stands before a word or a sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    None,
    Space,
    /// It begins a line, in this column.
    Line {
        column: u32,
    },
}

/// Those of each declaration. The text must have no syntax errors.
pub fn lexemes(text: &str, file: FileId) -> Vec<Vec<(Gap, Span)>> {
    let groups = lex(text, file, Grouping::Declarations, &mut Tree::default(), &mut Vec::new());
    let mut end = 0;
    let mut with_gap = |span: Span| {
        let before = &text[std::mem::replace(&mut end, span.range().end)..span.range().start];
        let gap = match before.rsplit_once('\n') {
            Some((_, indent)) => {
                Gap::Line { column: indent.chars().fold(0, |it, c| column_after(it, c, TAB_WIDTH)) }
            }
            None if before.is_empty() => Gap::None,
            None => Gap::Space,
        };
        (gap, span)
    };
    // The tokens that layout adds are empty.
    let written = |it: &Span| !it.range().is_empty();
    let spans =
        groups.into_iter().map(|group| group.tokens.into_iter().map(|it| it.1).filter(written));
    spans.map(|spans| spans.map(&mut with_gap).collect()).collect()
}
