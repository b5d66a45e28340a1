//! Output paths that stand for a stream which is already open, as in `--output /dev/stdout >> log`.
//!
//! Opening such a path anew would empty its file, or write at an offset of its own. A copy of the
//! descriptor shares the offset with whoever else writes there.

use std::fs::{self, File};
use std::io::{self, Write};
use std::os::fd::RawFd;
use std::path::{Path, PathBuf};

use filedescriptor::FileDescriptor;

use super::inputs::FileIdentity;
use super::paths::{folder_of, link_chain};

const DESCRIPTORS: &str = "/dev/fd";

/// The stream that `path` names, or that writes to the file at `path`.
pub(crate) fn open_stream(path: &Path) -> io::Result<Option<File>> {
    let named = link_chain(path).find_map(|link| {
        let folder = fs::canonicalize(folder_of(&link)).ok()?;
        let lists_descriptors = folder == Path::new(DESCRIPTORS)
            || (folder.starts_with("/proc") && folder.ends_with("fd"));
        Some((folder, number(&link).filter(|_| lists_descriptors)?))
    });
    let own = PathBuf::from(format!("/proc/{}", std::process::id()));
    match named {
        Some((folder, descriptor))
            if folder.starts_with(own)
                || fs::canonicalize(DESCRIPTORS).is_ok_and(|ours| ours == folder) =>
        {
            writable_copy(descriptor).map(Some)
        }
        // Another process's stream can only be added to, unless we have it too.
        Some(_) => {
            writer_of(path).map_or_else(|| File::options().append(true).open(path), Ok).map(Some)
        }
        None => Ok(writer_of(path)),
    }
}

fn writer_of(path: &Path) -> Option<File> {
    let file = FileIdentity::of(path)?;
    let entries = fs::read_dir(DESCRIPTORS).ok()?.flatten().map(|entry| entry.path());
    entries
        .filter(|entry| FileIdentity::of(entry).as_ref() == Some(&file))
        .find_map(|entry| writable_copy(number(&entry)?).ok())
}

fn number(path: &Path) -> Option<RawFd> {
    path.file_name()?.to_str()?.parse().ok()
}

fn writable_copy(descriptor: RawFd) -> io::Result<File> {
    let mut file = FileDescriptor::dup(&descriptor)
        .and_then(|copy| copy.as_file())
        .map_err(|_| io::Error::other(format!("descriptor {descriptor} is not open")))?;
    // Even an empty write fails on a descriptor that is open only for reading.
    match file.write(&[]) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error),
        _ => Ok(file),
    }
}
