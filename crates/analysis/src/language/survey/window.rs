//! What is known of a stretch of inputs, as a bitmap.

use std::ops::Range;

use consfree_diagrams::WordSet;
use num_bigint::BigUint;

use super::space::Stretch;

/// What is learnt of one length. Its windows come in order, and a set may come in place of the last few.
pub(crate) enum Part {
    Window {
        window: Window,
        is_last: bool,
    },
    /// All of the length, with what its windows have had.
    Set {
        set: WordSet,
        count: BigUint,
    },
}

#[derive(Clone)]
pub(crate) struct Window {
    pub stretch: Stretch,
    /// By position: the inputs that the survey looks for.
    pub members: Vec<u64>,
    /// The numbers of the inputs that were decided: all, unless there is a shard or a stop.
    pub decided: Vec<Range<u64>>,
}

impl Window {
    pub fn count(&self) -> u64 {
        self.members.iter().map(|word| u64::from(word.count_ones())).sum()
    }

    /// Whether the input at this position is a member.
    pub fn has(&self, position: u64) -> bool {
        self.members[position as usize / 64] >> (position % 64) & 1 == 1
    }

    /// The members' ranks among all inputs of their length.
    pub fn ranks(&self) -> impl Iterator<Item = u64> {
        positions(self.members.iter().copied()).map(|at| self.stretch.start + at)
    }
}

/// The positions of a bitmap's set bits.
pub(crate) fn positions(bitmap: impl IntoIterator<Item = u64>) -> impl Iterator<Item = u64> {
    bitmap.into_iter().zip(0u64..).flat_map(|(word, at)| {
        let non_zero = |word: u64| (word != 0).then_some(word);
        let remainders =
            std::iter::successors(non_zero(word), move |word| non_zero(word & (word - 1)));
        remainders.map(move |word| at * 64 + u64::from(word.trailing_zeros()))
    })
}
