//! Finding programs and suites in folders.

use std::path::{Path, PathBuf};

use consfree_syntax::Code;
use walkdir::WalkDir;

use super::read::has_suffix;
use crate::diagnostics::{Error, placeless};

pub(crate) const PROGRAM_ENDINGS: [&str; 3] = [".cf", ".ari", ".trs"];
pub(crate) const SUITE_ENDING: &str = ".suite.toml";

/// Whether a search would take this file for a program or a suite.
pub fn is_named_like_source(path: &Path) -> bool {
    PROGRAM_ENDINGS.iter().chain([&SUITE_ENDING]).any(|ending| has_suffix(path, ending))
}

/// A file stands for itself, and a folder for the files under it that have one of `suffixes`,
/// in order of name. A path that gives no file gives an error in its place.
pub(crate) fn find(paths: &[impl AsRef<Path>], suffixes: &[&str]) -> Vec<(PathBuf, Option<Error>)> {
    let mut found = Vec::new();
    for path in paths.iter().map(AsRef::as_ref) {
        if !path.is_dir() {
            found.push((path.to_owned(), None));
            continue;
        }
        let before = found.len();
        for entry in WalkDir::new(path).follow_links(true).sort_by_file_name() {
            let is_wanted = |path: &Path| suffixes.iter().any(|suffix| has_suffix(path, suffix));
            match entry {
                Ok(entry) if entry.file_type().is_file() && is_wanted(entry.path()) => {
                    found.push((entry.into_path(), None))
                }
                Err(error)
                    if error.loop_ancestor().is_none()
                        && error.path().is_none_or(|it| it.is_dir() || is_wanted(it)) =>
                {
                    found.push((
                        error.path().unwrap_or(path).to_owned(),
                        Some(placeless(Code::Io, error.to_string(), None)),
                    ));
                }
                _ => {}
            }
        }
        if found.len() == before {
            let message = format!(
                "there is no file ending in {} under {}",
                suffixes.join(" or "),
                path.display()
            );
            found.push((path.to_owned(), Some(placeless(Code::Io, message, None))));
        }
    }
    found
}
