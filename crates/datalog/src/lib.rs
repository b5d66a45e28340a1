//! The Datalog engines. `specs/datalog.md` has their rules, under the numbers used here.
//!
//! Start reading at [`Plan`], and then `demand/steps.rs`. A query takes this way:
//!
//! ```text
//! Query -> lower/ -> Bytecode -> demand/ (and direct/) -> results on one input, facts, proofs
//!                             -> symbolic/             -> results on all words of a length
//!       -> exhaustive/  the paper's Algorithm 1, with no lowering
//!       -> horn/        Datalog text for other engines
//! ```
//!
//! `domain` has the data that a query can meet, and `graphs` the closures that are held as sets.
//! `join` is the datafrog join of `demand/` and `symbolic/`.
//! `facts`, `rounds`, `table`, `stats` and `attempt` are what a run reports.
//!
//! Internal to `consfree`: only that crate's API is stable.

mod attempt;
mod demand;
mod direct;
mod domain;
mod events;
pub mod exhaustive;
mod facts;
mod graphs;
pub mod horn;
mod join;
mod lower;
mod rounds;
mod rows;
mod stats;
mod symbolic;
mod table;
#[cfg(test)]
mod testing;

pub use attempt::{Attempt, WORK_PER_FUEL};
pub use demand::{
    Closures, DeadEnds, Decider, Explanation, Inputs, Plan, Question, Solution, TracedCall,
    dead_ends, explain, rounds,
};
pub use events::Events;
pub use facts::{CallFact, Facts};
pub use lower::Purpose;
pub use rounds::{Confirmations, Reason};
pub use stats::Stats;
pub use symbolic::{Decided, LAYOUTS, Layout, Linking, Pruning, Symbolic};
pub use table::{Cell, DEMAND_INPUT, EXHAUSTIVE_INPUT, Heading, Lowered, Table};
