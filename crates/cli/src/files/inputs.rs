//! Which file a path leads to, and which files this command has read.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use consfree_analysis::{Error, Program, Reading};
use consfree_host::files::STDIN;

/// A regular file, whatever links lead to it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FileIdentity(Key);

/// The device and the inode.
#[cfg(unix)]
type Key = (u64, u64);
#[cfg(not(unix))]
type Key = std::path::PathBuf;

/// No output may replace one of these.
static INPUTS: Mutex<BTreeSet<FileIdentity>> = Mutex::new(BTreeSet::new());

fn inputs() -> MutexGuard<'static, BTreeSet<FileIdentity>> {
    INPUTS.lock().unwrap_or_else(PoisonError::into_inner)
}

impl FileIdentity {
    #[cfg(unix)]
    pub fn of(path: &Path) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        let metadata = path.metadata().ok()?;
        metadata.is_file().then(|| Self((metadata.dev(), metadata.ino())))
    }

    #[cfg(not(unix))]
    pub fn of(path: &Path) -> Option<Self> {
        path.canonicalize().ok().filter(|path| path.is_file()).map(Self)
    }
}

pub(crate) fn note_input(path: &Path) {
    let path = if path == Path::new(STDIN) { Path::new("/dev/stdin") } else { path };
    inputs().extend(FileIdentity::of(path));
}

pub(crate) fn load_program(path: &Path, reading: &Reading) -> Result<Program, Error> {
    let program = Program::load_with(path, reading)?;
    note_program(&program);
    Ok(program)
}

pub(crate) fn note_program(program: &Program) {
    program.files().filter_map(|file| file.path()).for_each(note_input);
}

pub(crate) fn is_input(path: &Path) -> bool {
    FileIdentity::of(path).is_some_and(|file| inputs().contains(&file))
}
