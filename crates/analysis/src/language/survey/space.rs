//! The inputs that a survey ranges over.

use std::ops::Range;

use consfree_datalog::Inputs;

use super::shard::Shard;

/// A full window has at most this many inputs, so its bitmap takes 2 MiB. Shards divide each one.
pub(super) const FULL_WINDOW: u64 = 1 << 24;

/// Some inputs of one length that follow one another in the order of output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stretch {
    pub length: usize,
    /// The rank of the first.
    pub start: u64,
    pub size: u64,
}

impl Stretch {
    pub fn end(self) -> u64 {
        self.start + self.size
    }
}

/// All inputs of each length, in the order of output.
pub(crate) trait Space: Sync {
    /// How many inputs have this length, or `u64::MAX` if they are more.
    fn total(&self, length: usize) -> u64;

    /// The window of at most `most` inputs that begins at `start`, where another has ended. Windows
    /// must stay aligned, so `most` is that of a full window, or at most all that came before.
    fn stretch(&self, length: usize, start: u64, most: u64) -> Stretch;

    /// The inputs, numbered in the order in which they are best decided.
    fn inputs(&self, stretch: Stretch) -> Box<dyn Inputs + '_>;

    /// The numbers of those that belong to `shard`.
    fn share(&self, stretch: Stretch, shard: Shard) -> Range<u64>;

    /// Where in its stretch the input with this number is reported.
    fn position(&self, stretch: Stretch, index: u64) -> u64;

    fn name(&self, length: usize, rank: u64) -> String;
}
