//! Many words for one entry, which is typed and lowered only once.

use consfree_program::{self as typed, Datum, EntryArguments};
use self_cell::self_cell;

use crate::diagnostics::Error;
use crate::engine::{Evaluator, Journal, Options, require_engine};
use crate::load::Program;
use crate::run::Outcome;
use crate::terms::{Alphabet, Query, entry_query};

self_cell!(
    struct Prepared<'p> {
        owner: typed::Query<'p>,
        #[covariant]
        dependent: Evaluator,
    }
);

/// Runs one word after another. The limits of its options are for each word.
#[derive(derive_more::Debug)]
#[debug("Runner({entry:?})")]
#[non_exhaustive]
pub struct Runner<'p> {
    program: &'p Program,
    entry: String,
    options: Options,
    prepared: Prepared<'p>,
    alphabet: Alphabet,
    truth: Option<Datum>,
}

impl Program {
    /// Gets ready to give many words to the symbol `entry`.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Options, Program};
    ///
    /// let program = Program::parse("start w -> or w")?;
    /// let runner = program.runner("start", &Options::default())?;
    /// assert_eq!(runner.run("010")?.accepted(), Some(true));
    /// assert_eq!(runner.run("00")?.results, ["false"]);
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn runner(&self, entry: &str, options: &Options) -> Result<Runner<'_>, Error> {
        let query = entry_query(self, entry, EntryArguments::Word)?;
        require_engine(self, &query, options)?;
        let (alphabet, truth) = (Alphabet::of(&query), query.result_value("true").ok());
        let prepared = Prepared::new(query, |query| Evaluator::new(query, options));
        let (entry, options) = (entry.to_owned(), options.clone());
        Ok(Runner { program: self, entry, options, prepared, alphabet, truth })
    }
}

impl Runner<'_> {
    /// As [`Program::run`] on [`Query::word`].
    pub fn run(&self, word: &str) -> Result<Outcome, Error> {
        self.run_until(word, false)
    }

    /// As [`Program::run_any`].
    pub fn run_any(&self, word: &str) -> Result<Outcome, Error> {
        self.run_until(word, true)
    }

    fn run_until(&self, word: &str, ends_at_true: bool) -> Result<Outcome, Error> {
        let Self { program, options, truth, .. } = self;
        let query = Query::word(word).with_entry(&self.entry);
        // A foreign letter changes the rules, and statistics are gathered by a plan of their own.
        if query.has_foreign_letters(program) || Journal::new(program, options).is_some() {
            return program.run_until(&query, ends_at_true, options);
        }
        let (evaluator, input) =
            (self.prepared.borrow_dependent(), query.input(program, &self.alphabet)?);
        Ok(Outcome::of(
            program,
            evaluator,
            input,
            (truth.as_ref(), ends_at_true),
            &options.budget(),
            None,
        ))
    }
}
