//! Automata, grammars and regular expressions as cons-free programs.
//!
//! Internal to `consfree`: only that crate's API is stable.

pub mod model;
mod translate;
pub mod xml;

pub use translate::{Alphabet, Origins};
