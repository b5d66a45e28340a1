//! All results of one query.

use std::sync::Mutex;

use consfree_base::{Budget, Limit, distinct};
use consfree_program::{Datum, Input, Values};

use crate::diagnostics::Error;
use crate::engine::{Evaluator, Found, Journal, Options, Standings, Stats, Stop, require_engine};
use crate::load::Program;
use crate::terms::{Query, Store, Value};

/// Even after a stop, results are printed up to this many bytes.
const ALWAYS_PRINTED: usize = 4 << 20;

/// The results of a query. Two outcomes are equal if their results and limits are.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The confirmed results in `.cf` syntax, sorted bytewise.
    pub results: Vec<String>,
    /// The limit that stopped the work, so that there may be more results.
    pub limit: Option<Limit>,
    values: Vec<Value>,
    stop: Option<Stop>,
    stats: Option<Stats>,
    can_accept: bool,
    is_complete: bool,
}

impl PartialEq for Outcome {
    fn eq(&self, other: &Self) -> bool {
        (&self.results, self.limit) == (&other.results, other.limit)
    }
}

impl Eq for Outcome {}

impl Outcome {
    /// Runs one input. `truth` is the value `true`, or `None` if the results have another type. With
    /// `ends_at_true`, the run stops once it has found that value.
    pub(crate) fn of(
        program: &Program,
        evaluator: &Evaluator,
        input: Input,
        (truth, ends_at_true): (Option<&Datum>, bool),
        budget: &Budget,
        stats: Option<&Mutex<consfree_datalog::Stats>>,
    ) -> Self {
        let mut outcome =
            evaluator.solve(input, truth.filter(|_| ends_at_true), budget, stats, |found| {
                Self::new(program, found, truth.is_some(), budget)
            });
        if ends_at_true && outcome.accepted() == Some(true) {
            (outcome.limit, outcome.stop) = (None, None);
        }
        outcome
    }

    /// Values share their parts, so their text can outgrow any budget.
    pub(crate) fn new(program: &Program, found: Found, can_accept: bool, budget: &Budget) -> Self {
        let Found { values, results, mut stop, is_complete, .. } = found;
        let (mut printed, mut bytes) = (Vec::new(), 0);
        for id in distinct(results) {
            let text =
                values.printer(&program.checked, budget.memory().max(ALWAYS_PRINTED)).value(id);
            bytes += text.len() + size_of::<String>();
            if bytes > ALWAYS_PRINTED
                && let Err(limit) = budget.check(bytes)
            {
                stop.get_or_insert(Stop::within(budget, limit));
                break;
            }
            printed.push((text, id));
        }
        printed.sort_unstable();
        let mut kept = Values::default();
        let copies = kept.import(values, printed.iter().map(|&(_, id)| id), |head| head);
        let store = Store::new(program, kept);
        let (results, values) =
            printed.into_iter().map(|(text, id)| (text, store.value(copies[id.index()]))).unzip();
        Self {
            results,
            limit: stop.as_ref().map(Stop::limit),
            is_complete: is_complete && stop.is_none(),
            values,
            stop,
            stats: None,
            can_accept,
        }
    }

    /// Whether `true` is a result; `None` if a limit left that unknown.
    pub fn accepted(&self) -> Option<bool> {
        let confirmed = self.results.iter().any(|result| result == "true");
        (confirmed || self.limit.is_none()).then_some(confirmed)
    }

    /// Whether these are all the results. Only [`Program::run_any`] can lack some without a limit.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// Whether `true` has the type of the results, so that acceptance means anything.
    pub fn can_accept(&self) -> bool {
        self.can_accept
    }

    /// The same results as values, in the same order.
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    /// More on [`Self::limit`].
    pub fn stop(&self) -> Option<&Stop> {
        self.stop.as_ref()
    }

    /// The work that it took, if [`Options::stats`] was set.
    pub fn stats(&self) -> Option<&Stats> {
        self.stats.as_ref()
    }
}

impl Program {
    /// Finds all results of `query`, or those that are confirmed when a limit is reached.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Options, Program, Query};
    ///
    /// let program = Program::parse("rest (x :: xs) -> xs\nrest (x :: xs) -> rest xs")?;
    /// let outcome = program.run(&Query::word("10").with_entry("rest"), &Options::default())?;
    /// assert_eq!(outcome.results, ["[]", "[false]"]);
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn run(&self, query: &Query, options: &Options) -> Result<Outcome, Error> {
        self.run_until(query, false, options)
    }

    /// Like [`Self::run`], but it ends as soon as `true` is a result, and then reports no limit.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Closures, Options, Program, Query};
    ///
    /// // By name, the second rule makes ever larger closures.
    /// let program = Program::parse("go f -> f true\ngo f -> go (\\x -> f x)")?;
    /// let mut options = Options::default();
    /// options.closures = Closures::Name;
    /// let outcome = program.run_any(&Query::term("go id"), &options)?;
    /// assert_eq!((outcome.accepted(), outcome.is_complete()), (Some(true), false));
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn run_any(&self, query: &Query, options: &Options) -> Result<Outcome, Error> {
        self.run_until(query, true, options)
    }

    pub(crate) fn run_until(
        &self,
        query: &Query,
        ends_at_true: bool,
        options: &Options,
    ) -> Result<Outcome, Error> {
        let budget = options.budget();
        let program = &query.scope(self)?;
        let journal = Journal::new(program, options);
        let (query, input) = query.prepare(program)?;
        require_engine(program, &query, options)?;
        let mut evaluator = Evaluator::new(&query, options);
        if let (Evaluator::Demand(plan), Some(journal)) = (&mut evaluator, journal.clone()) {
            plan.observer =
                Some(Box::new(move |it| journal.tell(&Standings::of_run(it.clone(), false))));
        }
        let (stats, truth) =
            (journal.is_some().then(Mutex::default), query.result_value("true").ok());
        let goal = (truth.as_ref(), ends_at_true);
        let mut outcome = Outcome::of(program, &evaluator, input, goal, &budget, stats.as_ref());
        if let Some((mut journal, Ok(stats))) = journal.zip(stats.map(Mutex::into_inner)) {
            journal.finish(&Standings::of_run(stats, outcome.stop.is_none()));
            outcome.stats = journal.into_stats();
        }
        Ok(outcome)
    }
}
