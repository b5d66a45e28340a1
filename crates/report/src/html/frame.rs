//! What the base template shows on every page.

use std::path::Path;

use consfree_analysis::internal::text_around;
use consfree_analysis::{Place, Program};

pub(super) struct Frame<'a> {
    pub file: &'a str,
    pub listings: Vec<SourceListing>,
}

/// One text of the source panel.
pub(super) struct SourceListing {
    path: String,
    /// How many lines the listings before it have.
    pub before: usize,
    pub lines: Vec<String>,
}

impl SourceListing {
    pub fn name(&self) -> &str {
        own_name(&self.path)
    }
}

/// Only a file's own name is shown, since a page is made to be passed on. A `/` in an
/// expression is a letter.
pub(crate) fn own_name(path: &str) -> &str {
    let file_name = Path::new(path).file_name().and_then(|it| it.to_str());
    file_name.filter(|_| !path.starts_with("re:")).unwrap_or(path)
}

impl<'a> Frame<'a> {
    pub fn new(program: &'a Program) -> Self {
        let mut frame = Self { file: own_name(program.name()), listings: Vec::new() };
        program.files().for_each(|file| frame.add(file.name(), file.text()));
        frame
    }

    fn add(&mut self, path: &str, text: &str) {
        let before = self.listings.last().map_or(0, |last| last.before + last.lines.len());
        let lines = text.lines().map(str::to_owned).collect();
        self.listings.push(SourceListing { path: path.to_owned(), before, lines });
    }

    /// The first and last line of a place, counted through all listings. The prelude and the query
    /// are added when they are first needed.
    pub fn lines(&mut self, place: &Place) -> [usize; 2] {
        let known = self.listings.iter().position(|listing| listing.path == place.file());
        let at = known.unwrap_or_else(|| {
            self.add(place.file(), text_around(place));
            self.listings.len() - 1
        });
        let breaks = place.text().trim_end().matches('\n').count();
        [0, breaks].map(|more| self.listings[at].before + place.line() + more)
    }

    /// `text` with each imported file by its own name.
    pub fn without_folders(&self, text: String) -> String {
        let imported =
            self.listings.iter().skip(1).filter(|it| text.contains(" of ") && it.path != it.name());
        imported.fold(text.clone(), |text, it| {
            text.replace(&format!(" of {}", it.path), &format!(" of {}", it.name()))
        })
    }
}
