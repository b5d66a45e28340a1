//! The reference reducer and the proof checker. They know nothing of the Datalog engines.
//!
//! Internal to `consfree`: only that crate's API is stable.

mod comparison;
mod matching;
mod reduce;
mod verify;

pub use matching::matching_rules;
pub use reduce::{Bounds, Effort, Reduction, SymbolEffort, reduce, reduce_until};
pub use verify::{Flaw, Verdict, verify};
