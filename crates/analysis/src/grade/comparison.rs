//! Compares a submission's language with the model answer's: one length after another, and then at
//! every length if both are regular.

use std::hash::{DefaultHasher, Hash, Hasher};

use consfree_automata::Language as Regular;
use consfree_base::{Budget, Mismatch, Unfinished};
use consfree_diagrams::WordSet;
use num_bigint::BigUint;

use super::letters::JointLetters;

/// How the two languages differ, on the words that were compared so far.
pub(super) struct Discrepancies<'a> {
    letters: &'a JointLetters<'a>,
    budget: &'a Budget,
    pub false_accept: Option<String>,
    pub false_reject: Option<String>,
    /// For each length at which either accepts a word: the share of those words that both accept.
    shares: Vec<f64>,
    /// Of the submission's words so far.
    pub fingerprint: u64,
}

impl<'a> Discrepancies<'a> {
    pub fn new(letters: &'a JointLetters, budget: &'a Budget) -> Self {
        let (false_accept, false_reject, shares, fingerprint) = Default::default();
        Self { letters, budget, false_accept, false_reject, shares, fingerprint }
    }

    /// Takes the next length, with the model answer's words and their number.
    pub fn add_length(
        &mut self,
        (model, wanted): &(WordSet, BigUint),
        submission: &WordSet,
    ) -> Result<(), Unfinished> {
        let Self { letters, budget, .. } = *self;
        let model = model.over(&letters.numbers[0], budget)?;
        let submission = submission.over(&letters.numbers[1], budget)?;
        let surplus = submission.mismatches(&model, Mismatch::OnlyFirst)?;
        let first_of = |set: &WordSet| set.first().map(|word| word.map(|it| letters.spell(&it)));
        let surplus_count = surplus.count()?;
        if self.false_accept.is_none() && surplus_count != BigUint::ZERO {
            self.false_accept = first_of(&surplus)?;
        }
        let (both, either) = (submission.count()? - &surplus_count, wanted + surplus_count);
        if self.false_reject.is_none() && both != *wanted {
            self.false_reject = first_of(&model.mismatches(&submission, Mismatch::OnlyFirst)?)?;
        }
        self.shares.extend((either != BigUint::ZERO).then(|| share(&both, &either)));
        let weight = |position, letter: u32| hash((position, letters.names[letter as usize]));
        self.fingerprint = hash((self.fingerprint, submission.fingerprint(weight)));
        Ok(())
    }

    /// Looks among all words of at least `shortest` letters for each kind of wrong word that is
    /// still missing.
    pub fn add_all_lengths(
        &mut self,
        [model, submission]: [&Regular; 2],
        shortest: usize,
    ) -> Result<(), Unfinished> {
        let Self { letters, budget, .. } = *self;
        let model = model.over(&letters.numbers[0], budget)?;
        let submission = submission.over(&letters.numbers[1], budget)?;
        for (found, mismatch) in [
            (&mut self.false_accept, Mismatch::OnlyFirst),
            (&mut self.false_reject, Mismatch::OnlySecond),
        ] {
            if found.is_none() {
                let first = submission.first_difference(&model, mismatch, shortest, budget)?;
                *found = first.map(|(word, _)| letters.spell(&word));
            }
        }
        Ok(())
    }

    pub fn agreement(&self) -> f64 {
        match self.shares.len() {
            0 => 1.0,
            lengths => self.shares.iter().sum::<f64>() / lengths as f64,
        }
    }
}

/// The numbers may be too large for an `f64`, so both lose their low bits first.
fn share(part: &BigUint, whole: &BigUint) -> f64 {
    let dropped = whole.bits().saturating_sub(128);
    let [part, whole] =
        [part, whole].map(|it| u128::try_from(it >> dropped).expect("128 bits are left") as f64);
    part / whole
}

/// The same in every run.
fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

#[test]
fn a_share_of_a_huge_number_is_still_a_number() {
    let huge = BigUint::from(3u8) << 5000;
    assert_eq!(share(&(&huge >> 2), &huge), 0.25);
}
