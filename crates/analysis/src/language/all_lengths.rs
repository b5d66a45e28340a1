//! The comparison of two programs on words of every length.

use consfree_base::{Budget, Mismatch};
use consfree_syntax::Diagnostic;

use super::all_letters::{AllLetters, keeps_start};
use super::compare::{Comparison, Difference, other_letters};
use super::recogniser::{Lack, Names};
use crate::check::Family;
use crate::diagnostics::Error;
use crate::engine::{Options, Stop};
use crate::load::Program;
use crate::terms::START;

impl Program {
    /// Compares two programs of [`Family::Regular`] on all words, the empty one too. `entry` and `result`
    /// are as for [`Self::automaton`], and letters are matched as by [`crate::Language::compare`].
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Options, Program};
    ///
    /// let (some, first) = (Program::parse("start w -> or w")?, Program::parse("start (x :: _) -> x")?);
    /// let found = some.compare_regular(&first, None, None, &Options::default())?;
    /// assert_eq!(found.difference.unwrap().input, "01");
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn compare_regular(
        &self,
        other: &Self,
        entry: Option<&str>,
        result: Option<&str>,
        options: &Options,
    ) -> Result<Comparison, Error> {
        Self::first_mismatch(
            [self, other],
            (entry.unwrap_or(START), result),
            Mismatch::Either,
            options,
        )
    }

    pub(super) fn first_mismatch(
        programs: [&Self; 2],
        (entry, result): Names,
        mismatch: Mismatch,
        options: &Options,
    ) -> Result<Comparison, Error> {
        let goals = [0, 1]
            .map(|side| if keeps_start(programs, side) { (START, None) } else { (entry, result) });
        Self::compare_all_words(programs, goals, mismatch, &options.budget())
    }

    /// `goals` has the entry and the result of each.
    fn compare_all_words(
        programs: [&Self; 2],
        goals: [Names; 2],
        mismatch: Mismatch,
        budget: &Budget,
    ) -> Result<Comparison, Error> {
        let [first, second] = [0, 1].map(|side| programs[side].recogniser(goals[side]));
        let hint = "only regular languages are compared at every length; give a length with `Survey::words`";
        let refuse = |side: usize, fault: Diagnostic| programs[side].error(fault.hint(hint));
        let first = first?.map_err(|fault| refuse(0, fault))?;
        let mut second = second?.map_err(|fault| refuse(1, fault))?;
        let (alphabet, letters) = (&first.alphabet, &second.alphabet);
        if let Some(all) = AllLetters::of(programs, [alphabet, letters], mismatch)? {
            return all.compare(|pair, sides, mismatch| {
                Self::compare_all_words(
                    pair.each_ref(),
                    sides.map(|it| goals[it]),
                    mismatch,
                    budget,
                )
            });
        }
        let other_letters = || {
            other_letters(
                [(programs[0], alphabet), (programs[1], letters)],
                second.query.goal().span,
            )
        };
        second.alphabet = letters.ordered_like(alphabet).ok_or_else(other_letters)?;
        let mut findings = Vec::new();
        for (side, recogniser) in [&first, &second].into_iter().enumerate() {
            match recogniser.within(Family::Regular, budget) {
                Ok(finding) => findings.push(finding),
                Err(Lack::Family(fault)) => return Err(refuse(side, fault)),
                Err(Lack::Stop(stop)) => {
                    return Ok(Comparison { stop: Some(stop), ..Comparison::default() });
                }
            }
        }
        let found = (first.language(&findings[0], budget)).and_then(|own| {
            own.first_difference(&second.language(&findings[1], budget)?, mismatch, 0, budget)
        });
        Ok(match found {
            Ok(word) => {
                let difference = word.map(|(word, first_accepts)| Difference {
                    input: alphabet.spell(&word),
                    first_accepts,
                });
                Comparison { difference, ..Comparison::default() }
            }
            Err(why) => {
                Comparison { stop: Some(Stop::within(budget, why)), ..Comparison::default() }
            }
        })
    }
}
