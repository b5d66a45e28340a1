//! The demand engine: Algorithm 1 on only the statements that the query needs.

mod call_id;
mod call_index;
mod calls;
mod claims;
mod dead_ends;
mod decider;
mod events;
mod explain;
mod fixpoint;
mod frames;
mod graph_rules;
mod graphs;
mod holes;
mod machine;
mod plan;
mod race;
mod recorder;
mod replay;
mod result_slot;
mod results;
mod solution;
mod stats;
mod steps;
mod strands;
mod trace;
mod witnesses;

pub use dead_ends::{DeadEnds, TracedCall, dead_ends};
pub use decider::{Decider, Inputs};
pub use events::Events;
pub use explain::{Explanation, explain};
pub use plan::{Closures, Plan};
pub use solution::Solution;
