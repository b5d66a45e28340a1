//! The two Datalog engines. `specs/datalog.md` has their rules, under the numbers used here.
//!
//! Internal to `consfree`: only that crate's API is stable.

mod demand;
mod domain;
pub mod exhaustive;
mod facts;
mod lower;
mod table;

pub use demand::{
    DeadEnds, Decider, Explanation, Inputs, Plan, Solution, Stats, SymbolStats, TracedCall,
    dead_ends, explain,
};
pub use facts::{CallFact, Facts};
pub use table::{Cell, Lowered, Table};

/// How the demand engine represents a function that is passed as a value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Closures {
    /// By name where that must stop; otherwise both ways in turn, until one finishes.
    #[default]
    Auto,
    /// As a symbol and its arguments. It does not stop if closures nest without bound.
    Name,
    /// As a set of (argument, result) pairs. It always stops.
    Graph,
}
