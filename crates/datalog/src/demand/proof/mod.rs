//! What only `explain` needs: a proof of a result, or the calls at which a query gets nowhere.

mod dead_ends;
mod explain;
mod obligations;
mod placeholders;
mod replay;
mod trace;
mod witnesses;

pub use dead_ends::{DeadEnds, TracedCall, dead_ends};
pub use explain::{Explanation, explain};
