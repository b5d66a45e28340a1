//! Output files. None is left half written, and none replaces an input.

mod draft;
mod inputs;
mod old_dump;
mod paths;
#[cfg(unix)]
mod streams;
pub(crate) mod tsv_folder;

pub(crate) use draft::Output;
pub(crate) use inputs::{load_program, note_input};
