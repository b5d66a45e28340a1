//! A query as a Datalog program for other engines. `specs/lowering.md` describes it.
//!
//! Start at [`horn_clauses`] in `demand`, which hands each rule's left side to `patterns` and its
//! right side to `rules`. `algorithm` writes the exhaustive engine's rules instead. Both build
//! expressions of `syntax`, encode data by `values`, and print through `writer`.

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
