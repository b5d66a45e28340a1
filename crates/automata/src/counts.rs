//! How many words a language has, in all or of each length. Each length is one step from the one before.

use consfree_base::{Budget, Limit};
use num_bigint::BigUint;

use crate::language::Language;

/// Adding this many bits takes about as long as a step on diagrams.
const BITS_PER_STEP: u64 = 1024;

impl Language {
    /// How many words it has; `None` for infinitely many.
    ///
    /// Each state passes the number of its words on, once all arrows into it have brought theirs. A
    /// state on a cycle never gets that far.
    pub fn size(&self, budget: &Budget) -> Result<Option<BigUint>, Limit> {
        let dfa = &self.dfa;
        // The automaton is minimal, so only a rejecting state that is never left leads to no word.
        let is_live = |state: usize| {
            dfa.accepting[state] || dfa.row(state).iter().any(|&it| it as usize != state)
        };
        let is_live = Vec::from_iter((0..dfa.states()).map(is_live));
        let mut missing = vec![0; dfa.states()];
        dfa.transitions
            .iter()
            .for_each(|&to| missing[to as usize] += usize::from(is_live[to as usize]));
        let (mut words, mut size, mut bits) = (vec![BigUint::ZERO; dfa.states()], BigUint::ZERO, 1);
        words[0] = BigUint::from(1u8);
        let mut ready = Vec::from_iter((missing[0] == 0).then_some(0));
        while let Some(state) = ready.pop() {
            budget.check(bits as usize / 4)?;
            let own = std::mem::take(&mut words[state]);
            bits -= own.bits();
            for to in dfa.row(state).iter().map(|&it| it as usize).filter(|&it| is_live[it]) {
                bits -= words[to].bits();
                words[to] += &own;
                bits += words[to].bits();
                missing[to] -= 1;
                ready.extend((missing[to] == 0).then_some(to));
            }
            if dfa.accepting[state] {
                size += own;
            }
        }
        Ok(missing.iter().all(|&it| it == 0).then_some(size))
    }
}

pub struct Counts {
    /// By state: each successor, and how many letters lead there.
    successors: Vec<Vec<(u32, u32)>>,
    length: usize,
    /// By state: how many words of that length are accepted from it.
    words: Vec<BigUint>,
    /// The numbers of the length before, whose memory is used again.
    spare: Vec<BigUint>,
    bytes: usize,
    pub steps: u64,
}

impl Counts {
    /// At length 0.
    pub fn new(Language { dfa, .. }: &Language) -> Self {
        let successors = |state| {
            let mut row = dfa.row(state).to_vec();
            row.sort_unstable();
            row.chunk_by(|a, b| a == b).map(|same| (same[0], same.len() as u32)).collect()
        };
        Self {
            successors: (0..dfa.states()).map(successors).collect(),
            length: 0,
            words: dfa.accepting.iter().map(|&accepts| accepts.into()).collect(),
            spare: vec![BigUint::ZERO; dfa.states()],
            bytes: 0,
            steps: 0,
        }
    }

    pub fn length(&self) -> usize {
        self.length
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// How many words of this length are accepted.
    pub fn count(&self) -> &BigUint {
        &self.words[0]
    }

    /// Goes on to the next length.
    pub fn lengthen(&mut self) {
        self.bytes = 0;
        for (sum, successors) in self.spare.iter_mut().zip(&self.successors) {
            sum.clone_from(&BigUint::ZERO);
            for &(next, letters) in successors {
                match &self.words[next as usize] {
                    words if letters == 1 => *sum += words,
                    words => *sum += words * letters,
                }
            }
            self.steps += successors.len() as u64 * (1 + sum.bits() / BITS_PER_STEP);
            // There are two numbers for each state, and each may have room for twice its bits.
            self.bytes += 96 + size_of_val(&successors[..]) + sum.bits() as usize / 2;
        }
        std::mem::swap(&mut self.words, &mut self.spare);
        self.length += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Side;
    use crate::testing::dfa;

    #[test]
    fn a_language_is_finite_unless_a_word_passes_a_cycle() {
        let at_most_two = [[1, 1], [2, 3], [3, 3], [3, 3]];
        for (dfa, expected) in [
            (dfa(&at_most_two, &[0, 1, 2]), Some(5u8)),
            (dfa(&at_most_two, &[2, 3]), None),
            (dfa(&[[0, 0]], &[]), Some(0)),
            (dfa(&[[0, 1], [2, 2], [2, 2]], &[1]), None),
        ] {
            let size = Language { dfa, side: Side::Left }.size(&Budget::default());
            assert_eq!(size, Ok(expected.map(BigUint::from)));
        }
    }

    #[test]
    fn the_words_without_two_ones_in_a_row_are_fibonacci_numbers() {
        let language = Language { dfa: dfa(&[[0, 1], [0, 2], [2, 2]], &[0, 1]), side: Side::Left };
        for (language, expected) in
            [(language.complement(), [0u8, 0, 1, 3, 8, 19]), (language, [1, 2, 3, 5, 8, 13])]
        {
            let mut counts = Counts::new(&language);
            for count in expected {
                assert_eq!(*counts.count(), count.into());
                counts.lengthen();
            }
        }
    }
}
