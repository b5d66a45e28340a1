//! Numbers the languages of a class, so that one mistake is marked once.
//!
//! Comparing each submission with each earlier one would be quadratic. So a submission leaves only a
//! [`Signature`], which is looked up. A signature covers only short words, and `a*|b{30}` has the same one
//! as `a*|b{30}|b{40}`. So two regular submissions with one signature also have their automata compared.

use consfree_automata::Language as Regular;
use consfree_base::{Mismatch, Unfinished};
use rustc_hash::FxHashMap;

use super::letters::JointLetters;
use crate::engine::{Cancel, Options};
use crate::terms::Spelling;

/// What tells a language from others, as far as it was checked.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Signature {
    /// No word tells it from the model answer's.
    Model,
    Other {
        wrong_words: [Option<String>; 2],
        /// Of its words, at all lengths that were compared one by one.
        fingerprint: u64,
    },
}

/// A submission's automaton, if it was compared at every length.
#[derive(Clone)]
pub(super) struct ExactLanguage {
    pub letters: Spelling,
    pub language: Regular,
}

pub(super) struct Groups {
    /// The number of each group, and its language if one member's is known at every length.
    by_signature: FxHashMap<Signature, Vec<(usize, Option<ExactLanguage>)>>,
    count: usize,
    /// Shorter words do not count.
    shortest: usize,
    /// Its limits are for each comparison.
    options: Options,
}

impl Groups {
    pub fn new(shortest: usize, options: Options) -> Self {
        // Many finished submissions may wait behind a slow one when the work is cancelled.
        let options = Options { cancel: Cancel::default(), ..options };
        Self { by_signature: FxHashMap::default(), count: 0, shortest, options }
    }

    pub fn number(&mut self, signature: Signature, automaton: Option<ExactLanguage>) -> usize {
        let automaton = automaton.filter(|_| signature != Signature::Model);
        let (groups, budget) =
            (self.by_signature.entry(signature).or_default(), self.options.budget());
        let are_equal = |first: &ExactLanguage, second: &ExactLanguage| {
            let JointLetters { numbers, .. } = JointLetters::new(&first.letters, &second.letters);
            let first = first.language.over(&numbers[0], &budget)?;
            let second = second.language.over(&numbers[1], &budget)?;
            let found =
                first.first_difference(&second, Mismatch::Either, self.shortest, &budget)?;
            Ok::<_, Unfinished>(found.is_none())
        };
        for (number, known) in groups.iter_mut() {
            // After a limit the two stay apart, which at worst has one mistake marked twice.
            if known
                .as_ref()
                .zip(automaton.as_ref())
                .is_none_or(|(a, b)| are_equal(a, b) == Ok(true))
            {
                *known = known.take().or(automaton);
                return *number;
            }
        }
        self.count += 1;
        groups.push((self.count, automaton));
        self.count
    }
}
