//! The demand engine: Algorithm 1 on only the statements that the query needs.

mod branches;
mod call_id;
mod call_index;
mod calls;
mod decider;
mod events;
mod fixpoint;
mod frames;
mod graph_rules;
mod graphs;
mod plan;
mod proof;
mod race;
mod recorder;
mod result_slot;
mod results;
mod solution;
mod state;
mod stats;
mod steps;

pub use decider::{Decider, Inputs};
pub use events::Events;
pub use plan::{Closures, Plan};
pub use proof::{DeadEnds, Explanation, TracedCall, dead_ends, explain};
pub use solution::Solution;
