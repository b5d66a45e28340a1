//! Answers for people to read.

pub mod accepts;
pub mod check;
mod legend;
pub mod proof;
pub mod run;
pub mod stats;
pub mod suite;
pub mod verdicts;
pub mod why_not;
