//! Automata, grammars and regular expressions as cons-free programs.
//!
//! Start at [`model`], which has what a file describes however it was written. Three readers fill
//! it, and `translate` makes a syntax tree of it, whose spans point into the original file:
//!
//! ```text
//! xml ────► jflap ──────┐
//! plain ─┬► bnf ────────┼─► model ─► translate
//!        └► expression ─┘
//! ```
//!
//! All three parse choice, sequence and repetition with `regular`. `write` goes the other way.
//!
//! Internal to `consfree`: only that crate's API is stable.

mod bnf;
mod expression;
mod jflap;
pub mod model;
mod plain;
mod regular;
mod translate;
mod write;
pub mod xml;

pub use bnf::{looks_like_grammar, read_grammar};
pub use expression::{looks_like_expression, read_expression};
pub use jflap::{looks_like_jflap, read_jflap};
pub use translate::{Alphabet, Origins};
pub use write::{Definition, expression_letter, write_grammar};
