//! The demand engine: Algorithm 1 on only the statements that the query needs.

mod call_index;
mod calls;
mod decider;
mod explain;
mod fixpoint;
mod frames;
mod graphs;
mod machine;
mod plan;
mod race;
mod recorder;
mod replay;
mod results;
mod solution;
mod stats;
mod trace;

pub use decider::{Decider, Inputs};
pub use explain::{DeadEnds, Explanation, TracedCall, dead_ends, explain};
pub use plan::Plan;
pub use solution::Solution;
pub use stats::{Stats, SymbolStats};
