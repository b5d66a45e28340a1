//! Reading files and folders. The library writes none.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

/// The path that stands for standard input.
pub const STDIN: &str = "-";

/// What messages call the file.
pub fn name_of(path: &Path) -> String {
    if path == Path::new(STDIN) { "<stdin>".to_owned() } else { path.display().to_string() }
}

/// A file, or standard input for [`STDIN`].
pub fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(if path == Path::new(STDIN) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) })
}

/// The first `max_bytes` of a file.
pub fn read(path: &Path, max_bytes: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    open(path)?.take(max_bytes).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The bytes of a regular file; 0 for anything else.
pub fn size(path: &Path) -> usize {
    let file = path.metadata().ok().filter(|it| it.is_file() && path != Path::new(STDIN));
    file.map_or(0, |it| usize::try_from(it.len()).unwrap_or(usize::MAX))
}

/// The same path for each way to name one file.
pub fn identity(path: &Path) -> io::Result<PathBuf> {
    if cfg!(all(target_family = "wasm", target_os = "unknown")) {
        return Err(io::Error::new(io::ErrorKind::Unsupported, "there are no files here"));
    }
    path.canonicalize()
}

/// The file behind `path`, if that is a symbolic link to one.
pub fn behind_link(path: &Path) -> Option<PathBuf> {
    identity(path).ok().filter(|target| path.is_symlink() && target.is_file())
}

pub fn exists(path: &Path) -> bool {
    path.exists()
}

pub fn is_file(path: &Path) -> bool {
    path.is_file()
}

pub fn is_folder(path: &Path) -> bool {
    path.is_dir()
}

/// Also if a `/` at its end would lead through the link.
pub fn is_link_to_folder(path: &Path) -> bool {
    path.components().as_path().is_symlink() && path.is_dir()
}

/// The wanted files under `folder`, in order of name. Beside a path is the reason if it, or a
/// folder that may have such files, cannot be read.
pub fn walk(folder: &Path, is_wanted: impl Fn(&Path) -> bool) -> Vec<(PathBuf, Option<String>)> {
    let entries = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
    let found = entries.filter_map(|entry| match entry {
        Ok(entry) => (entry.file_type().is_file() && is_wanted(entry.path()))
            .then(|| (entry.into_path(), None)),
        // A link back to a folder above leads to nothing new.
        Err(error) if error.loop_ancestor().is_some() => None,
        Err(error) => {
            let path = error.path().unwrap_or(folder);
            (path.is_dir() || is_wanted(path)).then(|| (path.to_owned(), Some(error.to_string())))
        }
    });
    found.collect()
}

/// What [`list`] finds at a path.
pub enum Listed {
    File,
    Link,
    /// A pipe, a socket or a device.
    Special,
    Unreadable(String),
}

/// All under `folder` but the folders themselves, for a reader who trusts none of it: unlike [`walk`],
/// it follows no link. What has an unwanted name is left out, with all that is under it.
pub fn list(folder: &Path, is_wanted: impl Fn(&OsStr) -> bool) -> Vec<(PathBuf, Listed)> {
    let entries = WalkDir::new(folder).min_depth(1).into_iter();
    let found = entries.filter_entry(|it| is_wanted(it.file_name())).filter_map(|entry| {
        let entry = match entry {
            Ok(entry) => entry,
            Err(error) => {
                let cause =
                    error.io_error().map_or_else(|| error.to_string(), io::Error::to_string);
                return Some((
                    error.path().unwrap_or(folder).to_owned(),
                    Listed::Unreadable(cause),
                ));
            }
        };
        let listed = match entry.file_type() {
            kind if kind.is_dir() => return None,
            kind if kind.is_file() => Listed::File,
            kind if kind.is_symlink() => Listed::Link,
            _ => Listed::Special,
        };
        Some((entry.into_path(), listed))
    });
    found.collect()
}
