//! Lowers rules to the steps of a register machine, which the demand engine runs.
//!
//! `emit::lower` is the entrance, and [`code`] defines what it makes. The passes come in this order:
//!
//! | pass | decides |
//! |---|---|
//! | [`closures`], asking [`closure_analysis`] and [`continuations`] | which function types are names, graphs or placeholders |
//! | [`single_valued`] | which calls have at most one result |
//! | [`inlining`] | which calls are evaluated in place, with no table |
//! | [`order`] | the order in which arguments are evaluated |
//! | [`matching`], [`emit`] | the steps for patterns and for right-hand sides |
//! | [`liveness`] | which registers a frame keeps |

mod closure_analysis;
mod closures;
mod code;
mod continuations;
mod emit;
mod emitter;
mod inlining;
mod liveness;
mod matching;
mod mentions;
mod order;
mod purpose;
mod single_valued;
mod tables;

pub(crate) use closures::Representation;
pub(crate) use code::{Bytecode, FunctionId, Liveness, Op, Point, Register, Site, SiteId, Stage};
pub(crate) use emit::lower;
pub use purpose::Purpose;
pub(crate) use tables::tables;
