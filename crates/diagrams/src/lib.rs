//! Sets of words of one length, as binary decision diagrams.
//!
//! A diagram tests one bit after another, and words whose remaining tests are the same share a node. So
//! "the first and last bits are equal" takes a few nodes at any length. [`Diagrams`] makes and combines
//! such sets, each a [`Guard`]. A finished one becomes a [`WordSet`], which counts, lists and compares.
//!
//! The libraries for such diagrams cannot count an operation's steps, or leave it when time is up.
//! The races and the limits need both, so the few operations that words need are written here.
//!
//! Internal to `consfree`: only that crate's API is stable.

mod diagrams;
mod links;
mod nodes;
mod order;
mod word_set;

pub use diagrams::Diagrams;
pub use links::Links;
pub use nodes::Guard;
pub use order::{Order, Shape};
pub use word_set::{Listing, SetBuilder, Word, WordSet};
