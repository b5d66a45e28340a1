//! The automaton of a regular program, and the comparison of two on words of every length.

use consfree_automata::{Dfa, Side};
use consfree_base::Budget;
use consfree_syntax::Diagnostic;

use super::all_letters::{AllLetters, keeps_start};
use super::compare::{Comparison, Difference, other_letters};
use super::recogniser::Lack;
use crate::check::Family;
use crate::diagnostics::Error;
use crate::engine::{Options, Stop};
use crate::load::Program;
use crate::terms::START;

/// The minimal complete deterministic automaton of a language. It reads from the left, its start
/// is state 0, and its states are numbered breadth first.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Automaton {
    letters: Vec<String>,
    dfa: Dfa,
}

impl Automaton {
    /// The names of the letters, in order. Bits are `0` and `1`.
    pub fn letters(&self) -> &[String] {
        &self.letters
    }

    /// How many states it has.
    pub fn states(&self) -> usize {
        self.dfa.states()
    }

    /// Whether a word that ends in this state is accepted.
    ///
    /// # Panics
    /// If there is no such state.
    pub fn is_accepting(&self, state: usize) -> bool {
        self.dfa.accepting[state]
    }

    /// The state that each letter leads to from this one.
    ///
    /// # Panics
    /// If there is no such state.
    pub fn successors(&self, state: usize) -> impl ExactSizeIterator<Item = usize> {
        self.dfa.row(state).iter().map(|&next| next as usize)
    }
}

/// What [`Program::automaton`] finds. Exactly one of its fields is set.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Construction {
    /// The automaton.
    pub automaton: Option<Automaton>,
    /// What keeps the program from [`Family::Regular`], with the code `not-regular`.
    pub obstacle: Option<crate::Diagnostic>,
    /// The limit that was reached.
    pub stop: Option<Stop>,
}

impl Program {
    /// The automaton of the words on which `entry`, or else `start`, gives `result`, or else `true`.
    /// It is exact at every length.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Options, Program};
    ///
    /// let program = Program::parse("start w -> any id w")?;
    /// let automaton = program.automaton(None, None, &Options::default())?.automaton.unwrap();
    /// assert_eq!(Vec::from_iter(automaton.successors(0)), [0, 1]);
    /// assert!(automaton.states() == 2 && automaton.is_accepting(1));
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn automaton(
        &self,
        entry: Option<&str>,
        result: Option<&str>,
        options: &Options,
    ) -> Result<Construction, Error> {
        let (budget, entry) = (options.budget(), entry.unwrap_or(START));
        let (recogniser, finding) =
            match self.recogniser_in(Family::Regular, (entry, result), &budget)? {
                Ok(found) => found,
                Err(Lack::Family(fault)) => {
                    let obstacle = self.located(vec![fault]).pop();
                    return Ok(Construction { obstacle, ..Construction::default() });
                }
                Err(Lack::Stop(stop)) => {
                    return Ok(Construction { stop: Some(stop), ..Construction::default() });
                }
            };
        let (alphabet, language) = (&recogniser.alphabet, recogniser.language(&finding, &budget));
        Ok(match language.and_then(|it| it.automaton(Side::Left, &budget)) {
            Ok(dfa) => {
                let automaton = Automaton { letters: alphabet.spelling.names().to_vec(), dfa };
                Construction { automaton: Some(automaton), ..Construction::default() }
            }
            Err(why) => {
                Construction { stop: Some(Stop::within(&budget, why)), ..Construction::default() }
            }
        })
    }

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
        let (programs, entry) = ([self, other], entry.unwrap_or(START));
        let goals = [0, 1]
            .map(|side| if keeps_start(programs, side) { (START, None) } else { (entry, result) });
        Self::compare_all_words(programs, goals, &options.budget())
    }

    /// `goals` has the entry and the result of each.
    fn compare_all_words(
        programs: [&Self; 2],
        goals: [(&str, Option<&str>); 2],
        budget: &Budget,
    ) -> Result<Comparison, Error> {
        let [first, second] = [0, 1].map(|side| programs[side].recogniser(goals[side]));
        let hint = "only regular languages are compared at every length; give a length with `Survey::words`";
        let refuse = |side: usize, fault: Diagnostic| programs[side].error(fault.hint(hint));
        let first = first?.map_err(|fault| refuse(0, fault))?;
        let mut second = second?.map_err(|fault| refuse(1, fault))?;
        let (alphabet, letters) = (&first.alphabet, &second.alphabet);
        if let Some(all) = AllLetters::of(programs, [alphabet, letters])? {
            return all.compare(|pair, sides| {
                Self::compare_all_words(pair.each_ref(), sides.map(|it| goals[it]), budget)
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
            own.first_difference(&second.language(&findings[1], budget)?, 0, budget)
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
