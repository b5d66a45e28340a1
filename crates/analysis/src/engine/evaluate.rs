//! One query on any of the three engines.

use std::ops::Range;
use std::sync::Mutex;

use consfree_base::{Budget, Limit};
use consfree_datalog::exhaustive::{self, Exhaustive};
use consfree_datalog::{Decider, Inputs, Plan, Question, Stats};
use consfree_program::{self as typed, Datum, Input, ValueId, Values};
use consfree_reducer::{Bounds, Effort, reduce};
use consfree_syntax::{Code, Diagnostic, quote_name};

use super::options::{Engine, Options};
use super::stop::Stop;
use crate::diagnostics::Error;
use crate::load::Program;

/// A query that is ready for any input.
pub(crate) enum Evaluator<'q> {
    Demand(Box<Plan<'q>>),
    Exhaustive(&'q typed::Query<'q>),
    Reducer(&'q typed::Query<'q>, Bounds),
}

/// The results of one run, in the store that holds them.
pub(crate) struct Found<'a> {
    pub values: &'a Values,
    pub results: Vec<ValueId>,
    pub stop: Option<Stop>,
    /// Whether these are all. They need not be even without a stop, if one was wanted.
    pub is_complete: bool,
    /// The work that it took. Only the demand engine counts it.
    pub fuel: u64,
}

impl<'a> Found<'a> {
    /// For a run that went on until it had all results, or was stopped.
    pub fn new(values: &'a Values, results: Vec<ValueId>, stop: Option<Stop>) -> Self {
        Self { values, results, is_complete: stop.is_none(), stop, fuel: 0 }
    }
}

impl<'q> Evaluator<'q> {
    /// The caller has made sure of [`require_engine`].
    pub fn new(query: &'q typed::Query<'q>, options: &Options) -> Self {
        match options.engine {
            Engine::Demand => {
                Self::Demand(Plan::new(query, options.closures, options.optimise).into())
            }
            Engine::Exhaustive => Self::Exhaustive(query),
            Engine::Reducer => Self::Reducer(query, options.reducer_bounds()),
        }
    }

    /// Only the demand engine has one, and so a symbolic method.
    pub fn plan(&self) -> Option<&Plan<'q>> {
        if let Self::Demand(plan) = self { Some(plan) } else { None }
    }

    /// Runs one input, and adds its work to `stats`. It may end as soon as it has `wanted`.
    pub fn solve<T>(
        &self,
        mut input: Input,
        wanted: Option<&Datum>,
        budget: &Budget,
        stats: Option<&Mutex<Stats>>,
        read: impl FnOnce(Found) -> T,
    ) -> T {
        let count = |own: &dyn Fn() -> Stats| {
            if let Some(mut all) = stats.and_then(|stats| stats.lock().ok()) {
                all.add(&own());
            }
        };
        let stop = |limit: Option<Limit>| limit.map(|limit| Stop::within(budget, limit));
        match *self {
            Self::Demand(ref plan) => {
                let solution = match wanted {
                    Some(wanted) => plan.seek(input, wanted, budget),
                    None => plan.solve(input, budget),
                };
                count(&|| solution.stats());
                let found = Found::new(
                    solution.values(),
                    solution.results().collect(),
                    stop(solution.stop),
                );
                read(Found { is_complete: solution.is_complete(), fuel: solution.fuel(), ..found })
            }
            Self::Exhaustive(query) => match Exhaustive::new(query, input, false, budget) {
                Ok(noted) => {
                    let table = noted.confirm(budget);
                    count(&|| table.stats());
                    read(Found::new(table.values(), table.results(), stop(table.stop())))
                }
                Err(refusal) => {
                    let stop = Stop::refusing(budget, refusal);
                    read(Found::new(&Values::default(), Vec::new(), Some(stop)))
                }
            },
            Self::Reducer(query, bounds) => {
                let wanted = wanted.map(|datum| datum.intern(&mut input.values));
                let reduction = reduce(query, input, wanted, bounds, budget);
                let Effort { symbols, rounds, peak_bytes } = reduction.effort;
                let work = Stats { symbols, rounds, peak_bytes, ..Stats::default() };
                count(&|| work.clone());
                read(Found::new(&reduction.values, reduction.results, stop(reduction.stop)))
            }
        }
    }

    /// Tells `verdict` of each input in `range` whether `wanted` is among its results.
    /// Returns the fuel that it took, which only the demand engine counts.
    pub fn decide(
        &self,
        question: Question,
        inputs: &mut dyn Inputs,
        range: Range<u64>,
        verdict: &mut dyn FnMut(u64, bool),
    ) -> Result<u64, Stop> {
        let Question { wanted, budget, stats } = question;
        let stopped = |limit| Stop::within(budget, limit);
        if let Self::Demand(plan) = self {
            return Decider { plan, question }.decide(inputs, range, verdict).map_err(stopped);
        }
        for index in range {
            budget.check(0).map_err(stopped)?;
            let mut input = inputs.alone(index);
            // Both engines only add to the input's store, so this id stays valid.
            let id = wanted.intern(&mut input.values);
            let (accepts, stop) = self.solve(input, Some(wanted), budget, stats, |found| {
                (found.results.contains(&id), found.stop)
            });
            match stop {
                Some(stop) if !accepts => return Err(stop),
                _ => verdict(index, accepts),
            }
        }
        Ok(0)
    }
}

/// Refuses Algorithm 1 what it does not cover: the program, or the copies that the query adds.
pub(crate) fn require_engine(
    program: &Program,
    query: &typed::Query,
    options: &Options,
) -> Result<(), Error> {
    if options.engine != Engine::Exhaustive {
        return Ok(());
    }
    let Some(witness) =
        typed::classify(&program.checked).not_unary.or_else(|| exhaustive::not_unary(query))
    else {
        return Ok(());
    };
    let (variable, ty) = (quote_name(&witness.variable), &witness.ty);
    let message =
        format!("the exhaustive engine needs unary variables, but {variable} has type `{ty}`");
    let error = Diagnostic::error(Code::Unsupported, witness.span, message);
    Err(program.error(
        error.hint("Algorithm 1 does not cover this program; the default engine, `demand`, does"),
    ))
}
