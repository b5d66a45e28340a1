//! Grammars and letters as text that the readers of this crate take as it was meant.
//!
//! The readers guess a file's style, and forgive much. So nothing here repeats their rules: a text is
//! written in the plainest way first, and read back, until one way gives what was written.

mod expression;
mod grammar;

pub use self::expression::expression_letter;
pub use self::grammar::{Definition, write_grammar};
