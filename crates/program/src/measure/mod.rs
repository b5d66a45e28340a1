//! What can be said of a typed program without running it.

mod barren;
pub(crate) mod class;
pub(crate) mod classify;
mod overlap;
mod reach;
mod unreachable;
pub(crate) mod warnings;
