//! Suites: files that say what a program should give.

mod case;
mod cross_check;
mod file;

pub(crate) use case::Runner;
pub(crate) use file::Suite;

/// The ending by which suites are found in a folder.
pub(crate) const EXTENSION: &str = ".suite.toml";
