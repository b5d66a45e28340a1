//! The paper's lower bound: counters, and Turing machines compiled to cons-free programs.
//!
//! Internal to `consfree`: only that crate's API is stable.

mod all_words;
mod bound;
mod compile;
mod counter;
mod description;
mod formats;
mod machine;
mod names;
mod number;
mod simulate;
mod table;
mod warnings;

pub use all_words::{AllWords, Halts};
pub use bound::Bound;
pub use compile::compile;
pub use counter::{Counter, counter};
pub use machine::{Conventions, TuringMachine};
pub use simulate::{Halt, simulate};
pub use table::Duplicates;
