//! A query as a Datalog program for other engines. `specs/lowering.md` describes it.

mod algorithm;
mod closures;
mod demand;
mod names;
mod patterns;
mod rules;
mod syntax;
mod values;
mod writer;

pub use algorithm::algorithm_1;
pub use demand::horn_clauses;
pub use syntax::Dialect;
