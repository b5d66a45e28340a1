//! `from-tm` and `counter`: Turing machines as cons-free programs.

mod by_length;
mod check;
mod compile;
mod orders;

pub(crate) use by_length::ByLength;
pub use check::{Finding, MachineCheck};
pub use compile::{Bound, Machine};
pub use consfree_machines::{Conventions, Counter, Duplicates};
