//! The automaton of a regular program.

use consfree_automata::{Dfa, Side};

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
                Err(Lack::Obstacle(fault)) => {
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
}
