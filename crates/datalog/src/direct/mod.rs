//! Calls that need no row in the fixpoint's tables, and so run much faster.
//!
//! A single-valued call is evaluated on a stack, as in an ordinary language. The fixpoint hands it to
//! [`evaluator`], which starts a [`task`] and has the [`interpreter`] run its [`instructions`]; the
//! simplest loops are a [`walk`]. A tail
//! call with choice runs as a part of its caller, in a [`search`].
//!
//! Both remember calls only as far as that pays. Each function has a [`memo`] of [`table`]s, which
//! grows when it sees [`recomputation`].

mod evaluator;
mod instructions;
mod interpreter;
mod memo;
mod recomputation;
mod search;
mod table;
mod task;
mod walk;

pub(crate) use evaluator::{Direct, Evaluation};
pub(crate) use memo::FIRST_CAPACITY;
pub(crate) use search::{Searches, Visit};
pub(crate) use table::TaskId;
