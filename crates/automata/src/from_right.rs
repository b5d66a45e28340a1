//! The automaton that reads from the right.
//!
//! Two words are one state if no longer word that ends in them can tell them apart. Here a rule only
//! ever asks for `odd` of the rest, so there are two:
//!
//! ```text
//! odd []        -> false           odd gives false:  [], [false], [true, true], ...
//! odd (x :: xs) -> x /= odd xs     odd gives true:   [true], ...
//! ```
//!
//! Each state has one word that stands for it, starting with `[]`. Its successors are found by putting
//! each letter in front of that word, and running the program.
//!
//! Which observations the rules make is only learnt on the way, so the search is repeated in
//! *passes*. A pass that learns no new one has told the states apart by all that any longer word can
//! find out, and so is exact.

use consfree_base::{Limit, Numbering, Unfinished, deep};
use consfree_program::ValueId;
use rustc_hash::FxHashMap;

use crate::construction::Construction;
use crate::dfa::{Dfa, MAX_STATES};
use crate::evaluate::WordEvaluator;
use crate::observations::{Observation, ObservationId};
use crate::tables::{Tables, WordId};

/// The outcome of an observation: one of these, or else the number of a set of results.
type Observed = u32;
const FAILS: Observed = u32::MAX;
const HOLDS: Observed = u32::MAX - 1;

/// Whether a word is accepted, and the outcome of each recorded observation.
type WordState = (bool, Vec<Observed>);

pub(crate) struct FromRight<'q> {
    evaluator: WordEvaluator<'q>,
    wanted: ValueId,
    /// By word and observation, as far as they are known.
    outcomes: Vec<Vec<Option<Observed>>>,
    outcome_count: usize,
    result_sets: Numbering<Vec<ValueId>>,
    pass: Option<Pass>,
}

struct Pass {
    /// How many observations were recorded when it began.
    known: usize,
    dfa: Dfa,
    /// By state: a word that has it, and whether that is accepted.
    words: Vec<(WordId, bool)>,
    ids: FxHashMap<WordState, u32>,
    /// The state at which it ends early. A pass that has learnt something must be repeated, but it
    /// first goes on for as long again, to learn more and keep the passes few.
    last_state: usize,
}

impl<'q> Construction<'q> for FromRight<'q> {
    fn advance(&mut self) -> Result<Option<Dfa>, Unfinished> {
        let mut pass = self.pass.take().map_or_else(|| self.begin(), Ok)?;
        self.add_transition(&mut pass)?;
        let tables = &mut self.evaluator.tables;
        let state_bytes = 4 * (pass.known + pass.dfa.letters) + 96;
        tables.other_bytes = 8 * self.outcome_count + pass.words.len() * state_bytes;

        let has_learnt = tables.are_stale || tables.observations.recorded.len() > pass.known;
        if has_learnt {
            pass.last_state = pass.last_state.min(2 * pass.dfa.states() + 8);
        } else if pass.words.len() > MAX_STATES {
            return Err(Unfinished::TooManyStates);
        }
        if pass.dfa.states() < pass.words.len().min(pass.last_state) {
            self.pass = Some(pass);
        } else if !has_learnt {
            return Ok(Some(pass.dfa));
        } else if tables.are_stale {
            tables.start_again();
            (self.outcomes, self.outcome_count) = (Vec::new(), 0);
        }
        Ok(None)
    }

    fn tables(&mut self) -> &mut Tables<'q> {
        &mut self.evaluator.tables
    }
}

impl<'q> FromRight<'q> {
    pub fn new(tables: Tables<'q>, wanted: ValueId) -> Self {
        let (outcomes, outcome_count, result_sets, pass) = Default::default();
        let evaluator = WordEvaluator::new(tables);
        Self { evaluator, wanted, outcomes, outcome_count, result_sets, pass }
    }

    fn begin(&mut self) -> Result<Pass, Limit> {
        let known = self.evaluator.tables.observations.recorded.len();
        let first = self.state(WordId::EMPTY)?;
        Ok(Pass {
            known,
            dfa: Dfa::new(self.evaluator.tables.letters.len()),
            words: vec![(WordId::EMPTY, first.0)],
            ids: FxHashMap::from_iter([(first, 0)]),
            last_state: usize::MAX,
        })
    }

    /// A state counts as one of the automaton's once its row is whole.
    fn add_transition(&mut self, Pass { dfa, words, ids, .. }: &mut Pass) -> Result<(), Limit> {
        let (word, accepts) = words[dfa.states()];
        let tables = &mut self.evaluator.tables;
        if let Some(&letter) =
            tables.letters.get(dfa.transitions.len() - dfa.states() * dfa.letters)
        {
            let longer = tables.prepend(letter, word);
            dfa.transitions.push(*ids.entry(self.state(longer)?).or_insert_with_key(|state| {
                words.push((longer, state.0));
                words.len() as u32 - 1
            }));
        }
        if dfa.transitions.len() == (dfa.states() + 1) * dfa.letters {
            dfa.accepting.push(accepts);
        }
        Ok(())
    }

    fn state(&mut self, word: WordId) -> Result<WordState, Limit> {
        let goal = self.evaluator.tables.goal();
        let accepts = self.evaluator.answer(word, goal)?.contains(&self.wanted);
        let mut outcomes = Vec::new();
        while let Some(&id) = self.evaluator.tables.observations.recorded.get(outcomes.len()) {
            outcomes.push(self.observe(word, id)?);
        }
        Ok((accepts, outcomes))
    }

    fn observe(&mut self, word: WordId, id: ObservationId) -> Result<Observed, Limit> {
        if let Some(&Some(known)) =
            self.outcomes.get(word.index()).and_then(|it| it.get(id.index()))
        {
            return Ok(known);
        }
        let tables = &mut self.evaluator.tables;
        tables.step()?;
        let outcome = match tables.observations.get(id) {
            Observation::Anything => HOLDS,
            Observation::IsEmpty if word == WordId::EMPTY => HOLDS,
            Observation::IsEmpty => FAILS,
            Observation::Ask(question) => {
                self.result_sets.number(self.evaluator.answer(word, question)?)
            }
            Observation::Pass(step, next) => match tables.rest(word) {
                Some(rest) if step.is_none_or(|letter| letter == tables.first(word)) => {
                    deep(|| self.observe(rest, next))?
                }
                _ => FAILS,
            },
        };
        self.outcomes.resize_with(self.outcomes.len().max(word.index() + 1), Vec::new);
        let known = &mut self.outcomes[word.index()];
        self.outcome_count += (id.index() + 1).saturating_sub(known.len());
        known.resize(known.len().max(id.index() + 1), None);
        known[id.index()] = Some(outcome);
        Ok(outcome)
    }
}
