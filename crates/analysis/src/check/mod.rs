//! `check`: all that can be said of a program without running it.

mod classification;
mod family;
mod reasons;
mod summary;
mod translated;
mod type_at;

pub use classification::{Classification, SpaceBound, TimeBound};
pub use family::Family;
pub(crate) use family::{FamilyFinding, Goal};
pub(crate) use reasons::Cause;
pub use reasons::Reason;
pub use summary::{Check, CheckOptions, Symbol, check_files, check_files_from, check_files_with};
