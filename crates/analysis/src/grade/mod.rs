//! `grade`: many submissions against one model answer.
//!
//! ```text
//! exercise   analyses the model answer once, into a set of words for each length
//! folder     finds the submissions
//! class      gives each a thread and limits of its own, for its
//!   examination   reads it (`submission`), and checks its `requirements`, its language
//!                 (`comparison`) and the suite's `cases`
//!   findings      come to a verdict and a score
//! groups     numbers those with equal languages
//! ```

mod cases;
mod class;
mod comparison;
mod entry;
mod examination;
mod exercise;
mod findings;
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
