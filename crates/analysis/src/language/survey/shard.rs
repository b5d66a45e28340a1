//! Equal parts of a survey.

use std::ops::Range;

/// One of some equal parts of a survey. The parts' counts add up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shard {
    index: u64,
    pub(super) count: u64,
}

impl Shard {
    /// All of it.
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    /// Part number `part` of `count`, unless that is not from 1 to `count`.
    pub fn new(part: u64, count: u64) -> Option<Self> {
        (1..=count).contains(&part).then(|| Self { index: part - 1, count })
    }

    /// The arguments of [`Self::new`], unless it is the whole.
    pub(super) fn numbers(self) -> Option<(u64, u64)> {
        (self.count > 1).then_some((self.index + 1, self.count))
    }

    /// Its share of the numbers below `size`.
    pub(super) fn of(self, size: u64) -> Range<u64> {
        let border =
            |part: u64| (u128::from(size) * u128::from(part) / u128::from(self.count)) as u64;
        border(self.index)..border(self.index + 1)
    }
}
