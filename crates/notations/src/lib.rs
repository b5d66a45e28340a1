//! Automata, grammars and regular expressions as cons-free programs.
//!
//! Internal to `consfree`: only that crate's API is stable.

mod expression;
pub mod model;
mod plain;
mod regular;
mod translate;
pub mod xml;

pub use expression::{looks_like_expression, read_expression};
pub use translate::{Alphabet, Origins};
