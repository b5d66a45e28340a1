//! A suite's word cases, on programs other than its own.
//!
//! A word is kept as the names of its letters, as each submission numbers and spells its own.

use consfree_base::Budget;
use consfree_base::wording::{TEXT_LENGTH, shortened};
use consfree_program::EntryArguments;

use super::entry::Entry;
use crate::diagnostics::Error;
use crate::engine::{Evaluator, Options, Stop};
use crate::run::Outcome;
use crate::suite::{Case, Expectation};
use crate::terms::{Alphabet, Spelling, entry_query, result_value};

pub(super) struct WordCase {
    pub name: String,
    letters: Vec<String>,
    /// `None` for the exercise's own entry.
    entry: Option<String>,
    should_accept: bool,
    /// All results in order, if the case lists them and the model answer is a program of rules.
    results: Option<Vec<String>>,
}

/// How a submission fails a case.
pub(super) enum Failure {
    Accepts,
    Rejects,
    /// Its verdict on the word is right, but not its results. This says so in words.
    Results(String),
}

impl WordCase {
    /// `None` if the case is about no word.
    pub fn new(case: &Case, model: &Entry) -> Result<Option<Self>, Error> {
        let (query, listed) = match &case.expectation {
            Expectation::Verdict(query, _) => (query, None),
            Expectation::Results(query, listed) => (query, Some(listed)),
            Expectation::Check(..) | Expectation::Language(..) | Expectation::Grade => {
                return Ok(None);
            }
        };
        let Some(entry) = query.entry() else { return Ok(None) };
        let scope = &query.scope(&model.program)?;
        let (typed, _) = query.prepare(scope)?;
        let printed = |text: &String| Ok(result_value(scope, &typed, text)?.print(&scope.checked));
        let results = listed.map(|it| it.iter().map(printed).collect::<Result<Vec<_>, Error>>());
        let results = results.transpose()?.map(consfree_base::distinct);
        Ok(Some(Self {
            name: case.name.clone(),
            letters: query.letters(&Alphabet::of(&typed))?,
            entry: (entry != model.name).then(|| entry.to_owned()),
            should_accept: matches!(case.expectation, Expectation::Verdict(_, true))
                || results.iter().flatten().any(|it| it == "true"),
            results: results.filter(|_| model.program.translation.is_none()),
        }))
    }

    pub fn length(&self) -> usize {
        self.letters.len()
    }

    pub fn spelt(&self, model: &Spelling) -> String {
        model.spell_with_others(self.letters.iter())
    }

    /// For a submission that only accepts or rejects, such as an automaton. `accepts` is given the
    /// word in its `letters`. A word with any other letter is rejected.
    pub fn on_acceptor(
        &self,
        letters: &Spelling,
        accepts: impl FnOnce(&[u32]) -> Result<bool, Stop>,
    ) -> Result<Option<Failure>, Stop> {
        if self.entry.is_some() {
            return Ok(None);
        }
        let word = letters.numbers(&self.letters);
        Ok(match word.map_or(Ok(false), |it| accepts(&it))? {
            true if !self.should_accept => Some(Failure::Accepts),
            false if self.should_accept => Some(Failure::Rejects),
            _ => None,
        })
    }

    pub fn on_program(
        &self,
        Entry { program, name, .. }: &Entry,
        options: &Options,
        budget: &Budget,
    ) -> Result<Option<Failure>, Stop> {
        // Only a program of rules has results beside `true`, or entries that an exercise can name.
        let expected = self.results.as_ref().filter(|_| program.translation.is_none());
        let name = self.entry.as_ref().filter(|_| expected.is_some()).unwrap_or(name);
        let query = match entry_query(program, name, EntryArguments::Word) {
            Ok(query) => query,
            Err(error) => {
                return Ok(Some(Failure::Results(error.diagnostics()[0].message().into())));
            }
        };
        let (alphabet, truth) = (Alphabet::of(&query), query.result_value("true").ok());
        let run = |word: &[u32]| {
            let (evaluator, goal) =
                (Evaluator::new(&query, options), (truth.as_ref(), expected.is_none()));
            Outcome::of(program, &evaluator, alphabet.input(word), goal, budget, None)
        };
        let verdict = |outcome: &Outcome| outcome.accepted().ok_or_else(|| stop_of(outcome));
        let letters = &alphabet.spelling.composed();
        let Some((expected, word)) = expected.zip(letters.numbers(&self.letters)) else {
            return self.on_acceptor(letters, |word| verdict(&run(word)));
        };
        let outcome = run(&word);
        // What is confirmed stands, even if a limit came.
        if outcome.stop().is_some() && outcome.results.iter().all(|it| expected.contains(it)) {
            return Err(stop_of(&outcome));
        }
        let on_verdict = self.on_acceptor(letters, |_| verdict(&outcome)).unwrap_or(None);
        let on_results = (outcome.results != *expected).then(|| {
            let [found, expected] = [&outcome.results, expected].map(|it| shown(it));
            Failure::Results(format!("it gives {found}, but should give {expected}"))
        });
        Ok(on_verdict.or(on_results))
    }
}

fn stop_of(outcome: &Outcome) -> Stop {
    outcome.stop().expect("only a limit leaves a result open").clone()
}

fn shown(results: &[String]) -> String {
    match results {
        [] => "no result".to_owned(),
        _ => shortened(&results.join(", "), 2 * TEXT_LENGTH),
    }
}

impl Failure {
    pub fn in_words(&self) -> &str {
        match self {
            Self::Accepts => "the word is accepted",
            Self::Rejects => "the word is not accepted",
            Self::Results(message) => message,
        }
    }
}
