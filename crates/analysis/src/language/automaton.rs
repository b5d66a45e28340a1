//! The automaton of a regular program, and the comparison of two on words of every length.

use consfree_automata::{Dfa, Language, Side, language};
use consfree_base::{Budget, Unfinished};
use consfree_program::{self as typed, Class, Datum, EntryArguments};
use consfree_syntax::{Code, Diagnostic, Span};

use super::all_letters::{AllLetters, keeps_start};
use super::compare::{Comparison, Difference, other_letters};
use crate::diagnostics::Error;
use crate::engine::{Options, Stop};
use crate::load::Program;
use crate::terms::{Alphabet, START, acceptance, entry_query};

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
    /// What keeps the program from [`crate::Class::Regular`], with the code `not-regular`.
    pub obstacle: Option<crate::Diagnostic>,
    /// The limit that was reached.
    pub stop: Option<Stop>,
}

/// An entry that takes a word.
struct Reader<'p> {
    query: typed::Query<'p>,
    wanted: Datum,
}

impl Reader<'_> {
    fn language(&self, alphabet: &Alphabet, budget: &Budget) -> Result<Language, Unfinished> {
        let words = (&self.query, alphabet.constructors());
        language(words, &self.wanted, &[Side::Left, Side::Right], budget)
    }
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
        let reader = match self.reader(entry, result)? {
            Ok(reader) => reader,
            Err(fault) => {
                let obstacle = self.located(vec![fault]).pop();
                return Ok(Construction { obstacle, ..Construction::default() });
            }
        };
        let alphabet = Alphabet::of(&reader.query);
        let language = reader.language(&alphabet, &budget);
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

    /// Compares two programs of the class REG on all words, the empty one too. `entry` and `result`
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
        let [first, second] = [0, 1].map(|side| {
            let hint = "only REG programs are compared at every length; give a length with `Survey::words`";
            let (program, (entry, result)) = (programs[side], goals[side]);
            program.reader(entry, result)?.map_err(|fault| program.error(fault.hint(hint)))
        });
        let (first, second) = (first?, second?);
        let alphabet = Alphabet::of(&first.query);
        let letters = Alphabet::of(&second.query);
        if let Some(all) = AllLetters::of(programs, [&alphabet, &letters])? {
            return all.compare(|pair, sides| {
                Self::compare_all_words(pair.each_ref(), sides.map(|it| goals[it]), budget)
            });
        }
        let Some(matched) = letters.ordered_like(&alphabet) else {
            let sides = [(programs[0], &alphabet), (programs[1], &letters)];
            return Err(other_letters(sides, second.query.goal().span));
        };
        let found = first
            .language(&alphabet, budget)
            .and_then(|own| own.first_difference(&second.language(&matched, budget)?, 0, budget));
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

    /// The entry, or what keeps it from being regular.
    fn reader(
        &self,
        entry: &str,
        result: Option<&str>,
    ) -> Result<Result<Reader<'_>, Diagnostic>, Error> {
        let symbol =
            typed::entry_symbol(&self.checked, entry).map_err(|error| self.error(error))?;
        match self.textbook_class() {
            Some((Class::Regular, _)) => {
                let query = entry_query(self, entry, EntryArguments::Word)?;
                return Ok(Ok(Reader { wanted: acceptance(self, &query, result)?, query }));
            }
            Some((class, cause)) => return Ok(Err(not_regular(class, cause))),
            None => {}
        }
        let time_level = self.classify().time_bound.level;
        let (irregular, class) = match entry_query(self, entry, EntryArguments::Word) {
            Ok(query) => {
                let verdict = typed::tightest_class(&self.checked, Some(&query), time_level);
                let Some(irregular) = verdict.irregular else {
                    return Ok(Ok(Reader { wanted: acceptance(self, &query, result)?, query }));
                };
                (irregular, verdict.class)
            }
            Err(_) => (typed::Irregular::Entry(symbol), self.check_entry(entry)?.class),
        };
        let hint =
            "in a REG program each symbol takes at most one suffix of the word, and gives none";
        Ok(Err(not_regular(class, self.irregular(irregular)).hint(hint)))
    }
}

fn not_regular(class: Class, (cause, spans): (String, Vec<Span>)) -> Diagnostic {
    let message = format!("this program's class is {class}, not REG: {cause}");
    Diagnostic::error(Code::NotRegular, spans[0], message)
}
