//! A set's words in order. They come in batches that share a prefix, and each batch is sorted.

use consfree_base::Limit;

use super::counter::Counter;
use super::set::{Word, WordSet};

/// A batch may have this many letters, or as many as the set has states: that pays for a pass.
const BATCH_LETTERS: usize = 1 << 15;
const MIN_BATCH_WORDS: usize = 16;

/// The words of a [`WordSet`], in order. A limit comes last.
pub struct Listing {
    /// `None` after the last batch.
    counter: Option<Result<Counter<u128>, Limit>>,
    /// The letters that are fixed in the counter. Before the first batch there are none.
    prefix: Word,
    /// Last word first.
    batch: Vec<Word>,
}

impl WordSet {
    pub fn words(&self) -> Listing {
        Listing { counter: Some(Counter::new(self)), prefix: Word::new(), batch: Vec::new() }
    }

    pub fn first(&self) -> Result<Option<Word>, Limit> {
        self.unrank(&0u8.into())
    }

    pub fn last(&self) -> Result<Option<Word>, Limit> {
        // `max` keeps an empty set's rank from going below 0. It has no word there, so this is `None`.
        self.unrank(&(self.count()?.max(1u8.into()) - 1u8))
    }
}

impl Listing {
    /// Finds the next batch, and says whether there may be another.
    fn refill(&mut self, counter: &mut Counter<u128>) -> Result<bool, Limit> {
        let (shape, states) = (counter.set.shape(), counter.set.layers.states);
        let most = (states.max(BATCH_LETTERS) / shape.length.max(1)).max(MIN_BATCH_WORDS) as u128;
        let mut count = if self.prefix.is_empty() && shape.length > 0 { u128::MAX } else { 0 };
        while shape.length > 0 && !(1..=most).contains(&count) {
            if count > most {
                self.prefix.push(0);
            } else {
                while self.prefix.pop_if(|letter| *letter + 1 == shape.letters).is_some() {
                    counter.fix(self.prefix.len(), None);
                }
                let Some(letter) = self.prefix.last_mut() else { return Ok(false) };
                *letter += 1;
            }
            let position = self.prefix.len() - 1;
            count = counter.count_with(position, self.prefix[position])?;
        }
        let mut batch = Vec::new();
        counter.visit(|word| batch.push(word.to_vec()))?;
        batch.sort_unstable_by(|a, b| b[self.prefix.len()..].cmp(&a[self.prefix.len()..]));
        self.batch = batch;
        Ok(shape.length > 0)
    }
}

impl Iterator for Listing {
    type Item = Result<Word, Limit>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.batch.is_empty() {
            let refilled = self
                .counter
                .take()?
                .and_then(|mut counter| Ok(self.refill(&mut counter)?.then_some(counter)));
            match refilled {
                Ok(counter) => self.counter = counter.map(Ok),
                Err(limit) => return Some(Err(limit)),
            }
        }
        self.batch.pop().map(Ok)
    }
}
