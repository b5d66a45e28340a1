//! Notices that a function evaluates the same calls again and again.
//!
//! That means comparing its evaluations with its *distinct* calls, which there is no room to list.
//! So only a sample is kept: the calls whose hash is small. If that is one call in 16, each new one
//! in the sample stands for 16 distinct calls.
//!
//! ```text
//! evaluations   new in the sample   distinct, about   so each call was evaluated
//!        1600                 100              1600   once
//!        1600                  25               400   four times
//! ```
//!
//! Totals would let a long good start hide a bad stretch, so the meter is a token bucket. Each
//! evaluation takes a token, each distinct call adds a few, and the bucket holds only so many. When
//! it is empty, most of the recent work had been done before.

use rustc_hash::FxHashSet;

/// When the sample passes this size, it is thinned by half.
const MAX_SAMPLE: usize = 2048;
/// The bucket holds at least this many sampled calls' worth. With fewer, chance alone would empty it.
const MIN_BUCKET: u64 = 64;

#[derive(Default)]
pub(super) struct RecomputationMeter {
    pub evaluations: u64,
    /// The number of evaluations at which the bucket is empty.
    deadline: u64,
    /// A call is sampled if the low half of its hash is at most this.
    threshold: u32,
    sample: FxHashSet<u64>,
}

impl RecomputationMeter {
    /// `capacity`, here and below, is that of the memo. The bucket holds as many tokens.
    pub fn new(capacity: usize) -> Self {
        let threshold = u32::MAX / (capacity / 256).max(1).next_power_of_two() as u32;
        let mut meter = Self { threshold, ..Self::default() };
        meter.refill(capacity);
        meter
    }

    /// Counts an evaluation. Returns whether [`Self::is_excessive`] must be asked.
    #[inline(always)]
    pub fn count(&mut self, hash: u64) -> bool {
        self.evaluations += 1;
        hash as u32 <= self.threshold || self.evaluations >= self.deadline
    }

    /// Samples the call, and says whether the bucket is empty. Two distinct calls add `tolerance` tokens.
    pub fn is_excessive(&mut self, hash: u64, tolerance: u64, capacity: usize) -> bool {
        if hash as u32 <= self.threshold && self.sample.insert(hash) {
            let earned = self.deadline + (self.weight() * tolerance).div_ceil(2);
            self.deadline = earned.min(self.evaluations + self.bucket_size(capacity));
            if self.sample.len() > MAX_SAMPLE && self.threshold > 0 {
                self.threshold /= 2;
                self.sample.retain(|&hash| hash as u32 <= self.threshold);
            }
        }
        self.evaluations >= self.deadline
    }

    pub fn refill(&mut self, capacity: usize) {
        self.deadline = self.evaluations + self.bucket_size(capacity);
    }

    pub fn bytes(&self) -> usize {
        9 * self.sample.capacity()
    }

    /// How many calls one in the sample stands for.
    fn weight(&self) -> u64 {
        (1 << 32) / (u64::from(self.threshold) + 1)
    }

    fn bucket_size(&self, capacity: usize) -> u64 {
        (capacity as u64).max(MIN_BUCKET * self.weight())
    }
}

#[cfg(test)]
mod tests {
    use consfree_program::ValueId;

    use super::*;
    use crate::direct::table::hash;

    /// Tolerances of 3 and 6 allow 1.5 and 3 evaluations a call. A good start does not add to that.
    #[test]
    fn it_tells_how_often_recent_calls_were_evaluated_from_a_small_sample() {
        for (times, tolerance, expected) in
            [(1, 3, false), (2, 3, true), (2, 6, false), (4, 6, true)]
        {
            let mut meter = RecomputationMeter::new(4096);
            let repeated = (0..100_000).map(|it| 200_000 + it / times);
            let mut hashes = (0..200_000).chain(repeated).map(|it| hash(&[ValueId(it)]));
            let found = hashes.any(|it| meter.count(it) && meter.is_excessive(it, tolerance, 4096));
            assert_eq!(found, expected, "{times} times, with tolerance {tolerance}");
            assert!(meter.evaluations > 200_000 && meter.sample.len() <= MAX_SAMPLE);
        }
    }
}
