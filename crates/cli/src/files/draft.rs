//! Writing output files whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use consfree_analysis::Error;
use consfree_analysis::internal::{Code, is_named_like_source, placeless};
use tempfile::NamedTempFile;

use super::inputs::is_input;
use super::paths::{folder_of, link_chain};
#[cfg(unix)]
use super::streams::open_stream;
use crate::output::usage;

/// A file that takes the place of its target only when it is committed.
pub(crate) struct Output {
    path: PathBuf,
    /// `None` for a stream or a device, which cannot be replaced and is written directly.
    draft: Option<NamedTempFile>,
    writer: BufWriter<File>,
}

impl Output {
    /// Fails now if [`Self::create`] would, so that long work is not lost to a misspelt path.
    pub fn check(path: &Path) -> Result<(), Error> {
        // Opening a named pipe and closing it again would end its reader.
        if is_special(path) && !path.is_dir() { Ok(()) } else { Self::create(path).map(drop) }
    }

    pub fn create(path: &Path) -> Result<Self, Error> {
        refuse_source(path)?;
        Self::open(path).map_err(|error| cannot_write(path, &error))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let direct =
            |file| Self { path: path.to_owned(), draft: None, writer: BufWriter::new(file) };
        if let Some(stream) = open_stream(path)? {
            return Ok(direct(stream));
        } else if is_special(path) {
            return File::options().write(true).open(path).map(direct);
        } else if path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        let permissions = replaceable(path)?;
        // A link stays a link, even one whose target is yet to be made.
        let path = link_chain(path).last().unwrap_or_else(|| path.to_owned());
        fs::create_dir_all(folder_of(&path))?;
        // `new/../file` leads to a file only now that `new` is there.
        if permissions.is_none() && path.exists() {
            refuse_source(&path).map_err(|it| io::Error::other(it.diagnostics()[0].message()))?;
            return Self::open(&path);
        }
        let draft = tempfile::Builder::new()
            .prefix(".consfree")
            .make_in(folder_of(&path), |draft| File::create_new(draft))?;
        if let Some(permissions) = permissions {
            draft.as_file().set_permissions(permissions)?;
        }
        Ok(Self { path, writer: BufWriter::new(draft.as_file().try_clone()?), draft: Some(draft) })
    }

    pub fn write(&mut self, text: &str) -> Result<(), Error> {
        unless_reader_left(self.writer.write_all(text.as_bytes()))
            .map_err(|error| cannot_write(&self.path, &error))
    }

    /// Replaces the targets, but only after every file is safely written.
    pub fn commit_all(mut outputs: Vec<Self>) -> Result<(), Error> {
        for Self { path, draft, writer } in &mut outputs {
            let synced = unless_reader_left(writer.flush())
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

/// Fails if the file at `path` must not be removed, for the reasons that it would not be replaced.
pub(crate) fn check_removable(path: &Path) -> Result<(), Error> {
    refuse_source(path)?;
    replaceable(path).map(drop).map_err(|error| {
        placeless(Code::Io, format!("cannot remove {}: {error}", path.display()), None)
    })
}

fn refuse_source(path: &Path) -> Result<(), Error> {
    let reason = if is_input(path) {
        "is an input of this command"
    } else if is_named_like_source(path) {
        "is named like a program or a suite"
    } else if link_chain(path).any(|link| is_named_like_source(&link)) {
        "links to a file that is named like a program or a suite"
    } else {
        return Ok(());
    };
    let message = format!("{} {reason}, so it is not written over", path.display());
    Err(usage(message))
}

/// Fails if the file at `path` may not be written, which a rename over it would not check. Returns
/// its permissions, if it exists.
fn replaceable(path: &Path) -> io::Result<Option<fs::Permissions>> {
    let permissions = match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        metadata => metadata?.permissions(),
    };
    // Opening it is not test enough, as the system lets root open any file.
    if permissions.readonly() {
        return Err(io::Error::other("the file is read-only"));
    }
    File::options().write(true).open(path)?;
    Ok(Some(permissions))
}

/// A reader that closes its pipe has all it wants, and the command's verdict stands.
fn unless_reader_left(written: io::Result<()>) -> io::Result<()> {
    match written {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        other => other,
    }
}

#[cfg(not(unix))]
fn open_stream(_: &Path) -> io::Result<Option<File>> {
    Ok(None)
}

fn is_special(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|metadata| !metadata.is_file())
}

pub(crate) fn cannot_write(path: &Path, error: &io::Error) -> Error {
    placeless(Code::Io, format!("cannot write {}: {error}", path.display()), None)
}
