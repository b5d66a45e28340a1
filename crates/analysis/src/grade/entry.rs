//! A program as something that accepts words. The model answer is one, and so are most submissions.

use std::ops::RangeInclusive;

use consfree_automata::Language as Regular;
use consfree_base::{Budget, Unfinished};

use crate::check::Family;
use crate::diagnostics::Error;
use crate::engine::Options;
use crate::language::{Language, Recogniser, Survey};
use crate::load::Program;
use crate::terms::Spelling;

/// A symbol that takes a word, and whose results are truth values.
pub(super) struct Entry {
    pub program: Program,
    pub name: String,
    pub letters: Spelling,
}

impl Entry {
    pub fn new(program: Program, name: &str) -> Result<Self, Error> {
        let letters = Recogniser::new(&program, (name, None))?.alphabet.spelling.composed();
        Ok(Self { program, name: name.to_owned(), letters })
    }

    pub fn language(
        &self,
        lengths: RangeInclusive<usize>,
        options: &Options,
        budget: &Budget,
    ) -> Result<Language<'_>, Error> {
        let survey = Survey { entry: self.name.clone(), ..Survey::words(lengths) };
        self.program.accepts_within(&survey, options, budget.clone())
    }

    /// Its automaton, if it is known to be regular.
    pub fn automaton(&self, budget: &Budget) -> Result<Option<Regular>, Unfinished> {
        let recogniser =
            Recogniser::new(&self.program, (&self.name, None)).expect("it was made once before");
        let finding = recogniser.goal().family(budget)?;
        let is_regular = finding.family == Some(Family::Regular);
        is_regular.then(|| recogniser.language(&finding, budget)).transpose()
    }
}
