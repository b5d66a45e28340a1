//! Which inputs a program accepts.

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Mutex;

use consfree_base::{Budget, Limit};
use consfree_datalog::Closures;
use consfree_host::threads::Workers;
use consfree_program::{self as typed, Datum, EntryArguments};
use consfree_syntax::{Code, Span};
use self_cell::self_cell;

use super::blocks::{Blocks, Selection, Totals};
use super::survey::{
    AllAtOnce, ByAutomaton, Cursor, Enumerator, Scan, Shard, Space, Task, Tuples, Words,
};
use crate::diagnostics::{Diagnostic, Error, placeless};
use crate::engine::{Evaluator, Journal, Options, Stop, require_engine};
use crate::load::Program;
use crate::terms::{Alphabet, START, acceptance, entry_query};

/// The greatest size that a survey of data may be asked for.
const MAX_SIZE: usize = 10_000;

/// Which inputs to ask about. Start from [`Survey::words`] or [`Survey::data`].
///
/// ```
/// # use consfree_analysis as consfree;
/// use consfree::{Options, Program, Selection, Survey};
///
/// let program = Program::parse("start (x :: xs) -> x")?;
/// let mut survey = Survey::words(100..=100);
/// survey.rejected = true;
/// survey.selection = Selection::Sample { size: 3, seed: 7 };
/// let language = program.accepts(&survey, &Options::default())?;
/// assert_eq!(language.inputs().flatten().filter(|word| word.starts_with('0')).count(), 3);
/// # Ok::<(), consfree::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Survey {
    /// The symbol that each input is given to; `start` by default.
    pub entry: String,
    /// The result that counts as acceptance, in `.cf` syntax; `true` by default.
    pub result: Option<String>,
    /// The part of the inputs to take.
    pub shard: Shard,
    /// Whether to list and count the inputs that are not accepted, in place of those that are.
    pub rejected: bool,
    /// Which of them to list.
    pub selection: Selection,
    pub(crate) lengths: RangeInclusive<usize>,
    pub(crate) arguments: EntryArguments,
}

impl Survey {
    /// Every word with one of these lengths: of the entry's letters, or else of bits.
    pub fn words(lengths: RangeInclusive<usize>) -> Self {
        Self {
            entry: START.to_owned(),
            result: None,
            shard: Shard::WHOLE,
            rejected: false,
            selection: Selection::All,
            lengths,
            arguments: EntryArguments::Word,
        }
    }

    /// Every tuple of the entry's arguments whose constructors number one of these sizes.
    pub fn data(sizes: RangeInclusive<usize>) -> Self {
        Self { arguments: EntryArguments::Data, ..Self::words(sizes) }
    }
}

/// What is made of a query before any input is decided.
struct Tools<'q> {
    evaluator: Evaluator<'q>,
    /// `None` in a survey of words.
    tuples: Option<Result<Tuples<'q>, Limit>>,
}

self_cell!(
    struct Prepared<'p> {
        owner: typed::Query<'p>,
        #[covariant]
        dependent: Tools,
    }
);

/// The accepted inputs of a survey. None is decided until they are read, but the time that
/// [`Options::timeout`] gives runs from the start.
#[non_exhaustive]
pub struct Language<'p> {
    pub(crate) program: &'p Program,
    query: Prepared<'p>,
    /// A survey of data makes no use of them.
    pub(crate) words: Words,
    wanted: Datum,
    pub(crate) survey: Survey,
    options: Options,
    budget: Budget,
    workers: Workers,
}

impl Program {
    /// The inputs of `survey` that the program accepts.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Options, Program, Survey};
    ///
    /// let program = Program::parse("start (x :: xs) -> x")?;
    /// let language = program.accepts(&Survey::words(1..=2), &Options::default())?;
    /// assert_eq!(language.inputs().collect::<Result<Vec<_>, _>>().unwrap(), ["1", "10", "11"]);
    /// assert_eq!(language.count().by_length[1].count, 2);
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn accepts(&self, survey: &Survey, options: &Options) -> Result<Language<'_>, Error> {
        self.accepts_within(survey, options, options.budget())
    }

    /// The same, as part of a job whose time runs already.
    pub(crate) fn accepts_within(
        &self,
        survey: &Survey,
        options: &Options,
        budget: Budget,
    ) -> Result<Language<'_>, Error> {
        let query = entry_query(self, &survey.entry, survey.arguments)?;
        let wanted = acceptance(self, &query, survey.result.as_deref())?;
        require_engine(self, &query, options)?;
        let max_size = (survey.arguments == EntryArguments::Data).then(|| *survey.lengths.end());
        if let Some(size) = max_size.filter(|&size| size > MAX_SIZE) {
            let message = format!("{size} is past the limit of {MAX_SIZE} on a size");
            return Err(placeless(Code::TooLarge, message, None));
        }
        let alphabet = if max_size.is_none() { Alphabet::of(&query) } else { Alphabet::bits() };
        let query = Prepared::new(query, |query| Tools {
            evaluator: Evaluator::new(query, options),
            tuples: max_size.map(|size| Tuples::new(query, size, &budget)),
        });
        Ok(Language {
            program: self,
            query,
            words: Words(alphabet),
            wanted,
            survey: survey.clone(),
            options: options.clone(),
            budget,
            workers: Workers::new(options.jobs),
        })
    }
}

impl Language<'_> {
    /// The warnings that can change the answer.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        self.program.located(self.query.borrow_owner().warnings())
    }

    /// Whether the entry takes any argument. If not, its one input has size 0.
    pub fn has_arguments(&self) -> bool {
        self.query.borrow_owner().parameter_types().count() > 0
    }

    /// The names of the entry's letters, in the order of their declaration; `None` in a survey of
    /// bits or of data.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Options, Program, Survey};
    ///
    /// let program = Program::parse("data letter = c | a | b\nstart [a, x] -> true")?;
    /// let language = program.accepts(&Survey::words(1..=2), &Options::default())?;
    /// assert_eq!(language.letters().unwrap(), ["c", "a", "b"]);
    /// assert_eq!(Vec::from_iter(language.inputs().flatten()), ["ac", "aa", "ab"]);
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn letters(&self) -> Option<&[String]> {
        let Words(alphabet) = &self.words;
        (!alphabet.is_bits()).then(|| alphabet.spelling.names())
    }

    /// The inputs: shortest first, and then in the order of their letters. A stop comes last.
    pub fn inputs(&self) -> impl Iterator<Item = Result<String, Stop>> {
        let mut blocks = Some(self.blocks());
        let batches = std::iter::from_fn(move || match blocks.as_mut()?.next() {
            Some(block) => Some((Some(block), None)),
            None => Some((None, blocks.take()?.totals().stop)),
        });
        batches.flat_map(|(block, stop)| {
            block.into_iter().flat_map(|block| block.into_inputs()).map(Ok).chain(stop.map(Err))
        })
    }

    /// How many there are.
    pub fn count(&self) -> Totals {
        let mut blocks = self.blocks();
        blocks.lists = false;
        blocks.by_ref().for_each(drop);
        blocks.totals()
    }

    /// The inputs in batches, for a reader who wants the totals too.
    pub fn blocks(&self) -> Blocks<'_> {
        let Survey { rejected, selection, .. } = self.survey;
        let scan = self.scan(&self.words, rejected, matches!(selection, Selection::First(_)));
        Blocks::new(scan, selection, self.early_stop())
    }

    /// The same survey of another program on other lengths, in the time that is left.
    pub(crate) fn like<'o>(
        &self,
        program: &'o Program,
        lengths: RangeInclusive<usize>,
    ) -> Result<Language<'o>, Error> {
        program.accepts_within(
            &Survey { lengths, ..self.survey.clone() },
            &self.options,
            self.budget.clone(),
        )
    }

    /// The limit that kept the inputs from being numbered.
    pub(crate) fn early_stop(&self) -> Option<Stop> {
        let limit = self.query.borrow_dependent().tuples.as_ref()?.as_ref().err()?;
        Some(Stop::within(&self.budget, *limit))
    }

    /// Where the entry is declared.
    pub(crate) fn entry_span(&self) -> Span {
        self.query.borrow_owner().goal().span
    }

    /// `words` must be of its own letters, but may have them in another order. The scan must not be
    /// advanced after an early stop.
    pub(crate) fn scan<'l>(&'l self, words: &'l Words, rejected: bool, is_eager: bool) -> Scan<'l> {
        let Self { wanted, options, workers, budget, survey, .. } = self;
        let Tools { evaluator, tuples } = self.query.borrow_dependent();
        let space: &dyn Space = if let Some(Ok(tuples)) = tuples { tuples } else { words };
        let task = Task { space, words, shard: survey.shard, wanted, rejected, is_eager, budget };
        let plan = evaluator.plan().filter(|_| tuples.is_none() && words.0.size() > 0);
        let all_at_once = plan.map(|plan| AllAtOnce::new(plan, task));
        let journal = Journal::new(self.program, options);
        let (stats, listener) = (journal.is_some().then(Mutex::default), &options.listener);
        let cursor = Cursor::default();
        let enumerator = Enumerator { task, evaluator, stats, workers, listener, cursor };
        // An automaton holds closures by graph, and has no cheap way to leave out other shards' words.
        let may_be_automaton = options.closures != Closures::Name && survey.shard == Shard::WHOLE;
        let by_automaton =
            may_be_automaton.then(|| ByAutomaton::new(self.query.borrow_owner(), task));
        Scan::new(
            enumerator,
            all_at_once,
            by_automaton,
            options.method,
            survey.lengths.clone(),
            journal,
        )
    }
}

impl fmt::Debug for Language<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Language").field(&self.program.name()).field(&self.survey).finish()
    }
}
