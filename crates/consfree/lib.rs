//! Decides and classifies cons-free programs: typed, higher-order, non-deterministic functional
//! programs that may read their input but never build data.
//!
//! ```
//! use consfree::{Options, Program, Query};
//!
//! // `some` may loop for ever, yet all its results are found.
//! let program = Program::parse(
//!     "
//!     start cs -> some cs
//!     some xs -> some xs
//!     some (x :: xs) -> x
//!     some (x :: xs) -> some xs
//!     ",
//! )?;
//! assert_eq!(program.classify().time_bound.to_string(), "P");
//!
//! let mut options = Options::default();
//! options.timeout = Some(std::time::Duration::from_secs(10));
//! let outcome = program.run(&Query::word("0010"), &options)?;
//! assert_eq!(outcome.results, ["false", "true"]);
//! assert_eq!(outcome.accepted(), Some(true));
//! # Ok::<(), consfree::Error>(())
//! ```

#![deny(missing_docs)]

mod classification;
mod cli;
mod derivation;
mod error;
mod evaluate;
mod html;
mod json;
mod memory;
mod options;
mod program;
mod query;
mod read;
mod render;
mod suite;
mod survey;

pub use classification::{Classification, SpaceBound, TimeBound};
pub use error::{Diagnostic, Error};
pub use evaluate::{Limit, Outcome};
pub use options::{Closures, Engine, Options};
pub use program::Program;
pub use query::Query;

/// The `consfree` binary, on this process's arguments.
#[doc(hidden)]
pub fn command_line() -> std::process::ExitCode {
    cli::main()
}
