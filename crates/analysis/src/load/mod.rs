//! From a path or a text to a checked [`Program`].

mod fence;
mod find;
mod format;
mod helper;
mod imports;
mod notation;
mod program;
mod read;

pub(crate) use fence::Fence;
pub use find::is_named_like_source;
pub(crate) use find::{PROGRAM_ENDINGS, SUITE_ENDING, find, is_named_like_program};
pub(crate) use format::MACHINE_ENDINGS;
pub use helper::Helper;
pub(crate) use imports::Imports;
pub use notation::{Notation, Reading};
pub(crate) use notation::{Translation, notation_endings};
pub use program::{Program, SourceFile};
pub(crate) use read::{has_suffix, read_source, read_within, source_of};
