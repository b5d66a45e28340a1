//! Standard output and standard error.

mod console;
mod hints;
mod progress;

pub(crate) use console::{Console, Exit, Failure, Speaker, usage};
pub(crate) use hints::with_flags;
pub(crate) use progress::{follow, is_interactive, show_races};
