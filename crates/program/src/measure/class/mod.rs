//! The least class that can be shown. `specs/classes.md` has the argument for each rule.
//!
//! Start with `verdict`, which tries the rules in turn: `regular`, then `levels` for time, then
//! `recursion` and `size_change` for space. `flow` follows arguments for `size_change` and `degree`.

mod degree;
mod flow;
mod levels;
mod recursion;
mod regular;
mod size_change;
#[cfg(test)]
mod tests;
mod verdict;

pub use recursion::Mention;
pub use regular::Irregular;
pub use verdict::{Class, ClassBound, Obstacle, is_regular, tightest_class};
