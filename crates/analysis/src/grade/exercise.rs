//! The model answer, analysed once for all submissions.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use consfree_automata::Language as Regular;
use consfree_base::{Budget, Unfinished};
use consfree_diagrams::WordSet;
use consfree_host::files;
use consfree_syntax::{self as syntax, Code, Span};
use num_bigint::BigUint;

use super::cases::WordCase;
use super::entry::Entry;
use super::hints::on_limit;
use crate::diagnostics::{Diagnostic, Error, placeless};
use crate::engine::{Options, Stop};
use crate::load::{Program, Reading, has_suffix};
use crate::suite::{DEFAULT_TIMEOUT, Rubric, Suite};
use crate::terms::{Query, START};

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
    pub rubric: Rubric,
    /// The shortest word first.
    pub cases: Vec<WordCase>,
    /// What it was read from, as [`files::identity`] names them. The model answer's own is the first.
    pub files: Vec<PathBuf>,
    /// How submissions are read.
    pub reading: Reading,
    /// The accepted words of each length of the rubric, and how many they are.
    pub sets: Vec<(WordSet, BigUint)>,
    /// Why the longest sets are missing.
    pub stop: Option<Stop>,
    /// `None` if the model answer is not known to be regular.
    pub automaton: Option<Result<Regular, Stop>>,
    warnings: Vec<Diagnostic>,
}

impl Exercise {
    /// Reads a model answer in any notation, or a suite whose program it is, and finds the words that it
    /// accepts. The default time for that is 30 seconds. If a limit comes first, submissions are compared
    /// as far as it got, and those that agree so far are unknown.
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
        let options =
            &Options { timeout: options.timeout.or(Some(DEFAULT_TIMEOUT)), ..options.clone() };
        let mut reference = match reference.as_ref() {
            path if has_suffix(path, ".toml") => Reference::of_suite(path, chosen, options)?,
            path => {
                let model = Entry::new(Program::load_with(path, &chosen.reading)?, START)?;
                Reference::new(model, Rubric::default(), chosen)?
            }
        };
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
        self.0.lengths()
    }

    /// The score of a correct submission.
    pub fn points(&self) -> f64 {
        self.0.rubric.points
    }

    /// The model answer's warnings that can change its language, and any limit that it reached.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }
}

impl Reference {
    fn new(model: Entry, mut rubric: Rubric, chosen: &GradeOptions) -> Result<Self, Error> {
        if model.letters.names().is_empty() {
            let message = "this model answer has no letters, so there are no words to compare";
            let error = syntax::Diagnostic::error(Code::Usage, Span::default(), message);
            return Err(model.program.error(error.hint("name them with `Reading::alphabet`")));
        }
        rubric.max_length = chosen.max_length.unwrap_or(rubric.max_length);
        if rubric.max_length < rubric.min_length {
            let message = format!(
                "the suite's `min_length` is above the greatest length, {}",
                rubric.max_length
            );
            return Err(placeless(Code::Usage, message, None));
        }
        Ok(Self {
            reading: Reading { alphabet: model.letters.names().to_vec(), ..chosen.reading.clone() },
            files: model
                .program
                .files()
                .filter_map(|it| files::identity(it.path()?).ok())
                .collect(),
            warnings: model.program.warnings_for(&Query::word("").with_entry(&model.name)),
            model,
            rubric,
            cases: Vec::new(),
            sets: Vec::new(),
            stop: None,
            automaton: None,
        })
    }

    /// A case that the model answer fails is refused, as it would make right submissions wrong.
    fn of_suite(path: &Path, chosen: &GradeOptions, options: &Options) -> Result<Self, Error> {
        let mut suite = Suite::load(path, &chosen.reading, &mut Vec::new())?;
        let model = Entry::new(suite.program.clone()?, &suite.entry)?;
        let mut reference = Self::new(model, std::mem::take(&mut suite.rubric), chosen)?;
        reference.reading.empty_stack = suite.is_by_empty_stack;
        reference.files.extend(files::identity(path));
        let budget = &options.budget();
        for written in &suite.cases {
            let located = |error| suite.error_at(written.span, &error);
            let Some(case) = WordCase::new(written, &reference.model).map_err(located)? else {
                continue;
            };
            if let Ok(Some(failure)) = case.on_program(&reference.model, options, budget) {
                let message = format!("the model answer fails this case: {}", failure.in_words());
                return Err(located(placeless(Code::Suite, message, None)));
            }
            reference.cases.push(case);
        }
        reference.cases.sort_by_key(WordCase::length);
        Ok(reference)
    }

    pub fn lengths(&self) -> RangeInclusive<usize> {
        self.rubric.min_length..=self.rubric.max_length
    }

    fn find_sets(&mut self, options: &Options) -> Result<(), Error> {
        let (budget, mut bytes) = (&options.budget(), 0);
        let language = self.model.language(self.lengths(), options, budget)?;
        let kept = language.sets().try_for_each(|set| {
            let set = set?;
            bytes += set.bytes();
            let count = budget.check(bytes).and_then(|()| set.count());
            self.sets.push((set, count.map_err(|limit| Stop::within(budget, limit))?));
            Ok(())
        });
        self.stop = kept.err();
        let length = self.rubric.min_length + self.sets.len();
        let work = format!("the model answer's language, from length {length} on,");
        self.warnings.extend(self.stop.iter().map(|stop| on_limit(stop, &work)));
        Ok(())
    }

    fn find_automaton(&mut self, budget: &Budget) {
        let found = self.model.automaton(budget);
        if let Err(why) = found {
            self.warnings
                .push(on_limit(&Stop::within(budget, why), "the model answer's automaton"));
        }
        self.automaton = match found {
            // No option raises this limit, so all submissions are compared up to a length.
            Err(Unfinished::TooManyStates) => None,
            found => found.map_err(|why| Stop::within(budget, why)).transpose(),
        };
    }
}
