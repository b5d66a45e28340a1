//! Finding programs and suites in folders.

use std::path::{Path, PathBuf};

use consfree_host::files;
use consfree_syntax::Code;

use super::notation::notation_endings;
use super::read::has_suffix;
use crate::diagnostics::{Error, placeless};

pub(crate) const PROGRAM_ENDINGS: [&str; 3] = [".cf", ".ari", ".trs"];
pub(crate) const SUITE_ENDING: &str = ".suite.toml";

/// Whether a search would take this file for a program or a suite.
pub fn is_named_like_source(path: &Path) -> bool {
    PROGRAM_ENDINGS.iter().chain([&SUITE_ENDING]).any(|ending| has_suffix(path, ending))
}

/// Whether its ending is that of a program in any notation.
pub(crate) fn is_named_like_program(path: &Path) -> bool {
    PROGRAM_ENDINGS.into_iter().chain(notation_endings()).any(|it| has_suffix(path, it))
}

/// A file stands for itself, and a folder for the files under it that have one of `suffixes`,
/// in order of name. A path that gives no file gives an error in its place.
pub(crate) fn find(paths: &[impl AsRef<Path>], suffixes: &[&str]) -> Vec<(PathBuf, Option<Error>)> {
    let mut found = Vec::new();
    for path in paths.iter().map(AsRef::as_ref) {
        if !files::is_folder(path) {
            found.push((path.to_owned(), None));
            continue;
        }
        let inside =
            files::walk(path, |file| suffixes.iter().any(|suffix| has_suffix(file, suffix)));
        if inside.is_empty() {
            let endings = suffixes.join(" or ");
            let message = format!("there is no file ending in {endings} under {}", path.display());
            let is_other = |file: &Path| notation_endings().any(|suffix| has_suffix(file, suffix));
            let has_others = suffixes == PROGRAM_ENDINGS && !files::walk(path, is_other).is_empty();
            let hint = has_others
                .then_some("for its automata, grammars and expressions, give `CheckOptions::all`");
            found.push((path.to_owned(), Some(placeless(Code::Io, message, hint))));
        }
        let unreadable = |reason| placeless(Code::Io, reason, None);
        found.extend(inside.into_iter().map(|(file, reason)| (file, reason.map(unreadable))));
    }
    found
}
