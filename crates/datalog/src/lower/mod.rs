//! Lowers rules to program points: the input relations of the demand engine.
//!
//! | pass | decides |
//! |---|---|
//! | [`closures`] | which function types are represented by graphs |
//! | [`single_valued`] | which calls have at most one result |
//! | [`inlining`] | which calls are evaluated in place, with no table |
//! | [`order`] | the order in which arguments are evaluated |
//! | [`matching`], [`emit`] | the steps for patterns and for right-hand sides |
//! | [`liveness`] | which registers a frame keeps |

mod closures;
mod code;
mod emit;
mod inlining;
mod liveness;
mod matching;
mod order;
mod single_valued;
mod tables;

pub(crate) use closures::Representation;
pub(crate) use code::{Code, Function, FunctionId, Op, Point, Register, Site, SiteId, Stage};
pub(crate) use emit::lower;
pub(crate) use tables::tables;
