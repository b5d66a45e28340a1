//! Ranges of text, as lines and columns.

use std::fmt;
use std::sync::Arc;

use consfree_syntax::{FileId, Position, Source, Sources, Span};

/// A range in a file, or in a text such as a query. It displays as `file:line:column`.
#[derive(Clone, derive_more::Debug)]
#[debug("{self}")]
#[non_exhaustive]
pub struct Place {
    source: Arc<Source>,
    span: Span,
}

impl Place {
    pub(crate) fn new(sources: &Sources, span: Span) -> Self {
        Self { source: sources[span.file].clone(), span }
    }

    /// The file's path, or a name such as `<term>`.
    pub fn file(&self) -> &str {
        self.source.name()
    }

    /// The line on which it starts.
    pub fn line(&self) -> usize {
        self.source.line(self.span)
    }

    /// Whether it lies in the program's own file, and not in an import, the prelude or a query.
    pub fn is_in_main_file(&self) -> bool {
        self.span.file == FileId::MAIN
    }

    /// "line 7", or "line 7 of lib.cf" outside the program's own file.
    pub fn brief(&self) -> String {
        format!("line {}{}", self.line(), self.source.suffix(self.span.file))
    }

    /// Its first character.
    pub fn start(&self) -> Position {
        self.position(self.span.start)
    }

    /// Just past its last character.
    pub fn end(&self) -> Position {
        self.position(self.span.end)
    }

    /// The text that it covers.
    pub fn text(&self) -> &str {
        self.source.text().get(self.span.range()).unwrap_or_default()
    }

    fn position(&self, start: u32) -> Position {
        self.source.position(Span { start, ..self.span })
    }
}

/// The whole text that a place lies in.
pub fn text_around(place: &Place) -> &str {
    place.source.text()
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Position { line, column, .. } = self.start();
        write!(f, "{}:{line}:{column}", self.file())
    }
}
