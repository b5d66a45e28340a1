//! Text to syntax tree and back.
//!
//! Start at [`tree`], and then at [`parse_file`]. `decode` turns bytes into the text of a [`Source`].
//! `lexer` cuts that into declarations and `token`s, `layout` adds the tokens that indentation stands
//! for, and `parser` builds the tree. `printer` goes the other way, and `lexemes` keeps the text as it is
//! written. `habits` has the hints for a failed parse, and `looks` the warnings for text that is not read as
//! it looks. [`Span`] and [`Diagnostic`] are how every later crate points into a text.
//!
//! Internal to `consfree`: only that crate's API is stable.

mod decode;
mod diagnostic;
mod habits;
mod layout;
mod lexemes;
mod lexer;
mod looks;
mod names;
mod parser;
mod prelude;
mod printer;
mod source;
mod token;
pub mod tree;

pub use decode::{DecodeError, decode, is_binary};
pub use diagnostic::{Code, Diagnostic, Label, Severity};
pub use habits::{NO_CLASSES, NO_MAYBE};
pub use lexemes::{Gap, lexemes};
pub use names::{continues_name, is_plain_name, quote_name};
pub use parser::{parse_file, parse_module, parse_term};
pub use prelude::prelude;
pub use printer::{print_module, print_module_with};
pub use source::{FileId, Position, Source, Sources, Span};

/// The deepest nesting of brackets, `if`, `let`, `case` and lambdas that any reader accepts.
pub const MAX_NESTING: usize = 50_000;

/// The largest text that any reader accepts. Spans are `u32`, and trees take about 50 times this.
pub const MAX_SOURCE_BYTES: usize = 64 << 20;
