//! `facts`, `lower` and `convert`: a program or its facts, for other tools.

mod convert;
mod facts;
mod horn_clauses;
mod relations;

pub use facts::{Fact, Facts, Statement};
pub use horn_clauses::Datalog;
pub use relations::{Field, Lowered, Relation};
