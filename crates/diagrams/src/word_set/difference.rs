//! The words on which two sets differ.

use consfree_base::portfolio::race_by_restarts;
use consfree_base::{Mismatch, Unfinished};

use super::set::{Word, WordSet};
use crate::diagrams::Diagrams;
use crate::nodes::Guard;

/// How many of their first words two sets are compared on, before either changes its order.
const GLANCE: usize = 256;

impl WordSet {
    /// The first word that is a `mismatch`. They must have one shape.
    pub fn first_difference(
        &self,
        other: &Self,
        mismatch: Mismatch,
    ) -> Result<Option<Word>, Unfinished> {
        assert_eq!(self.shape(), other.shape(), "only words of one shape are compared");
        if !self.positions().eq(other.positions()) {
            let complements = [self, other].map(Self::complement);
            for (sets, mismatch) in
                [([self, other], mismatch), (complements.each_ref(), mismatch.flipped())]
            {
                if let Some(word) = early_difference(sets, mismatch)? {
                    return Ok(Some(word));
                }
            }
        }
        Ok(self.mismatches(other, mismatch)?.first()?)
    }

    /// All words that are a `mismatch`, within the budget of this set.
    ///
    /// One set is built again in the order of the other. If they are nearly equal, it is as small
    /// there as the other is.
    pub fn mismatches(&self, other: &Self, mismatch: Mismatch) -> Result<Self, Unfinished> {
        let steps =
            64 * ((self.layers.states + other.layers.states) * self.layers.letters()) as u64;
        let in_order_of = |host: &&Self, steps| self.differing(other, mismatch, host, steps);
        race_by_restarts(&[self, other], steps, &self.layers.budget, in_order_of)
    }

    /// All mismatches, in the order of `host`.
    fn differing(
        &self,
        other: &Self,
        mismatch: Mismatch,
        host: &Self,
        max_steps: u64,
    ) -> Result<Self, Unfinished> {
        let mut budget = self.layers.budget.clone();
        budget.max_memory = budget.memory().saturating_sub(self.bytes() + other.bytes());
        let mut diagrams = Diagrams::ordered(self.shape(), host.positions(), &budget);
        diagrams.max_steps = max_steps;
        let own = self.rebuild(&mut diagrams, Guard::NONE)?;
        let others = other.rebuild(&mut diagrams, own)?;
        let differing = diagrams.xor(own, others)?;
        let mismatches = match mismatch {
            Mismatch::Either => differing,
            Mismatch::OnlyFirst => diagrams.and(differing, own)?,
            Mismatch::OnlySecond => diagrams.and(differing, others)?,
        };
        Self::new(&mut diagrams, mismatches)
    }

    /// The set as a guard. Of the guards that were there, only `kept` stays valid.
    fn rebuild(&self, diagrams: &mut Diagrams, kept: Guard) -> Result<Guard, Unfinished> {
        let end = |member: u8| if member == 1 { Guard::ALL } else { Guard::NONE };
        let mut below: Vec<_> = self.ends().into_iter().map(end).collect();
        for depth in (0..self.shape().length).rev() {
            let mut guards = Vec::new();
            for row in self.layers.rows(depth) {
                let mut guard = Guard::NONE;
                for (letter, &next) in (0..).zip(row) {
                    let has_letter = diagrams.letter(self.layers.position(depth), letter)?;
                    let branch = diagrams.and(has_letter, below[next as usize])?;
                    guard = diagrams.or(guard, branch)?;
                }
                guards.push(guard);
            }
            below = guards;
            if diagrams.wants_collection() {
                diagrams.collect(below.iter().copied().chain([kept]));
            }
        }
        Ok(below[0])
    }
}

/// Sets that are far apart may have no small diagrams in one order, but mostly differ soon.
fn early_difference([a, b]: [&WordSet; 2], mismatch: Mismatch) -> Result<Option<Word>, Unfinished> {
    match mismatch {
        Mismatch::Either => {
            let (mut own, mut others) = (a.words(), b.words());
            for _ in 0..GLANCE {
                let words = [own.next().transpose()?, others.next().transpose()?];
                if words[0] != words[1] {
                    return Ok(words.into_iter().flatten().min());
                }
            }
            Ok(None)
        }
        Mismatch::OnlyFirst => {
            let is_in_both = |word: &Result<Word, _>| word.as_ref().is_ok_and(|it| b.contains(it));
            Ok(a.words().take(GLANCE).find(|word| !is_in_both(word)).transpose()?)
        }
        Mismatch::OnlySecond => early_difference([b, a], Mismatch::OnlyFirst),
    }
}
