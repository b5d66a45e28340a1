//! Gives the core program its types, and its simply typed copies.
//!
//! `infer` orders the symbols, `terms` types each rule, and `unify` solves the equations. Then
//! `specialise` copies each polymorphic symbol for the types that it is used at.

pub(crate) mod infer;
pub(crate) mod letters;
mod specialise;
mod terms;
pub(crate) mod unify;
