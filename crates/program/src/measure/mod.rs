//! What can be said of a typed program without running it.
//!
//! `classify` gives the published measures of the whole program. `class/` narrows their bound to the
//! least class that can be shown for one entry.

pub(crate) mod class;
pub(crate) mod classify;
pub(crate) mod overlap;
mod reach;
