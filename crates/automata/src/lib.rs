//! The finite automaton of a program whose class is REG. `specs/classes.md` has the argument.
//!
//! Internal to `consfree`: only that crate's API is stable.

mod construction;
mod decisions;
mod dfa;
mod evaluate;
mod from_left;
mod from_right;
mod guesses;
mod language;
mod matching;
mod numbering;
mod observations;
mod partition;
mod race;
mod tables;
mod trees;

pub use dfa::{Dfa, MAX_STATES};
pub use language::{Language, Side};
pub use race::language;
