//! The forms beyond the core mean what an evaluator that translates nothing says they mean.

mod case;
mod convert;
mod engines;
mod generator;
mod layout;
mod meaning;
mod tree;
mod types;

pub use self::case::any_text;
