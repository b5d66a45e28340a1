//! Self-contained pages for `accepts` and `explain`. The templates escape all text, and the
//! scripts set only `textContent`, so names from a program stay text.

mod language;
mod proof;

pub(crate) use language::LanguageMap;
pub(crate) use proof::proof_page;

use crate::Program;

/// What the base template shows on every page.
struct Frame<'a> {
    file: &'a str,
    source: Vec<&'a str>,
}

impl<'a> Frame<'a> {
    /// Only the file's own name is shown, since a page is made to be passed on.
    fn new(program: &'a Program) -> Self {
        let name = program.source.name();
        let file =
            std::path::Path::new(name).file_name().and_then(|it| it.to_str()).unwrap_or(name);
        Self { file, source: program.source.text().lines().collect() }
    }
}
