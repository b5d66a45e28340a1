//! The calls that need no row, with only the tables that pay: those with at most one result, which
//! are evaluated on a stack, and the tail calls of a search.

mod evaluator;
mod instructions;
mod interpreter;
mod memo;
mod recomputation;
mod search;
mod table;
mod task;

pub(crate) use evaluator::{Direct, Evaluation};
pub(crate) use memo::FIRST_CAPACITY;
pub(crate) use search::{Searches, Visit};
pub(crate) use table::TaskId;
