//! All words of a length. A window is the words that share all but their last few letters.
//!
//! Within a window a word has two numbers. Its *position* is its place in the output, and its *index* is
//! its place in the order of work, where neighbours share suffixes. One is the other read backwards:
//!
//! ```text
//! index     0    1    2    3
//! word      00   10   01   11
//! position  0    2    1    3
//! ```

use std::ops::Range;

use consfree_base::Limit;
use consfree_datalog::Inputs;
use consfree_diagrams::{Word, WordSet};
use consfree_program::{ConstructorId, Head, ValueId, Values};
use num_bigint::BigUint;

use super::shard::Shard;
use super::space::{FULL_WINDOW, Space, Stretch};
use super::window::Window;
use crate::terms::Alphabet;

pub(crate) struct Words(pub Alphabet);

impl Words {
    /// How many letters vary in a window of at most `most` words.
    fn varying(&self, length: usize, most: u64) -> usize {
        length.min(most.min(FULL_WINDOW).checked_ilog(self.0.size()).unwrap_or(0) as usize)
    }

    /// How many of the last letters decide a word's shard, by their rank when read backwards.
    pub(super) fn sharding(&self, length: usize) -> usize {
        self.varying(length, FULL_WINDOW)
    }

    /// How many words of this length `shard` has.
    pub(super) fn in_shard(&self, length: usize, shard: Shard) -> BigUint {
        let sharding = self.sharding(length);
        let Range { start, end } = shard.of(self.0.words(sharding));
        BigUint::from(self.0.size()).pow((length - sharding) as u32) * (end - start)
    }

    fn prefix(&self, Stretch { length, start, size }: Stretch) -> Word {
        self.0.word(length - self.varying(length, size), start / size)
    }

    /// The stretch of all words of this length, if one window can hold them.
    pub fn whole(&self, length: usize) -> Option<Stretch> {
        let size = self.0.words(length);
        (size <= FULL_WINDOW).then_some(Stretch { length, start: 0, size })
    }

    /// The part of `set`, which is that of `shard`, that lies in `stretch`.
    pub fn window(&self, set: &WordSet, stretch: Stretch, shard: Shard) -> Result<Window, Limit> {
        let members = set.bitmap_after(&self.prefix(stretch))?;
        Ok(Window { stretch, members, decided: vec![self.share(stretch, shard)] })
    }
}

impl Space for Words {
    fn total(&self, length: usize) -> u64 {
        self.0.words(length)
    }

    fn stretch(&self, length: usize, start: u64, most: u64) -> Stretch {
        // With no letters at all, only the length 0 has a word.
        let size = self.0.words(self.varying(length, most)).min(self.total(length));
        Stretch { length, start, size }
    }

    fn inputs(&self, stretch: Stretch) -> Box<dyn Inputs + '_> {
        Box::new(BySuffix {
            alphabet: &self.0,
            prefix: self.prefix(stretch),
            varying: self.varying(stretch.length, stretch.size),
            letters: Vec::new(),
            suffixes: Vec::new(),
            previous: 0,
        })
    }

    fn share(&self, Stretch { length, start, size }: Stretch, shard: Shard) -> Range<u64> {
        if size == 0 {
            return 0..0;
        }
        // In a full window, word number i of this one has the number i * scale + offset.
        let (sharding, varying) = (self.sharding(length), self.varying(length, size));
        let scale = self.0.words(sharding - varying);
        let offset = self.0.mirrored(sharding - varying, start / size % scale);
        let Range { start, end } = shard.of(self.0.words(sharding));
        let own = |border: u64| border.saturating_sub(offset).div_ceil(scale);
        own(start)..own(end)
    }

    fn position(&self, stretch: Stretch, index: u64) -> u64 {
        match self.0.size() {
            2 => self.0.mirrored(stretch.size.ilog2() as usize, index),
            _ => self.0.mirrored(self.varying(stretch.length, stretch.size), index),
        }
    }

    fn name(&self, length: usize, rank: u64) -> String {
        self.0.spell(&self.0.word(length, rank))
    }
}

/// Word number i is i written backwards, so that neighbours have the longest common suffixes.
struct BySuffix<'a> {
    alphabet: &'a Alphabet,
    prefix: Word,
    varying: usize,
    /// The alphabet, in the store that is being filled.
    letters: Vec<ValueId>,
    /// The non-empty suffixes of the previous word's varying part, shortest first.
    suffixes: Vec<ValueId>,
    previous: u64,
}

impl Inputs for BySuffix<'_> {
    fn build(&mut self, index: u64, values: &mut Values, arguments: &mut Vec<ValueId>) {
        if self.letters.is_empty() {
            let constant = |&id| values.intern(Head::Constructor(id), &[]);
            self.letters.extend(self.alphabet.constructors().iter().map(constant));
        }
        let mut cons = |letter: usize, rest| {
            values.intern(Head::Constructor(ConstructorId::CONS), &[self.letters[letter], rest])
        };
        // The first `changed` letters are new, and make `words` words.
        let (base, mut changed, mut words) = (self.alphabet.size(), 0, 1);
        while changed + self.suffixes.len() < self.varying || index / words != self.previous / words
        {
            (changed, words) = (changed + 1, words * base);
        }
        self.suffixes.truncate(self.varying - changed);
        self.previous = index;
        let mut word = self.suffixes.last().copied().unwrap_or(ValueId::NIL);
        for _ in 0..changed {
            words /= base;
            word = cons((index / words % base) as usize, word);
            self.suffixes.push(word);
        }
        arguments.push(self.prefix.iter().rfold(word, |rest, &letter| cons(letter as usize, rest)));
    }

    fn forget(&mut self) {
        self.letters.clear();
        self.suffixes.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_windows_have_the_shards_of_full_ones_over_any_alphabet() {
        for (letters, length) in [(1, 3), (2, 9), (3, 6), (5, 4), (20, 2)] {
            let letter = |name: char| (ConstructorId::TRUE, name.to_string());
            let words = Words(Alphabet::new(('a'..).take(letters).map(letter)));
            let shard = Shard::new(3, 7).unwrap();
            let ranks = |most: fn(u64) -> u64| {
                let (mut ranks, mut start) = (Vec::new(), 0);
                while start < words.total(length) {
                    let stretch = words.stretch(length, start, most(start));
                    let share = words.share(stretch, shard);
                    ranks.extend(share.map(|index| start + words.position(stretch, index)));
                    start = stretch.end();
                }
                ranks.sort_unstable();
                ranks
            };
            let full = ranks(|_| FULL_WINDOW);
            assert!(full.len().abs_diff(words.total(length) as usize / 7) <= 1);
            assert_eq!(ranks(|start| start.max(4)), full);
        }
    }
}
