//! `from-tm` and `counter`: Turing machines as cons-free programs.

mod check;
mod compile;

pub use check::{Finding, MachineCheck};
pub use compile::{Bound, Conventions, Counter, Duplicates, Machine};
