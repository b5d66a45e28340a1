//! The finite automaton of a program whose class is REG. `specs/classes.md` has the argument.
//!
//! Start reading at `from_right`, the simpler of two constructions that [`language`](fn@language) races:
//!
//! ```text
//! Query -> from_right   runs the program on sample words, and tells them apart by `observations`
//!       -> from_left    runs it on an unknown word by `guesses`, into `trees` and then `decisions`
//!       -> dfa          minimises the winner's automaton, which is then a `Language`
//! ```
//!
//! Both run the program with `evaluate`, and keep its results in `tables`.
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
