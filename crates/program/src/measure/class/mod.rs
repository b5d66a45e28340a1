//! The least class that can be shown. `specs/classes.md` has the argument for each rule.

mod degree;
mod flow;
mod levels;
mod recursion;
mod regular;
mod size_change;
mod verdict;

pub use recursion::Mention;
pub use regular::Irregular;
pub use verdict::{Class, Obstacle, Verdict, tightest_class};
