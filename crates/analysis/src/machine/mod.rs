//! `from-tm` and `counter`: Turing machines as cons-free programs.

mod check;
mod compile;
mod orders;

pub use check::{Finding, MachineCheck};
pub use compile::{Bound, Machine};
pub use consfree_machines::{Conventions, Counter, Duplicates};
pub(crate) use orders::OrderRace;
