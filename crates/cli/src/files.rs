//! Finding input files, and writing output files whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use consfree_syntax::Code;
use tempfile::NamedTempFile;
use walkdir::WalkDir;

use crate::Error;
use crate::program::EXTENSIONS;
use crate::read::has_suffix;

/// A file stands for itself, and a folder for the files under it that have one of `suffixes`,
/// in order of name. A path that gives no file gives an error in its place.
pub(super) fn find(paths: &[PathBuf], suffixes: &[&str]) -> Vec<(PathBuf, Option<Error>)> {
    let mut found = Vec::new();
    for path in paths {
        if !path.is_dir() {
            found.push((path.clone(), None));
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
                        Some(Error::placeless(Code::Io, error.to_string())),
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
            found.push((path.clone(), Some(Error::placeless(Code::Io, message))));
        }
    }
    found
}

/// A file that takes the place of its target only when it is committed.
pub(super) struct Output {
    path: PathBuf,
    /// `None` for a target such as `/dev/stdout`, which cannot be replaced and is written directly.
    draft: Option<NamedTempFile>,
    writer: BufWriter<File>,
}

impl Output {
    /// Fails now if [`Self::create`] would, so that long work is not lost to a misspelt path.
    pub fn check(path: &Path) -> Result<(), Error> {
        if EXTENSIONS
            .iter()
            .chain([&crate::suite::EXTENSION])
            .any(|suffix| has_suffix(path, suffix))
        {
            let message = format!(
                "{} is named like a program or a suite, so it is not written over",
                path.display()
            );
            return Err(Error::placeless(Code::Usage, message));
        }
        if is_special(path) && !path.is_dir() { Ok(()) } else { Self::create(path).map(drop) }
    }

    pub fn create(path: &Path) -> Result<Self, Error> {
        let open = || {
            if is_special(path) {
                return Ok(Self {
                    path: path.to_owned(),
                    draft: None,
                    writer: BufWriter::new(File::create(path)?),
                });
            }
            // A link stays a link.
            let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
            let folder =
                path.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
            let draft = tempfile::Builder::new()
                .prefix(".consfree")
                .make_in(folder, |draft| File::create_new(draft))?;
            if let Ok(old) = fs::metadata(&path) {
                draft.as_file().set_permissions(old.permissions())?;
            }
            Ok(Self {
                path,
                writer: BufWriter::new(draft.as_file().try_clone()?),
                draft: Some(draft),
            })
        };
        open().map_err(|error| cannot_write(path, &error))
    }

    pub fn write(&mut self, text: &str) -> Result<(), Error> {
        self.writer.write_all(text.as_bytes()).map_err(|error| cannot_write(&self.path, &error))
    }

    /// Replaces the targets, but only after every file is safely written.
    pub fn commit_all(mut outputs: Vec<Self>) -> Result<(), Error> {
        for Self { path, draft, writer } in &mut outputs {
            let synced = writer
                .flush()
                .and_then(|()| draft.as_ref().map_or(Ok(()), |it| it.as_file().sync_all()));
            synced.map_err(|error| cannot_write(path, &error))?;
        }
        let mut drafts =
            outputs.into_iter().filter_map(|output| Some((output.draft?, output.path)));
        drafts.try_for_each(|(draft, path)| {
            draft.persist(&path).map(drop).map_err(|it| cannot_write(&path, &it.error))
        })
    }

    /// Replaces `path` with text that was just rendered.
    pub fn save(path: &Path, text: Result<String, impl std::fmt::Display>) -> Result<(), Error> {
        let text =
            text.map_err(|error| cannot_write(path, &io::Error::other(error.to_string())))?;
        let mut output = Self::create(path)?;
        output.write(&text)?;
        Self::commit_all(vec![output])
    }
}

fn is_special(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|metadata| !metadata.is_file())
        || path.starts_with("/dev/fd")
        || path == Path::new("/dev/stdout")
}

pub(super) fn cannot_write(path: &Path, error: &io::Error) -> Error {
    Error::placeless(Code::Io, format!("cannot write {}: {error}", path.display()))
}
