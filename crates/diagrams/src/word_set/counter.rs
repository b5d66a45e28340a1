//! Counts the words of a set that have given letters at some positions.
//!
//! To find the millionth word, we ask how many words start with `0`, then with `10` or `00`, and so on.
//! A pass over all layers for each question would be quadratic. So each state keeps how many paths lead
//! to it, and how many lead from it. Fixing a letter spoils only the first count below its layer, and the
//! second above. Going through a word from left to right then costs one pass for each time that the
//! order of the layers turns round.

use std::ops::Range;

use consfree_base::Limit;
use num_bigint::BigUint;

use super::set::WordSet;
use crate::nodes::filled;

/// A number of paths.
pub(super) trait Paths: Clone + Default + From<u8> + PartialEq {
    /// The most bytes that a number of this many bits takes.
    fn bytes(bits: usize) -> usize;
    fn add(&mut self, other: &Self);
    fn times(&self, other: &Self) -> Self;
}

/// It saturates, so every result below the greatest is exact.
impl Paths for u128 {
    fn bytes(_: usize) -> usize {
        size_of::<Self>()
    }

    fn add(&mut self, other: &Self) {
        *self = self.saturating_add(*other);
    }

    fn times(&self, other: &Self) -> Self {
        self.saturating_mul(*other)
    }
}

impl Paths for BigUint {
    fn bytes(bits: usize) -> usize {
        size_of::<Self>() + 32 + bits / 8
    }

    fn add(&mut self, other: &Self) {
        *self += other;
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }
}

/// The paths from each state at `depth` that read one of `letters`, given those from the next.
pub(super) fn paths_from<N: Paths>(
    set: &WordSet,
    depth: usize,
    letters: Range<usize>,
    below: &[N],
) -> Result<Vec<N>, Limit> {
    let mut paths = filled(N::default(), set.layers.width(depth))?;
    for (sum, row) in paths.iter_mut().zip(set.layers.rows(depth)) {
        row[letters.clone()].iter().for_each(|&next| sum.add(&below[next as usize]));
    }
    Ok(paths)
}

pub(super) struct Counter<N> {
    pub set: WordSet,
    depth_of: Vec<usize>,
    /// By depth: the letters that may be read there.
    allowed: Vec<Range<usize>>,
    /// The paths to each state, from the first layer down as far as they are known.
    to: Vec<Vec<N>>,
    /// The paths from each state, from the ends up as far as they are known.
    from: Vec<Vec<N>>,
}

impl<N: Paths> Counter<N> {
    pub fn new(set: &WordSet) -> Result<Self, Limit> {
        let layers = &set.layers;
        // The paths to a state and from it share the bits of one word.
        let numbers = N::bytes(set.bits()) + N::bytes(0);
        layers.budget.check(layers.bytes() + layers.states * numbers)?;
        let mut depth_of = vec![0; layers.shape.length];
        for (depth, position) in set.positions().enumerate() {
            depth_of[position] = depth;
        }
        Ok(Self {
            set: set.clone(),
            allowed: vec![0..layers.letters(); depth_of.len()],
            depth_of,
            to: vec![vec![N::from(1)]],
            from: vec![set.ends()],
        })
    }

    /// Fixes the letter at `position`, or frees it.
    pub fn fix(&mut self, position: usize, letter: Option<u32>) {
        let depth = self.depth_of[position];
        self.allowed[depth] =
            letter.map_or(0..self.set.layers.letters(), |it| it as usize..it as usize + 1);
        self.to.truncate(depth + 1);
        self.from.truncate(self.allowed.len() - depth);
    }

    /// Fixes `letter` at `position`, and counts the words that have all the fixed letters.
    pub fn count_with(&mut self, position: usize, letter: u32) -> Result<N, Limit> {
        self.fix(position, Some(letter));
        let depth = self.depth_of[position];
        self.count_down_to(depth)?;
        self.count_up_to(depth + 1)?;
        let (below, none) = (self.leaving(depth + 1), N::default());
        let mut count = N::default();
        for (paths, row) in self.to[depth].iter().zip(self.set.layers.rows(depth)) {
            if *paths != none {
                count.add(&paths.times(&below[row[letter as usize] as usize]));
            }
        }
        Ok(count)
    }

    fn leaving(&self, depth: usize) -> &[N] {
        &self.from[self.allowed.len() - depth]
    }

    fn count_down_to(&mut self, target: usize) -> Result<(), Limit> {
        let (layers, none) = (&self.set.layers, N::default());
        for depth in self.to.len() - 1..target {
            layers.budget.check(0)?;
            let mut below = filled(N::default(), layers.width(depth + 1))?;
            let reached = self.to[depth].iter().zip(layers.rows(depth));
            for (paths, row) in reached.filter(|(paths, _)| **paths != none) {
                for &next in &row[self.allowed[depth].clone()] {
                    below[next as usize].add(paths);
                }
            }
            self.to.push(below);
        }
        Ok(())
    }

    fn count_up_to(&mut self, target: usize) -> Result<(), Limit> {
        for depth in (target..self.allowed.len() + 1 - self.from.len()).rev() {
            self.set.layers.budget.check(0)?;
            let letters = self.allowed[depth].clone();
            self.from.push(paths_from(&self.set, depth, letters, self.leaving(depth + 1))?);
        }
        Ok(())
    }

    /// Visits each word that has all the fixed letters, in the order of the layers.
    pub fn visit(&mut self, mut visit: impl FnMut(&[u32])) -> Result<(), Limit> {
        self.count_up_to(0)?;
        let (layers, none) = (&self.set.layers, N::default());
        let mut word = vec![0; self.allowed.len()];
        // A depth, a state there, and the letter that leads to it.
        let mut pending = Vec::from_iter((self.leaving(0)[0] != none).then_some((0, 0, 0)));
        let mut steps = 0u32;
        while let Some((depth, state, letter)) = pending.pop() {
            steps = steps.wrapping_add(1);
            if steps.is_multiple_of(1 << 16) {
                layers.budget.check(0)?;
            }
            if depth > 0 {
                word[layers.position(depth - 1)] = letter;
            }
            if depth == word.len() {
                visit(&word);
                continue;
            }
            let row = &layers.next(depth)[state * layers.letters()..];
            for letter in self.allowed[depth].clone().rev() {
                let next = row[letter] as usize;
                if self.leaving(depth + 1)[next] != none {
                    pending.push((depth + 1, next, letter as u32));
                }
            }
        }
        Ok(())
    }
}
