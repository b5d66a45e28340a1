//! The comparison of two programs on words of every length.

use consfree_base::{Budget, Mismatch, Unfinished};
use consfree_syntax::Diagnostic;

use super::all_letters::{AllLetters, keeps_start};
use super::compare::{Comparison, Difference, other_letters};
use super::recogniser::{Lack, Names, Recogniser};
use crate::check::{Family, FamilyFinding};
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

    /// Finds the first of all words that this program accepts and the other does not. That one must be
    /// regular, and this one regular or context-free. All else is as for [`Self::compare_regular`].
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Options, Program};
    ///
    /// let (nested, options) = (Program::parse_as("g.cfg", "S -> aSb | ε")?, Options::default());
    /// assert!(nested.subset_of(&Program::load("re:a*b*")?, None, None, &options)?.difference.is_none());
    /// let found = nested.subset_of(&Program::load("re:a{0,9}b*")?, None, None, &options)?;
    /// assert_eq!(found.difference.unwrap().input, "aaaaaaaaaabbbbbbbbbb");
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn subset_of(
        &self,
        other: &Self,
        entry: Option<&str>,
        result: Option<&str>,
        options: &Options,
    ) -> Result<Comparison, Error> {
        Self::first_mismatch(
            [self, other],
            (entry.unwrap_or(START), result),
            Mismatch::OnlyFirst,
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
        // Only a regular language is known to have a complement of its own kind.
        let families = [0, 1].map(|side| match mismatch.of(side == 1, side == 0) {
            true => Family::Regular,
            false => Family::ContextFree,
        });
        let [first, second] =
            [0, 1].map(|side| programs[side].recogniser(families[side], goals[side]));
        let refuse = |side: usize, fault: Diagnostic| {
            programs[side].error(fault.hint(why_a_length(mismatch)))
        };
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
        let mut sides = Vec::new();
        for (side, recogniser) in [&first, &second].into_iter().enumerate() {
            match recogniser.within(families[side], budget) {
                Ok(finding) => sides.push((recogniser, finding)),
                Err(Lack::Obstacle(fault)) => return Err(refuse(side, fault)),
                Err(Lack::Stop(stop)) => {
                    return Ok(Comparison { stop: Some(stop), ..Comparison::default() });
                }
            }
        }
        let found = first_word([&sides[0], &sides[1]], mismatch, budget);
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

/// The first mismatch, and whether it is the first program that accepts it.
fn first_word(
    sides: [&(&Recogniser, FamilyFinding); 2],
    mismatch: Mismatch,
    budget: &Budget,
) -> Result<Option<(Vec<u32>, bool)>, Unfinished> {
    let language = |side: usize| sides[side].0.language(&sides[side].1, budget);
    let Some(side) = sides.iter().position(|(_, it)| it.family != Some(Family::Regular)) else {
        return language(0)?.first_difference(&language(1)?, mismatch, 0, budget);
    };
    let grammar =
        sides[side].0.plain_grammar(&sides[side].1, budget)?.expect("it is not of the class REG");
    let outside = grammar.intersection(&language(1 - side)?.complement(), budget)?;
    Ok(outside.first_word(budget)?.map(|word| (word, side == 0)))
}

fn why_a_length(mismatch: Mismatch) -> String {
    let unless = match mismatch {
        Mismatch::Either => "equivalence is undecidable, unless both are regular",
        _ => "inclusion is undecidable, unless the first is context-free and the second regular",
    };
    format!("at every length, {unless}\ngive a length, as with `Survey::words(0..=20)`")
}
