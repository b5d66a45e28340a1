//! Decides all words of a length by the automaton of a regular program.
//!
//! The other methods start each length afresh. This one goes on where the last length left off: first
//! with building the automaton, and then with counting, one letter further.

use std::sync::Arc;

use consfree_automata::{Counts, Language, LanguageRace, Side};
use consfree_base::Unfinished;
use consfree_base::portfolio::{Contender, Turn, Usage};
use consfree_diagrams::{Shape, WordSet};
use consfree_program::{Query, is_regular};

use super::task::Task;
use super::window::Part;

/// The least that another method needs for each letter of a word.
const FUEL_PER_LETTER: u64 = 32;

pub(crate) struct ByAutomaton<'a> {
    query: &'a Query<'a>,
    task: Task<'a>,
    stage: Stage<'a>,
    length: usize,
    /// The fuel of this length.
    fuel: u64,
}

enum Stage<'a> {
    /// Most surveys end before it is worth finding out whether the program is regular.
    Unasked,
    Building(Box<LanguageRace<'a>>),
    Counting(Box<Built>),
    /// The program is not regular, or its automaton too large.
    Out,
}

struct Built {
    /// The words that the survey looks for.
    language: Language,
    transitions: Arc<[u32]>,
    counts: Counts,
}

impl<'a> ByAutomaton<'a> {
    pub fn new(query: &'a Query<'a>, task: Task<'a>) -> Self {
        Self { query, task, stage: Stage::Unasked, length: 0, fuel: 0 }
    }

    /// Returns how much it may spend before another method has a turn; `None` if it is out.
    pub fn begin(&mut self, length: usize) -> Option<u64> {
        (self.length, self.fuel) = (length, 0);
        match self.stage {
            Stage::Unasked | Stage::Building(_) => Some(0),
            Stage::Counting(_) => Some(FUEL_PER_LETTER * (length as u64 + 256)),
            Stage::Out => None,
        }
    }

    /// Once it is built.
    pub fn language(&self) -> Option<&Language> {
        if let Stage::Counting(built) = &self.stage { Some(&built.language) } else { None }
    }
}

impl Contender for ByAutomaton<'_> {
    type Answer = Part;

    fn advance(&mut self, turn: Turn) -> Result<Part, Unfinished> {
        let (Task { words, wanted, budget, rejected, .. }, until) =
            (self.task, self.fuel + turn.fuel);
        let letters = words.0.constructors();
        while self.fuel < until {
            match &mut self.stage {
                Stage::Unasked if is_regular(self.query) => {
                    self.stage = Stage::Building(
                        LanguageRace::new((self.query, letters), wanted, Side::BOTH, budget).into(),
                    );
                }
                // It leaves the race as one whose automaton is too large does.
                Stage::Unasked | Stage::Out => return Err(Unfinished::TooManyStates),
                Stage::Building(race) => {
                    let before = race.usage().fuel;
                    let outcome = race.turn();
                    self.fuel += (race.usage().fuel - before).max(1);
                    let language = match outcome {
                        Err(Unfinished::TurnOver) if race.usage().bytes <= turn.memory => continue,
                        outcome => outcome?,
                    };
                    let language = if rejected { language.complement() } else { language };
                    let (transitions, counts) =
                        (language.dfa().transitions[..].into(), Counts::new(&language));
                    self.stage = Stage::Counting(Built { language, transitions, counts }.into());
                }
                Stage::Counting(built) if built.counts.length() < self.length => {
                    let before = built.counts.steps;
                    built.counts.lengthen();
                    self.fuel += built.counts.steps - before;
                    budget.check(0)?;
                    if built.counts.bytes() > turn.memory {
                        break;
                    }
                }
                Stage::Counting(built) => {
                    let Built { language, transitions, counts } = &**built;
                    let shape = Shape { letters: letters.len() as u32, length: self.length };
                    let (accepting, is_backwards) =
                        (language.dfa().accepting.clone(), language.side() == Side::Right);
                    let set = WordSet::of_automaton(
                        shape,
                        transitions.clone(),
                        accepting,
                        is_backwards,
                        budget,
                    );
                    return Ok(Part::Set { set, count: counts.count().clone() });
                }
            }
        }
        Err(Unfinished::TurnOver)
    }

    fn usage(&self) -> Usage {
        let bytes = match &self.stage {
            Stage::Unasked | Stage::Out => 0,
            Stage::Building(race) => race.usage().bytes,
            Stage::Counting(built) => {
                2 * size_of_val(&built.transitions[..]) + built.counts.bytes()
            }
        };
        Usage { fuel: self.fuel, bytes }
    }

    fn retire(&mut self) {
        self.stage = Stage::Out;
    }
}
