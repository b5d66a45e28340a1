//! The model answer, analysed once for all submissions.

use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::Arc;

use consfree_automata::Language as Regular;
use consfree_base::{Budget, Unfinished};
use consfree_diagrams::WordSet;
use consfree_syntax::{self as syntax, Code, Span};
use num_bigint::BigUint;

use super::entry::Entry;
use crate::diagnostics::{Diagnostic, Error};
use crate::engine::{Options, Stop};
use crate::load::{Program, Reading};
use crate::suite::DEFAULT_TIMEOUT;
use crate::terms::{Query, START};

const DEFAULT_MAX_LENGTH: usize = 20;

/// What [`Exercise::load`] takes besides the file. Start from `GradeOptions::default()`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct GradeOptions {
    /// The longest words to compare, in place of a suite's `max_length` or the default of 20.
    pub max_length: Option<usize>,
    /// More letters for the model answer, and how all pushdown automata accept.
    pub reading: Reading,
}

/// A model answer, and the rules by which submissions are marked against it. Its clones share it.
#[derive(Clone, derive_more::Debug)]
#[debug("Exercise({:?})", self.model().name())]
#[non_exhaustive]
pub struct Exercise(pub(super) Arc<Reference>);

pub(super) struct Reference {
    pub model: Entry,
    pub lengths: RangeInclusive<usize>,
    /// How submissions are read.
    pub reading: Reading,
    /// The accepted words of each of those lengths, and how many they are.
    pub sets: Vec<(WordSet, BigUint)>,
    /// Why the longest sets are missing.
    pub stop: Option<Stop>,
    /// `None` if the model answer is not known to be regular.
    pub automaton: Option<Result<Regular, Stop>>,
    warnings: Vec<Diagnostic>,
}

impl Exercise {
    /// Reads a model answer in any notation, and finds the words that it accepts. The default time
    /// for that is 30 seconds. If a limit comes first, submissions are compared as far as it got, and
    /// those that agree so far are unknown.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Exercise, GradeOptions, Options, Verdict};
    ///
    /// let (class, options) = (tempfile::tempdir()?, Options::default());
    /// std::fs::write(class.path().join("a.cfg"), "S -> aS | bS | abb")?;
    /// std::fs::write(class.path().join("b.re"), "(a|b)*bb")?;
    ///
    /// let exercise = Exercise::load("re:(a|b)*abb", &GradeOptions::default(), &options)?;
    /// let grades = Vec::from_iter(exercise.grade(&[class.path()], &options));
    /// assert_eq!((grades[0].verdict, grades[0].exact), (Verdict::Correct, true));
    /// assert_eq!(grades[1].false_accept.as_deref(), Some("bb"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn load(
        reference: impl AsRef<Path>,
        chosen: &GradeOptions,
        options: &Options,
    ) -> Result<Self, Error> {
        let model = Entry::new(Program::load_with(reference, &chosen.reading)?, START)?;
        let lengths = 0..=chosen.max_length.unwrap_or(DEFAULT_MAX_LENGTH);
        let empty_stack = chosen.reading.empty_stack;
        if model.letters.names().is_empty() {
            let message = "this model answer has no letters, so the submissions' are unknown";
            let error = syntax::Diagnostic::error(Code::Usage, Span::default(), message);
            return Err(model.program.error(error.hint("name them with `Reading::alphabet`")));
        }
        let mut reference = Reference {
            reading: Reading { alphabet: model.letters.names().to_vec(), empty_stack },
            warnings: model.program.warnings_for(&Query::word("").with_entry(&model.name)),
            model,
            lengths,
            sets: Vec::new(),
            stop: None,
            automaton: None,
        };
        let options =
            &Options { timeout: options.timeout.or(Some(DEFAULT_TIMEOUT)), ..options.clone() };
        reference.find_sets(options)?;
        reference.find_automaton(&options.budget());
        Ok(Self(Arc::new(reference)))
    }

    /// The model answer.
    pub fn model(&self) -> &Program {
        &self.0.model.program
    }

    /// The names of its letters, in order. Bits are `0` and `1`.
    pub fn letters(&self) -> &[String] {
        self.0.model.letters.names()
    }

    /// The lengths that count for [`crate::Grade::agreement`]. Only two regular languages are also
    /// compared on longer words.
    pub fn lengths(&self) -> RangeInclusive<usize> {
        self.0.lengths.clone()
    }

    /// The score of a correct submission.
    pub fn points(&self) -> f64 {
        1.0
    }

    /// The model answer's warnings that can change its language, and any limit that it reached.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }
}

impl Reference {
    fn find_sets(&mut self, options: &Options) -> Result<(), Error> {
        let (budget, mut bytes) = (&options.budget(), 0);
        let language = self.model.language(self.lengths.clone(), options, budget)?;
        let kept = language.sets().try_for_each(|set| {
            let set = set?;
            bytes += set.bytes();
            let count = budget.check(bytes).and_then(|()| set.count());
            self.sets.push((set, count.map_err(|limit| Stop::within(budget, limit))?));
            Ok(())
        });
        self.stop = kept.err();
        let length = self.lengths.start() + self.sets.len();
        let work = format!("the model answer's language, from length {length} on,");
        self.warnings.extend(self.stop.iter().map(|stop| stop.diagnostic_on(&work)));
        Ok(())
    }

    fn find_automaton(&mut self, budget: &Budget) {
        let found = self.model.automaton(budget);
        if let Err(why) = found {
            self.warnings
                .push(Stop::within(budget, why).diagnostic_on("the model answer's automaton"));
        }
        self.automaton = match found {
            // No option raises this limit, so all submissions are compared up to a length.
            Err(Unfinished::TooManyStates) => None,
            found => found.map_err(|why| Stop::within(budget, why)).transpose(),
        };
    }
}
