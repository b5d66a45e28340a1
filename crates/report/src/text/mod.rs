//! Answers for people to read.

pub mod accepts;
pub mod check;
pub mod description;
pub mod grades;
mod legend;
pub mod proof;
mod retold;
pub mod rounds;
pub mod run;
pub mod stats;
pub mod suite;
pub mod verdicts;
pub(crate) mod why_not;
