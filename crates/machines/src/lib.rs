//! The paper's lower bound: counters, and Turing machines compiled to cons-free programs.
//!
//! Start at [`TuringMachine::read`]. A reader in `formats` turns a file into a `description`, which
//! may have wildcards and clashes, and `table` resolves it to at most one action for each state and
//! symbol. From there, `compile` writes the machine as `.cf` text, on top of a `counter` for its time
//! `bound`. `simulate` runs it on one word and `all_words` on every word of a length, to check that text.
//! `sweeps` does the same more quickly, where the exact number of steps does not matter.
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
mod sweeps;
mod table;
mod tape;
mod warnings;

pub use all_words::AllWords;
pub use bound::Bound;
pub use compile::compile;
pub use counter::{Counter, counter};
pub use formats::looks_like_machine;
pub use machine::{Conventions, TuringMachine};
pub use simulate::{Halt, simulate};
pub use sweeps::Sweeps;
pub use table::Duplicates;
pub use tape::Halts;
