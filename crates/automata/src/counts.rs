//! How many words of each length a language has. Each length is one step from the one before.

use num_bigint::BigUint;

use crate::language::Language;

/// Adding this many bits takes about as long as a step on diagrams.
const BITS_PER_STEP: u64 = 1024;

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
