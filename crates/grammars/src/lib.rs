//! The grammar of a program, and what it says of words of every length. `specs/classes.md` has the
//! arguments.
//!
//! Start reading at `grammar`, the data that all else works on:
//!
//! ```text
//! Query ─ specialise/ → Grammar ─ family → regular, context-free, or neither
//!                          ├ simplify/ ─ network ┬ automaton     if it is regular
//!                          │                     └ expression/
//!                          └ lookahead → a plain grammar ┬ product, first_word
//!                                                        └ listing
//! ```
//!
//! Internal to `consfree`: only that crate's API is stable.

mod automaton;
mod expression;
mod family;
mod first_word;
mod grammar;
mod letter_set;
mod listing;
mod lookahead;
mod network;
mod product;
mod recursion;
mod simplify;
mod specialise;

pub use expression::{Expression, MAX_EXPRESSION};
pub use family::{Embedding, Shape};
pub use grammar::{Grammar, Item, Name, NonterminalId, Standing};
pub use letter_set::LetterSet;
pub use specialise::{Obstacle, Task, specialise, step_bound};
