//! Output files. None is left half written, and none replaces an input.
//!
//! Start at `draft`, which writes beside the target and renames. It asks `inputs` what must not be
//! replaced, and `streams` whether a path such as `/dev/stdout` is no file at all. `tsv_folder` writes
//! many files at once, and removes those that `old_dump` knows to be left from an earlier run.
//! `lines` is the one reader here, for `run --batch`.

mod draft;
mod inputs;
pub(crate) mod lines;
mod old_dump;
mod paths;
#[cfg(unix)]
mod streams;
pub(crate) mod tsv_folder;

pub(crate) use draft::Output;
pub(crate) use inputs::{load_program, note_input, note_program};
