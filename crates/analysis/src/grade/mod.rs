//! `grade`: many submissions against one model answer.
//!
//! `exercise` analyses the model answer once, and `folder` finds the submissions. For each of them,
//! `examination` does all the work, within limits of its own. `class` runs those in parallel, and has
//! `groups` number the ones with equal languages.

mod cases;
mod class;
mod comparison;
mod entry;
mod examination;
mod exercise;
mod folder;
mod groups;
mod hints;
mod letters;
mod report;
mod requirements;
mod submission;
mod timed_machine;

pub use exercise::{Exercise, GradeOptions};
pub use report::{FailedCase, Grade, Unmet, Verdict};
