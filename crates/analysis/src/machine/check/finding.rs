//! What a check of a machine finds.

use consfree_base::wording::counted;

use crate::engine::Stop;

/// What [`crate::Machine::check`] finds. With no findings and no stop, all is well.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct MachineCheck {
    /// In the order of lengths. A disagreement ends the check.
    pub findings: Vec<Finding>,
    /// All words up to this length were compared.
    pub length: usize,
    /// Why the longer words are unknown.
    pub stop: Option<Stop>,
}

/// One fault. It displays as a sentence.
#[derive(Clone, Debug, PartialEq, Eq, derive_more::Display)]
#[non_exhaustive]
pub enum Finding {
    /// The word of its length that overruns the bound by most.
    #[display(
        "the bound is too small at n = {length}: {word} needs {}, but {bound} is {allowed}",
        counted(needed, "step")
    )]
    #[non_exhaustive]
    Overrun {
        /// The word.
        word: String,
        /// Its length.
        length: usize,
        /// The steps that it needs.
        needed: u64,
        /// The bound, as it was written.
        bound: String,
        /// The steps that the bound allows.
        allowed: u64,
    },
    /// The first word on which the machine was not seen to halt.
    #[display(
        "the bound is too small on {word}: the machine is still running after {tried} steps, \
         and may never halt"
    )]
    #[non_exhaustive]
    Endless {
        /// The word.
        word: String,
        /// The steps that it was run for.
        tried: u64,
    },
    /// The program does not do what the machine does.
    #[display("on {word} the program gives {program:?}, but the machine {machine:?}")]
    #[non_exhaustive]
    Disagreement {
        /// The word.
        word: String,
        /// The program's results.
        program: Vec<String>,
        /// What they should be.
        machine: Vec<String>,
    },
}
