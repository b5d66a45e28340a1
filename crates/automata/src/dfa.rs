//! Complete deterministic automata, and their minimisation and reversal.

use consfree_base::{Budget, Limit, Numbering, Unfinished};
use fixedbitset::FixedBitSet;

use crate::partition::Partition;

/// The most states of any automaton, also of those on the way to a result.
pub const MAX_STATES: usize = 1 << 20;

/// State 0 is the start.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa {
    pub letters: usize,
    /// A row for each state, with a column for each letter.
    pub transitions: Vec<u32>,
    pub accepting: Vec<bool>,
}

impl Dfa {
    pub(crate) fn new(letters: usize) -> Self {
        Self { letters, transitions: Vec::new(), accepting: Vec::new() }
    }

    pub fn states(&self) -> usize {
        self.accepting.len()
    }

    pub fn row(&self, state: usize) -> &[u32] {
        &self.transitions[state * self.letters..][..self.letters]
    }

    /// The minimal automaton of the reversed language, with its states numbered breadth first.
    ///
    /// Its state after a word is the set of this one's states from which that word, reversed, is
    /// accepted. All those states are reachable, so different sets have different futures.
    pub(crate) fn reversed(&self, budget: &Budget) -> Result<Self, Unfinished> {
        let arrows = Arrows::new(self);
        let empty = FixedBitSet::with_capacity(self.states());
        let mut first = empty.clone();
        first.extend((0..self.states()).filter(|&state| self.accepting[state]));
        let mut sets = Numbering::default();
        sets.number(first);
        let mut reversed = Self::new(self.letters);
        while reversed.states() < sets.items.len() {
            check(budget, sets.items.len(), self.states() / 4 + 4 * self.letters + 128)?;
            // It is not needed again, and the numbering has its own copy.
            let current = std::mem::take(&mut sets.items[reversed.states()]);
            reversed.accepting.push(current.contains(0));
            let mut next = vec![empty.clone(); self.letters];
            for (source, letter) in current.ones().flat_map(|target| arrows.to(target)) {
                next[letter].insert(source);
            }
            reversed.transitions.extend(next.into_iter().map(|set| sets.number(set)));
        }
        Ok(reversed)
    }

    /// The minimal automaton of the same language, with its states numbered breadth first. This is
    /// Hopcroft's algorithm: each new block splits the others by which letters lead into it.
    pub(crate) fn minimal(&self, budget: &Budget) -> Result<Self, Limit> {
        let bytes = self.states() * (16 * self.letters + 64);
        let arrows = Arrows::new(self);
        let mut partition = Partition::new(self.states());
        partition.split((0..self.states() as u32).filter(|&state| self.accepting[state as usize]));
        let mut sources = vec![Vec::new(); self.letters];
        // Block 0 is skipped: a letter leads into it exactly if it leads into none of the others.
        for block in 1.. {
            let Some(targets) = partition.members(block) else { break };
            budget.check(bytes)?;
            for (source, letter) in targets.iter().flat_map(|&target| arrows.to(target as usize)) {
                sources[letter].push(source as u32);
            }
            sources.iter_mut().for_each(|states| partition.split(states.drain(..)));
        }
        Ok(self.with_one_state_for_each(&partition.block_of))
    }

    fn with_one_state_for_each(&self, block_of: &[usize]) -> Self {
        let (mut merged, mut delegates) = (Self::new(self.letters), vec![0]);
        let mut numbers = vec![None; self.states()];
        numbers[block_of[0]] = Some(0);
        while let Some(&state) = delegates.get(merged.states()) {
            merged.accepting.push(self.accepting[state]);
            for &next in self.row(state) {
                let number = numbers[block_of[next as usize]].get_or_insert_with(|| {
                    delegates.push(next as usize);
                    delegates.len() as u32 - 1
                });
                merged.transitions.push(*number);
            }
        }
        merged
    }
}

/// An automaton's transitions, by their targets.
struct Arrows {
    letters: usize,
    /// Places in [`Dfa::transitions`]. Those into state `s` start at `firsts[s]`.
    arrows: Vec<usize>,
    firsts: Vec<usize>,
}

impl Arrows {
    fn new(dfa: &Dfa) -> Self {
        let mut arrows: Vec<_> = (0..dfa.transitions.len()).collect();
        arrows.sort_by_key(|&arrow| dfa.transitions[arrow]);
        let first_to = |state| arrows.partition_point(|&arrow| dfa.transitions[arrow] < state);
        let firsts = (0..=dfa.states() as u32).map(first_to).collect();
        Self { letters: dfa.letters, arrows, firsts }
    }

    /// The source and the letter of each transition into `target`.
    fn to(&self, target: usize) -> impl Iterator<Item = (usize, usize)> {
        let arrows = &self.arrows[self.firsts[target]..self.firsts[target + 1]];
        arrows.iter().map(|arrow| (arrow / self.letters, arrow % self.letters))
    }
}

pub(crate) fn check(budget: &Budget, states: usize, bytes_each: usize) -> Result<(), Unfinished> {
    if states > MAX_STATES {
        return Err(Unfinished::TooManyStates);
    }
    Ok(budget.check(states * bytes_each)?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::dfa;

    #[test]
    fn states_with_the_same_future_are_merged() {
        let ones_modulo_4 = [[0, 1], [1, 2], [2, 3], [3, 0]];
        for (accepting, expected) in [
            (&[3][..], dfa(&ones_modulo_4, &[3])),
            (&[0, 2], dfa(&[[0, 1], [1, 0]], &[0])),
            (&[], dfa(&[[0, 0]], &[])),
        ] {
            assert_eq!(dfa(&ones_modulo_4, accepting).minimal(&Budget::default()), Ok(expected));
        }
    }

    #[test]
    fn starting_with_true_is_the_reverse_of_ending_in_it() {
        let (starts, ends) = (dfa(&[[1, 2], [1, 1], [2, 2]], &[2]), dfa(&[[0, 1], [0, 1]], &[1]));
        assert_eq!(starts.reversed(&Budget::default()).unwrap(), ends);
        assert_eq!(ends.reversed(&Budget::default()).unwrap(), starts);
    }
}
