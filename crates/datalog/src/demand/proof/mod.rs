//! What only `explain` needs: a proof of a result, or the calls at which a query gets nowhere.
//!
//! [`explain`](mod@explain) runs the fixpoint with a [`trace`] of its choices. [`replay`](mod@replay) runs the rules again
//! with those, on [`witnesses`], until all its [`obligations`] are proved. Last, [`placeholders`]
//! puts the real continuations back. [`dead_ends`](mod@dead_ends) stands alone.

mod dead_ends;
mod explain;
mod obligations;
mod placeholders;
mod replay;
mod trace;
mod witnesses;

pub use dead_ends::{DeadEnds, TracedCall, dead_ends};
pub use explain::{Explanation, explain};
