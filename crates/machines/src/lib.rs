//! The paper's lower bound: counters, and Turing machines compiled to cons-free programs.
//!
//! Internal to `consfree`: only that crate's API is stable.

mod bound;
mod compile;
mod counter;
mod description;
mod formats;
mod machine;
mod number;
mod simulate;

pub use bound::Bound;
pub use compile::compile;
pub use counter::{CounterKind, counter};
pub use machine::{Conventions, Machine};
pub use simulate::{Halt, simulate};
