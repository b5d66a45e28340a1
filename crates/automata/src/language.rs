//! A regular language, as the minimal automaton that reads from one side or the other.

use consfree_base::portfolio::race_by_restarts;
use consfree_base::{Budget, Limit, Mismatch, Unfinished};
use rustc_hash::FxHashSet;

use crate::dfa::{Dfa, check};

/// The end of a word at which an automaton starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub const BOTH: &[Self] = &[Self::Left, Self::Right];
}

#[derive(Clone, Debug)]
pub struct Language {
    pub(crate) dfa: Dfa,
    pub(crate) side: Side,
}

/// A word, and whether it is the first of two languages that has it.
type Difference = Option<(Vec<u32>, bool)>;

impl Language {
    /// The side from which [`Self::dfa`] reads.
    pub fn side(&self) -> Side {
        self.side
    }

    pub fn dfa(&self) -> &Dfa {
        &self.dfa
    }

    /// All other words.
    pub fn complement(&self) -> Self {
        let mut other = self.clone();
        other.dfa.accepting.iter_mut().for_each(|accepts| *accepts = !*accepts);
        other
    }

    /// The same words over more letters. `letters` has for each new letter its old number, if it had one.
    pub fn over(&self, letters: &[Option<u32>], budget: &Budget) -> Result<Self, Unfinished> {
        let (old, mut dfa) = (&self.dfa, Dfa::new(letters.len()));
        check(budget, old.states() + 1, size_of::<u32>() * letters.len())?;
        let dead = old.states() as u32;
        for row in (0..old.states()).map(|state| old.row(state)) {
            dfa.transitions.extend(letters.iter().map(|it| it.map_or(dead, |it| row[it as usize])));
        }
        dfa.transitions.extend(letters.iter().map(|_| dead));
        dfa.accepting = [&old.accepting[..], &[false]].concat();
        Ok(Self { dfa: dfa.minimal(budget)?, side: self.side })
    }

    /// Its minimal automaton that reads from this side, with its states numbered breadth first.
    pub fn automaton(&self, side: Side, budget: &Budget) -> Result<Dfa, Unfinished> {
        if side == self.side { Ok(self.dfa.clone()) } else { self.dfa.reversed(budget) }
    }

    /// Its first word, in the order of [`Self::first_difference`].
    pub fn first_word(&self, budget: &Budget) -> Result<Option<Vec<u32>>, Unfinished> {
        Ok(self
            .first_difference(&self.complement(), Mismatch::OnlyFirst, 0, budget)?
            .map(|(word, _)| word))
    }

    /// The first word, by length and then by its letters from the left, that is a `mismatch`.
    /// Words of fewer than `shortest` letters are left out.
    pub fn first_difference(
        &self,
        other: &Self,
        mismatch: Mismatch,
        shortest: usize,
        budget: &Budget,
    ) -> Result<Difference, Unfinished> {
        if self.side == other.side {
            return self.first_difference_from(self.side, other, mismatch, shortest, budget);
        }
        // One of the two must be reversed, which may blow it up. So both try, in ever more memory.
        race_by_restarts(&[self.side, other.side], 1 << 20, budget, |&side, bytes| {
            let max_memory = bytes.min(budget.memory() as u64) as usize;
            match self.first_difference_from(
                side,
                other,
                mismatch,
                shortest,
                &Budget { max_memory, ..budget.clone() },
            ) {
                Err(Unfinished::Limit(Limit::Memory)) if max_memory < budget.memory() => {
                    Err(Unfinished::TurnOver)
                }
                found => found,
            }
        })
    }

    fn first_difference_from(
        &self,
        side: Side,
        other: &Self,
        mismatch: Mismatch,
        shortest: usize,
        budget: &Budget,
    ) -> Result<Difference, Unfinished> {
        let automata = [self.automaton(side, budget)?, other.automaton(side, budget)?];
        first_difference(&automata, side, mismatch, shortest, budget)
    }
}

fn first_difference(
    [a, b]: &[Dfa; 2],
    side: Side,
    mismatch: Mismatch,
    shortest: usize,
    budget: &Budget,
) -> Result<Difference, Unfinished> {
    // Each pair of states is reached by its first word: that of an earlier pair, and one letter more.
    let mut pairs = vec![((0, 0), None)];
    let mut seen = FxHashSet::from_iter([(0, 0)]);
    let (mut layer, mut length) = (0..1, 0);
    while !layer.is_empty() {
        // A pair that only words which are too short have reached is still to be found.
        if length < shortest {
            seen.clear();
        }
        for &((in_a, in_b), link) in &pairs[layer.clone()] {
            if length >= shortest && mismatch.of(a.accepting[in_a], b.accepting[in_b]) {
                let links = std::iter::successors(link, |&(_, from): &(u32, usize)| pairs[from].1);
                let mut word: Vec<_> = links.map(|(letter, _)| letter).collect();
                if side == Side::Left {
                    word.reverse();
                }
                return Ok(Some((word, a.accepting[in_a])));
            }
        }
        for count in 0..layer.len() * a.letters {
            // A letter in front of a word decides its place; one behind it only breaks a tie.
            let (from, letter) = match side {
                Side::Left => (layer.start + count / a.letters, count % a.letters),
                Side::Right => (layer.start + count % layer.len(), count / layer.len()),
            };
            let (in_a, in_b) = pairs[from].0;
            let next = (a.row(in_a)[letter] as usize, b.row(in_b)[letter] as usize);
            if seen.insert(next) {
                pairs.push((next, Some((letter as u32, from))));
                check(budget, pairs.len(), 80)?;
            }
        }
        (layer, length) = (layer.end..pairs.len(), length + 1);
    }
    Ok(None)
}

#[test]
fn a_word_with_a_new_letter_is_rejected() {
    use crate::testing::dfa;
    let all = Language { dfa: dfa(&[[0, 0]], &[0]), side: Side::Left };
    let budget = &Budget::default();
    assert_eq!(all.over(&[None, Some(0)], budget).unwrap().dfa, dfa(&[[1, 0], [1, 1]], &[0]));
    assert_eq!(all.over(&[Some(1), Some(0)], budget).unwrap().dfa, all.dfa);
}
