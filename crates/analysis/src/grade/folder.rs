//! Finds the submissions in folders as course systems export them.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use consfree_base::{Budget, size};
use consfree_host::files::{self, Listed};
use consfree_host::threads::Workers;
use consfree_syntax::Code;
use rustc_hash::FxHashSet;

use super::exercise::Reference;
use crate::diagnostics::{Error, placeless};
use crate::load::{Imports, has_suffix};

pub(super) struct Submission {
    pub path: PathBuf,
    /// Why it is not even opened.
    pub refusal: Option<Error>,
}

/// In the order of their paths, each file once, and without helpers. `budget` is that of one submission.
pub(super) fn submissions(
    paths: &[impl AsRef<Path>],
    reference: &Reference,
    workers: &Workers,
    budget: &Budget,
) -> Vec<Submission> {
    let mut found = Vec::new();
    for path in paths.iter().map(AsRef::as_ref) {
        // One folder is the lecturer's choice. Several may be what the shell made of `class/*`.
        if paths.len() > 1 && files::is_link_to_folder(path) {
            found.push((path.to_owned(), Listed::Link));
            continue;
        } else if !files::is_folder(path) {
            let kind = if files::behind_link(path).is_some() { Listed::Link } else { Listed::File };
            found.push((path.to_owned(), kind));
            continue;
        }
        // The lecturer may keep the exercise beside its submissions.
        let mut inside = files::list(path, |name| !is_hidden(name));
        inside.retain(|it| !identity(it).is_some_and(|it| reference.files.contains(&it)));
        if inside.is_empty() {
            inside.push((path.to_owned(), Listed::Unreadable("it has no submission".to_owned())));
        }
        found.extend(inside);
    }
    found.sort_by(|a, b| a.0.as_os_str().cmp(b.0.as_os_str()));
    let mut seen = helpers(&found, reference, workers, budget);
    found.retain(|it| seen.insert(identity(it).unwrap_or_else(|| it.0.clone())));
    found
        .into_iter()
        .map(|(path, kind)| Submission { refusal: refusal(&path, kind), path })
        .collect()
}

/// The identities of the files that another imports. Only a `.cf` file counts, so that nobody can hide a
/// classmate's grammar by importing it.
fn helpers(
    found: &[(PathBuf, Listed)],
    reference: &Reference,
    workers: &Workers,
    budget: &Budget,
) -> FxHashSet<PathBuf> {
    let imports = workers.map(found, |entry| {
        let own =
            identity(entry).filter(|it| files::is_file(it) && budget.signal.get().is_none())?;
        let read = || Imports::of(&entry.0, &reference.fence(&own));
        Some((size::within_memory(budget.memory(), read).ok()??, own))
    });
    let mut importers = Vec::from_iter(imports.into_iter().flatten());
    // Of files that only import each other, one must be left to be graded.
    importers.sort_by_key(|(imports, _)| !imports.is_answer);
    let mut helpers = FxHashSet::default();
    for (imports, importer) in importers {
        if !helpers.contains(&importer) {
            helpers.extend(imports.files.into_iter().filter(|it| has_suffix(it, ".cf")));
        }
    }
    helpers
}

/// macOS adds the folder `__MACOSX` to each archive that it makes.
fn is_hidden(name: &OsStr) -> bool {
    name.as_encoded_bytes().starts_with(b".") || name == "__MACOSX"
}

fn identity((path, kind): &(PathBuf, Listed)) -> Option<PathBuf> {
    matches!(kind, Listed::File).then(|| files::identity(path).ok())?
}

fn refusal(path: &Path, kind: Listed) -> Option<Error> {
    let cause = match &kind {
        Listed::File => return None,
        Listed::Link => "it is a link, which could lead to the model answer or to another's work",
        Listed::Special => "it is not a regular file",
        Listed::Unreadable(cause) => cause,
    };
    Some(placeless(Code::Io, format!("cannot grade {}: {cause}", path.display()), None))
}
