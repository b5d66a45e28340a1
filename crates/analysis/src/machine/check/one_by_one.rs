//! Checks the words of one length in turn.

use consfree_base::Budget;
use consfree_diagrams::Word;

use super::tally::Tally;
use crate::engine::{Batch, Enumeration, Stop};

/// Hours of work. If the diagrams do not fit, and enumeration needs more than this, the check stops.
const HOPELESS: u64 = 200_000_000_000;

pub(super) struct OneByOne<'a> {
    pub tally: Tally<'a>,
    pub budget: &'a Budget,
    pub tried: u64,
}

impl OneByOne<'_> {
    fn is_done(&self) -> bool {
        self.tally.is_refuted() || self.tried == self.tally.pair.alphabet.words(self.tally.length)
    }
}

impl Enumeration for OneByOne<'_> {
    /// It names no words to be tallied, as its own tally has had them all.
    type Answer = Option<Vec<Word>>;

    fn decide(&mut self, words: u64, memory: usize) -> Result<(Batch, Option<Self::Answer>), Stop> {
        let budget = Budget { max_memory: memory, ..self.budget.clone() };
        let mut batch = Batch { inputs: 0, fuel: 0 };
        while batch.inputs < words && !self.is_done() {
            let word = self.tally.pair.alphabet.word(self.tally.length, self.tried);
            batch.fuel +=
                self.tally.add(&word, &budget).map_err(|stop| stop.of_whole(self.budget))?;
            batch.inputs += 1;
            self.tried += 1;
        }
        Ok((batch, self.is_done().then_some(None)))
    }

    fn can_finish(&self, forecast: u64) -> bool {
        forecast < HOPELESS
    }
}
