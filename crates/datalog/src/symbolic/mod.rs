//! The symbolic engine: the demand engine's rules on a word of unknown letters. Each statement
//! carries a guard, the set of words for which it holds.

mod agenda;
mod calls;
mod fixpoint;
mod graph_rules;
mod lane;
mod race;
mod snapshots;
mod state;
mod steps;
mod word;

pub use fixpoint::Decided;
pub use race::{ORDERS, Symbolic};
pub use state::Pruning;
