//! The reference reducer, and the checkers of proofs and certificates. They know nothing of the
//! Datalog engines, so that they can be trusted to check them.
//!
//! Start with `reduce`, which is the paper's semantics written out. `verify` checks a proof, with
//! `comparison` for its `==`, and `closedness` a certificate. The three share only `matching`.
//!
//! Internal to `consfree`: only that crate's API is stable.

mod closedness;
mod comparison;
mod matching;
mod reduce;
mod verify;

pub use closedness::{Claim, Gap, upper_bound};
pub use matching::matching_rules;
pub use reduce::{Bounds, Effort, Reduction, reduce};
pub use verify::{Flaw, Verdict, verify};
