//! How many words a set has, and which has a given rank.

use consfree_base::Limit;
use num_bigint::BigUint;

use super::counter::{Counter, Paths, paths_from};
use super::set::{Word, WordSet};
use crate::nodes::filled;

impl WordSet {
    pub fn count(&self) -> Result<BigUint, Limit> {
        let layers = &self.layers;
        let mut paths = self.ends();
        for depth in (0..layers.shape.length).rev() {
            let numbers = paths.len() + layers.width(depth);
            layers.budget.check(layers.bytes() + numbers * BigUint::bytes(self.bits()))?;
            paths = paths_from(self, depth, 0..layers.letters(), &paths)?;
        }
        Ok(paths.swap_remove(0))
    }

    /// The word that has `rank` words of the set before it, if there is one.
    pub fn unrank(&self, rank: &BigUint) -> Result<Option<Word>, Limit> {
        match u128::try_from(rank) {
            Ok(rank) if rank < u128::MAX => self.descend(rank),
            _ => self.descend(rank.clone()),
        }
    }

    fn descend<N: Paths + Ord + std::ops::SubAssign>(
        &self,
        mut rank: N,
    ) -> Result<Option<Word>, Limit> {
        let mut counter = Counter::<N>::new(self)?;
        let mut word = Word::new();
        'positions: for position in 0..self.shape().length {
            for letter in 0..self.shape().letters {
                let count = counter.count_with(position, letter)?;
                if rank < count {
                    word.push(letter);
                    continue 'positions;
                }
                rank -= count;
            }
            return Ok(None);
        }
        Ok((rank == N::default() && self.contains(&word)).then_some(word))
    }

    /// A bit for each word of its length that starts with `prefix`, in order and from the lowest bit
    /// up: whether it is a member.
    pub fn bitmap_after(&self, prefix: &[u32]) -> Result<Vec<u64>, Limit> {
        let (letters, varying) = (self.layers.letters(), self.shape().length - prefix.len());
        let words = letters.checked_pow(varying as u32).ok_or(Limit::Memory)?;
        self.layers.budget.check(words / 8)?;
        let mut bitmap = filled(0, words.div_ceil(64))?;
        let mut counter = Counter::<u128>::new(self)?;
        prefix.iter().enumerate().for_each(|(at, &letter)| counter.fix(at, Some(letter)));
        counter.visit(|word| {
            let at =
                word[prefix.len()..].iter().fold(0, |at, &letter| at * letters + letter as usize);
            bitmap[at / 64] |= 1 << (at % 64);
        })?;
        Ok(bitmap)
    }
}
