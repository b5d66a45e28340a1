//! The demand engine: Algorithm 1 on only the statements that the query needs.
//!
//! A [`plan`] holds a query's lowered code, and runs a [`fixpoint`] on it: or two, in a race. Each
//! round of that runs the [`steps`], which are all rules but D6, and then joins. The outcome is a
//! [`solution`], or with a [`recorder`] a [`proof`] or the [`rounds`](mod@rounds) of its statements.
//! A solution also gives a certificate its [`closed_table`].
//! [`decider`] shares a fixpoint among many inputs.
//!
//! [`state`] has the tables, of which the main ones are [`calls`], [`frames`] and [`results`].
//! [`branches`] says whose turn it is.

mod branches;
mod call_id;
mod call_index;
mod calls;
mod closed_table;
mod decider;
mod fixpoint;
mod frames;
mod graph_rules;
mod plan;
mod proof;
mod race;
mod recorder;
mod result_slot;
mod results;
mod rounds;
mod solution;
mod state;
mod stats;
mod steps;

pub use decider::{Decider, Inputs, Question};
pub use plan::{Closures, Plan};
pub use proof::{DeadEnds, Explanation, TracedCall, dead_ends, explain};
pub use rounds::rounds;
pub use solution::Solution;
