//! The symbolic engine, which decides all words of one length in one run.
//!
//! The 2^64 words of 64 bits cannot be tried in turn. So the demand engine's rules run once, on a list
//! of *unknowns*. Where a rule tests one, both outcomes go on, each with a *guard*: the set of words on
//! which it happens, as a decision diagram.
//!
//! ```text
//! start (x :: y :: _) -> if x then y else false
//! start [a, b] gives b      on the words where a is true
//! start [a, b] gives false  on the words where a is false
//! ```
//!
//! `steps`, `graph_rules` and `state` have the rules, `fixpoint` runs them, and `race` tries several
//! variable orders side by side. Two things spare work: `fusion`, and the `rehearsal`. That is a run
//! on a `circuit` in place of diagrams, which `cubes`, `slice` and `links` then read.

mod agenda;
mod calls;
mod circuit;
mod cubes;
mod fixpoint;
mod fusion;
mod graph_rules;
mod guards;
mod lane;
mod links;
mod race;
mod rehearsal;
mod slice;
mod snapshots;
mod state;
mod steps;
mod word;

pub use fixpoint::Decided;
pub use lane::Layout;
pub use links::Linking;
pub use race::{LAYOUTS, Symbolic};
pub use state::Pruning;
