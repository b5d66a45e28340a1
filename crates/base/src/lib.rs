//! What every crate needs, and none is about: ids, budgets, limits on size, the scheduler of races,
//! graph algorithms, stack growth and wording.
//!
//! Internal to `consfree`: only that crate's API is stable.

mod budget;
mod graph;
mod id;
mod id_table;
mod lists;
mod mismatch;
mod numbering;
pub mod portfolio;
pub mod size;
mod stack;
mod taken_names;
pub mod wording;

pub use budget::{Budget, Limit, Unfinished};
pub use graph::{Components, Implications, reachable, spread};
pub use id_table::{IdTable, RowHash};
pub use lists::{combinations, distinct};
pub use mismatch::Mismatch;
pub use numbering::Numbering;
pub use stack::deep;
pub use taken_names::TakenNames;
