//! What every crate needs, and none is about: ids, budgets, small graph algorithms and stack growth.
//!
//! Internal to `consfree`: only that crate's API is stable.

mod budget;
mod combinations;
mod graph;
mod id;
mod id_table;
mod stack;

pub use budget::{Budget, Limit};
pub use combinations::combinations;
pub use graph::{Components, spread};
pub use id_table::{IdTable, RowHash};
pub use stack::deep;
