//! `facts`, `lower` and `convert`: a program or its facts, for other tools and for readers.

mod convert;
mod facts;
mod horn_clauses;
mod relations;
mod rounds;
mod written;

pub use facts::{Fact, Facts, Statement};
pub use horn_clauses::Datalog;
pub use relations::{Field, Lowered, Relation};
pub use rounds::{Confirmation, Rounds};
pub use written::{Declaration, Lexeme, written};
