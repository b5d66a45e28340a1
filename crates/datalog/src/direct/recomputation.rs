//! Notices that a function evaluates the same calls again and again, in constant memory.
//!
//! The calls whose hash is small are a sample, so each new one among them stands for a known number
//! of new calls. It earns the function that many evaluations, times a tolerance. Unused evaluations
//! can be saved only up to a bound, and when they run out, most recent work was done before.

use rustc_hash::FxHashSet;

/// When the sample passes this size, it is thinned by half.
const MAX_SAMPLE: usize = 2048;
/// How many sampled calls' worth can be saved at least. With fewer, chance alone would empty it.
const MIN_SAVINGS: u64 = 64;

#[derive(Default)]
pub(super) struct RecomputationMeter {
    pub evaluations: u64,
    /// The number of evaluations at which the savings run out.
    deadline: u64,
    /// A call is sampled if the low half of its hash is at most this.
    threshold: u32,
    sample: FxHashSet<u64>,
}

impl RecomputationMeter {
    pub fn new(savings: usize) -> Self {
        let threshold = u32::MAX / (savings / 256).max(1).next_power_of_two() as u32;
        let mut meter = Self { threshold, ..Self::default() };
        meter.refill(savings);
        meter
    }

    /// Counts an evaluation. Returns whether [`Self::is_excessive`] must be asked.
    #[inline(always)]
    pub fn count(&mut self, hash: u64) -> bool {
        self.evaluations += 1;
        hash as u32 <= self.threshold || self.evaluations >= self.deadline
    }

    /// `tolerance` is the evaluations that two new calls earn.
    pub fn is_excessive(&mut self, hash: u64, tolerance: u64, savings: usize) -> bool {
        if hash as u32 <= self.threshold && self.sample.insert(hash) {
            let earned = self.deadline + (self.weight() * tolerance).div_ceil(2);
            self.deadline = earned.min(self.evaluations + self.most_saved(savings));
            if self.sample.len() > MAX_SAMPLE && self.threshold > 0 {
                self.threshold /= 2;
                self.sample.retain(|&hash| hash as u32 <= self.threshold);
            }
        }
        self.evaluations >= self.deadline
    }

    pub fn refill(&mut self, savings: usize) {
        self.deadline = self.evaluations + self.most_saved(savings);
    }

    pub fn bytes(&self) -> usize {
        9 * self.sample.capacity()
    }

    /// How many calls one in the sample stands for.
    fn weight(&self) -> u64 {
        (1 << 32) / (u64::from(self.threshold) + 1)
    }

    fn most_saved(&self, savings: usize) -> u64 {
        (savings as u64).max(MIN_SAVINGS * self.weight())
    }
}
