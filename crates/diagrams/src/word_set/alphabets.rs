//! Sets whose letters differ. One can be given the letters of another, and each has a fingerprint
//! that does not depend on how its letters are numbered.

use consfree_base::{Budget, Limit, Numbering};

use super::layers::{Layer, Layers};
use super::set::WordSet;
use crate::order::Shape;

/// Fingerprints are taken modulo this prime.
const PRIME: u128 = (1 << 61) - 1;

impl WordSet {
    /// The same words over more letters, with `budget` for all work on them. `letters` has for each
    /// new letter its old number, if it had one.
    pub fn over(&self, letters: &[Option<u32>], budget: &Budget) -> Result<Self, Limit> {
        let old = &self.layers;
        // A word with a new letter is in the state `None` from there on.
        let (mut states, mut layers, mut edges) = (vec![Some(0)], Vec::new(), 0);
        for depth in 0..old.shape.length {
            edges += states.len() * letters.len();
            budget.check(edges * size_of::<u32>())?;
            let (mut below, mut next) = (Numbering::default(), Vec::new());
            for state in states {
                let row = state.map(|it: u32| &old.next(depth)[it as usize * old.letters()..]);
                next.extend(letters.iter().map(|&letter| {
                    below.number(row.zip(letter).map(|(row, letter)| row[letter as usize]))
                }));
            }
            layers.push(Layer { position: old.position(depth), next });
            states = below.items;
        }
        let members: Vec<u8> = self.ends();
        let ends = states.iter().map(|state| state.is_some_and(|it| members[it as usize] == 1));
        let shape = Shape { letters: letters.len() as u32, ..old.shape };
        Ok(Self::of_layers(Layers::listed(shape, layers, ends.collect(), budget.clone())))
    }

    /// The sum over its words of the product of `weight(position, letter)`.
    ///
    /// Different sets are different polynomials in the weights. So with random weights, two have the
    /// same fingerprint with a chance of at most their length in 2^61 (the Schwartz–Zippel lemma).
    pub fn fingerprint(&self, weight: impl Fn(usize, u32) -> u64) -> u64 {
        let Self { layers, .. } = self;
        let mut sums: Vec<u128> = self.ends();
        for depth in (0..layers.shape.length).rev() {
            let weight = |letter| u128::from(weight(layers.position(depth), letter)) % PRIME;
            let weights = Vec::from_iter((0..layers.shape.letters).map(weight));
            let sum = |row: &[u32]| {
                let terms = row.iter().zip(&weights).map(|(&next, it)| sums[next as usize] * it);
                terms.fold(0, |sum, term| (sum + term) % PRIME)
            };
            sums = layers.rows(depth).map(sum).collect();
        }
        sums[0] as u64
    }
}
