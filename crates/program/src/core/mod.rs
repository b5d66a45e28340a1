//! The core program and its values, as data. Every pass reads these, and they know of no pass.

pub(crate) mod closed_table;
pub(crate) mod helper;
pub(crate) mod ids;
pub(crate) mod instances;
pub(crate) mod print;
pub(crate) mod program;
pub(crate) mod proof;
pub(crate) mod rule;
mod type_at;
pub(crate) mod type_printer;
pub(crate) mod types;
pub(crate) mod values;
pub(crate) mod visibility;
