//! Checks one length word by word, or all words at once, or both by turns. The turns go by counted
//! work, so the winner does not depend on timing.

use consfree_base::{Budget, Limit, Unfinished};

use super::at_once::AtOnce;
use super::tally::Tally;
use crate::engine::Stop;

/// Enumeration gets one part of the work in this many, to improve the estimate of its cost.
const SAMPLING_SHARE: u64 = 8;
/// Hours of work. If the diagrams do not fit, and enumeration needs more than this, the check stops.
const HOPELESS: f64 = 1e11;

/// The words of one length, one by one.
pub(super) struct Enumeration<'a> {
    pub tally: Tally<'a>,
    tried: u64,
}

/// Why all words at once gave no answer.
enum Abandoned {
    /// Enumeration has finished.
    Beaten,
    Stopped(Limit),
}

impl From<Unfinished> for Abandoned {
    fn from(why: Unfinished) -> Self {
        Self::Stopped(why.limit())
    }
}

impl<'a> Enumeration<'a> {
    pub fn new(tally: Tally<'a>) -> Self {
        Self { tally, tried: 0 }
    }

    pub fn finish(&mut self, budget: &Budget) -> Result<(), Stop> {
        while !self.is_done() {
            self.try_next(budget)?;
        }
        Ok(())
    }

    /// Finishes by whichever method is cheaper. While both run, each has the `rival`'s budget.
    pub fn race(&mut self, rival: &AtOnce, budget: &Budget) -> Result<(), Stop> {
        let (blank, mut spent) = (self.tally.clone(), 0);
        let found = rival.witnesses(&blank, |work| {
            spent += work;
            self.catch_up(spent, &rival.budget)
        });
        match found {
            Ok(words) => {
                self.tally = blank;
                self.tally.add_all(&words, budget)
            }
            Err(Abandoned::Beaten) => Ok(()),
            Err(Abandoned::Stopped(Limit::Memory)) if self.estimate() < HOPELESS => {
                self.finish(budget)
            }
            Err(Abandoned::Stopped(limit)) => Err(Stop::within(budget, limit)),
        }
    }

    /// Every word runs for the whole bound, so a few tell what all will cost. Until the other side
    /// has `spent` that much, it is left nearly all the time; then enumeration takes over.
    fn catch_up(&mut self, spent: u64, budget: &Budget) -> Result<(), Abandoned> {
        while self.tally.work <= spent / SAMPLING_SHARE || self.estimate() <= spent as f64 {
            self.try_next(budget).map_err(|stop| Abandoned::Stopped(stop.limit()))?;
            if self.is_done() {
                return Err(Abandoned::Beaten);
            }
        }
        Ok(())
    }

    /// The work on all words, if they are like those that were tried.
    fn estimate(&self) -> f64 {
        let words = f64::from(self.tally.letters()).powf(self.tally.length as f64);
        words * self.tally.work.max(1) as f64 / self.tried.max(1) as f64
    }

    fn is_done(&self) -> bool {
        self.tally.is_refuted() || self.tried == self.tally.pair.alphabet.words(self.tally.length)
    }

    fn try_next(&mut self, budget: &Budget) -> Result<(), Stop> {
        let word = self.tally.pair.alphabet.word(self.tally.length, self.tried);
        self.tally.add(&word, budget)?;
        self.tried += 1;
        Ok(())
    }
}
