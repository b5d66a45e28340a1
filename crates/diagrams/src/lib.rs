//! Sets of words of one length, as binary decision diagrams.
//!
//! The libraries for such diagrams cannot count an operation's steps, or leave it when time is up.
//! The races and the limits need both, so the few operations that words need are written here.
//!
//! Internal to `consfree`: only that crate's API is stable.

mod diagrams;
mod nodes;
mod order;
mod word_set;

pub use diagrams::Diagrams;
pub use nodes::Guard;
pub use order::{Order, Shape};
pub use word_set::{Listing, Word, WordSet};
