//! Source text, and places in it.

use std::ops::{Index, Range};
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, OnceLock};

/// One of the texts in some [`Sources`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(u32);

impl FileId {
    /// The file that was asked for. It is the default.
    pub const MAIN: Self = Self(0);
    /// A term that is read against a program.
    pub const QUERY: Self = Self(u32::MAX);
    pub const PRELUDE: Self = Self(u32::MAX - 1);

    /// The main file is number 0, and those that are imported follow.
    pub fn numbered(number: usize) -> Self {
        Self(number as u32)
    }

    pub fn number(self) -> usize {
        self.0 as usize
    }
}

pub(crate) static PRELUDE: LazyLock<Arc<Source>> =
    LazyLock::new(|| Arc::new(Source::new("<prelude>", include_str!("prelude.cf"))));

/// A range of bytes in one [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// A range of the main file.
    pub fn new(start: usize, end: usize) -> Self {
        Self { file: FileId::MAIN, start: start as u32, end: end as u32 }
    }

    pub fn in_file(self, file: FileId) -> Self {
        Self { file, ..self }
    }

    /// The smallest span that covers both, which lie in one file.
    pub fn to(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end), ..self }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Whether it stands for its file as a whole, and for no place in it.
    pub fn is_whole_file(self) -> bool {
        self.end == 0
    }
}

/// The texts that spans can point into. Its clones share them.
#[derive(Clone, Debug)]
pub struct Sources {
    files: Arc<Vec<Arc<Source>>>,
    query: Option<Arc<Source>>,
}

impl From<&Arc<Source>> for Sources {
    fn from(main: &Arc<Source>) -> Self {
        Self { files: Arc::new(vec![main.clone()]), query: None }
    }
}

impl Sources {
    pub fn main(&self) -> &Source {
        &self[FileId::MAIN]
    }

    pub fn files(&self) -> impl Iterator<Item = &Source> {
        self.files.iter().map(|file| &**file)
    }

    pub fn add(&mut self, imported: Arc<Source>) -> FileId {
        Arc::make_mut(&mut self.files).push(imported);
        FileId::numbered(self.files.len() - 1)
    }

    pub fn with_query(&self, query: &Arc<Source>) -> Self {
        Self { files: self.files.clone(), query: Some(query.clone()) }
    }
}

impl Index<FileId> for Sources {
    type Output = Arc<Source>;

    fn index(&self, file: FileId) -> &Arc<Source> {
        match &self.query {
            Some(query) if file == FileId::QUERY => query,
            _ if file == FileId::PRELUDE => &PRELUDE,
            _ => &self.files[file.0 as usize],
        }
    }
}

/// A point in a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Position {
    /// Counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: usize,
}

/// Characters are counted in blocks of this many bytes, so a column does not cost its whole line.
const BLOCK: usize = 1024;

/// A named text whose lines end in `\n`.
#[derive(Debug)]
pub struct Source {
    name: String,
    path: Option<PathBuf>,
    text: String,
    line_starts: OnceLock<Vec<u32>>,
    /// How many characters come before each block of the text.
    block_starts: OnceLock<Vec<usize>>,
}

impl Source {
    /// Drops a byte-order mark and turns CRLF and CR into LF, so that no reader meets them.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let mut text = text.into();
        if text.starts_with('\u{feff}') {
            text.remove(0);
        }
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        Self {
            name: name.into(),
            path: None,
            text,
            line_starts: OnceLock::new(),
            block_starts: OnceLock::new(),
        }
    }

    pub fn read_from(self, path: &Path) -> Self {
        Self { path: Some(path.to_owned()), ..self }
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// What follows "line 7" in a message, if this is the text of `file`.
    pub fn suffix(&self, file: FileId) -> String {
        match file {
            FileId::MAIN => String::new(),
            FileId::QUERY => " of the query".to_owned(),
            FileId::PRELUDE => " of the prelude".to_owned(),
            _ => format!(" of {}", self.name),
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let after_newlines = self.text.match_indices('\n').map(|(at, _)| at as u32 + 1);
            std::iter::once(0).chain(after_newlines).collect()
        })
    }

    /// The line, counted from 1, on which `span` starts.
    pub fn line(&self, span: Span) -> usize {
        self.line_starts().partition_point(|&start| start <= span.start)
    }

    /// The span of a line counted from 1, without its line break.
    pub fn line_span(&self, line: usize) -> Span {
        let starts = self.line_starts();
        let index = line.clamp(1, starts.len()) - 1;
        let end = starts.get(index + 1).map_or(self.text.len() as u32, |next| next - 1);
        Span { start: starts[index], end, ..Span::default() }
    }

    pub fn position(&self, span: Span) -> Position {
        let line = self.line(span);
        let end = self.text.floor_char_boundary(span.start as usize);
        let start = self.line_span(line).start as usize;
        let before = match end - start {
            ..BLOCK => self.text[start..end].chars().count(),
            _ => self.characters_before(end) - self.characters_before(start),
        };
        Position { line, column: before + 1 }
    }

    fn characters_before(&self, end: usize) -> usize {
        let count =
            |bytes: Range<usize>| bytes.filter(|&at| self.text.is_char_boundary(at)).count();
        let block_starts = self.block_starts.get_or_init(|| {
            let blocks = (0..=self.text.len()).step_by(BLOCK);
            let starts = blocks
                .scan(0, |sum, at| Some(std::mem::replace(sum, *sum + count(at..at + BLOCK))));
            starts.collect()
        });
        block_starts[end / BLOCK] + count(end / BLOCK * BLOCK..end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_and_any_line_ending_counts_once() {
        let source = Source::new("", "\u{feff}a\r\nb\ré → x");
        let x = source.text().find('x').unwrap();
        assert_eq!(source.position(Span::new(x, x + 1)), Position { line: 3, column: 5 });
    }

    #[test]
    fn so_do_those_of_a_long_line() {
        let line = "aé→".repeat(BLOCK);
        let source = Source::new("", format!("é\n{line}"));
        for (before, at) in line.char_indices().map(|it| it.0).chain([line.len()]).enumerate() {
            let position = source.position(Span::new(3 + at, 3 + at));
            assert_eq!(position, Position { line: 2, column: before + 1 });
        }
    }
}
