//! One query on any of the three engines.

use std::ops::Range;
use std::sync::Mutex;

use consfree_datalog::exhaustive::{self, Exhaustive, Refusal};
use consfree_datalog::{Decider, Inputs, Plan, Stats};
use consfree_program::{self as typed, Budget, Datum, Input, Stop, ValueId, Values};
use consfree_reducer::{Bounds, reduce};
use consfree_syntax::{Code, Diagnostic, quote_name};

use crate::memory::show_bytes;
use crate::{Engine, Error, Options, Program};

/// Even after a stop, results are printed up to this many bytes.
const ALWAYS_PRINTED: usize = 4 << 20;

/// What ended a run before all its results were known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Options::timeout`].
    Time,
    /// [`Options::max_memory`].
    Memory,
    /// The reducer's bound on depth.
    Depth,
    /// Ctrl-C, on the command line.
    Interrupted,
}

/// The results of a query.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The confirmed results in `.cf` syntax, sorted bytewise.
    pub results: Vec<String>,
    /// Why there may be more results; `None` if these are all.
    pub limit: Option<Limit>,
    /// The size of a table that the exhaustive engine refused, in words.
    pub(crate) refusal: Option<String>,
}

impl Outcome {
    /// Whether `true` is a result; `None` if a limit left that unknown.
    pub fn accepted(&self) -> Option<bool> {
        let confirmed = self.results.iter().any(|result| result == "true");
        (confirmed || self.limit.is_none()).then_some(confirmed)
    }

    pub(crate) fn halt(&self) -> Option<Halt> {
        self.limit.map(|limit| Halt { limit, refusal: self.refusal.clone() })
    }
}

/// A limit that was reached, with what else is known of it.
#[derive(Clone, Debug)]
pub(crate) struct Halt {
    pub limit: Limit,
    refusal: Option<String>,
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        let limit = match stop {
            Stop::Time => Limit::Time,
            Stop::Memory => Limit::Memory,
            Stop::Depth => Limit::Depth,
            Stop::Interrupted => Limit::Interrupted,
        };
        Self { limit, refusal: None }
    }
}

impl From<Refusal> for Halt {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Stopped(stop) => stop.into(),
            Refusal::TooLarge { statements, bytes } => {
                let size = bytes.exact().map_or(String::new(), |bytes| {
                    format!(" and take about {}", show_bytes(bytes as usize))
                });
                let figure =
                    format!("Algorithm 1's table would have {statements} statements{size}");
                Self { limit: Limit::Memory, refusal: Some(figure) }
            }
        }
    }
}

impl Halt {
    /// What happened, and what to do about it.
    pub fn diagnostic(&self, budget: &Budget) -> crate::Diagnostic {
        let memory = format!("the memory limit of {}", show_bytes(budget.memory()));
        let (cause, advice) = match (self.limit, &self.refusal) {
            (_, Some(figure)) => (
                format!("{figure}, which is past {memory}"),
                "the default engine, `demand`, makes only the statements that the query needs",
            ),
            (Limit::Time, _) => (
                "the time limit was reached".to_owned(),
                "raise `--timeout`, or try a smaller input; `run --stats` shows where the work goes",
            ),
            (Limit::Memory, _) => (
                format!("{memory} was reached"),
                "raise `--max-memory`, or try a smaller input; `run --stats` shows where the work goes",
            ),
            (Limit::Depth, _) => (
                "the reducer cut off a derivation".to_owned(),
                "the program may loop; the default engine, `demand`, finds all results even then",
            ),
            (Limit::Interrupted, _) => {
                ("the run was interrupted".to_owned(), "what is shown was confirmed")
            }
        };
        let message = format!("{cause}, so the answer is incomplete");
        crate::Diagnostic::placeless(
            Diagnostic::warning(Code::Limit, Default::default(), message).hint(advice),
        )
    }
}

/// A query that is ready for any input.
pub(crate) struct Evaluator<'q> {
    pub query: &'q typed::Query<'q>,
    method: Method<'q>,
}

enum Method<'q> {
    Demand(Box<Plan<'q>>),
    Exhaustive,
    Reducer(Bounds),
}

/// The results of one run, in the store that holds them.
struct Found<'a> {
    values: &'a Values,
    results: Vec<ValueId>,
    halt: Option<Halt>,
}

impl<'q> Evaluator<'q> {
    pub fn new(
        program: &Program,
        query: &'q typed::Query<'q>,
        options: &Options,
    ) -> Result<Self, Error> {
        let method = match options.engine {
            Engine::Demand => {
                Method::Demand(Plan::new(query, options.representation(), options.optimise).into())
            }
            Engine::Exhaustive => require_unary(program, query).map(|()| Method::Exhaustive)?,
            Engine::Reducer => Method::Reducer(options.reducer),
        };
        Ok(Self { query, method })
    }

    fn solve<T>(
        &self,
        input: Input,
        budget: &Budget,
        stats: Option<&mut Stats>,
        read: impl FnOnce(Found) -> T,
    ) -> T {
        match &self.method {
            Method::Demand(plan) => {
                let solution = plan.solve(input, budget);
                stats.into_iter().for_each(|stats| *stats = solution.stats());
                read(Found {
                    values: solution.values(),
                    results: solution.results(),
                    halt: solution.stop().map(Halt::from),
                })
            }
            Method::Exhaustive => match Exhaustive::new(self.query, input, false, budget)
                .map(|it| it.confirm(budget))
            {
                Ok(table) => {
                    stats.into_iter().for_each(|stats| *stats = table.stats());
                    read(Found {
                        values: table.values(),
                        results: table.results(),
                        halt: table.stop().map(Halt::from),
                    })
                }
                Err(refusal) => read(Found {
                    values: &Values::default(),
                    results: Vec::new(),
                    halt: Some(refusal.into()),
                }),
            },
            Method::Reducer(bounds) => {
                let reduction = reduce(self.query, input, *bounds, budget);
                read(Found {
                    values: &reduction.values,
                    results: reduction.results,
                    halt: reduction.stop.map(Halt::from),
                })
            }
        }
    }

    pub fn run(&self, input: Input, budget: &Budget, with_stats: bool) -> (Outcome, Option<Stats>) {
        let mut stats = with_stats.then(Stats::default);
        let outcome = self.solve(input, budget, stats.as_mut(), |found| {
            let (results, stop) =
                print_results(self.query.program, found.values, found.results, budget);
            let halt = found.halt.or(stop.map(Halt::from));
            Outcome {
                results,
                limit: halt.as_ref().map(|it| it.limit),
                refusal: halt.and_then(|it| it.refusal),
            }
        });
        (outcome, stats)
    }

    /// Tells `verdict` of each input in `range` whether `wanted` is among its results.
    pub fn decide(
        &self,
        question: &Question,
        inputs: &mut dyn Inputs,
        range: Range<u64>,
        verdict: &mut dyn FnMut(u64, bool),
    ) -> Result<(), Halt> {
        let &Question { wanted, budget, stats } = question;
        if let Method::Demand(plan) = &self.method {
            return Ok(Decider { plan, wanted, budget, stats }.decide(inputs, range, verdict)?);
        }
        for index in range {
            budget.check(0)?;
            let mut input = inputs.alone(index);
            // Both engines only add to the input's store, so this id stays valid.
            let wanted = wanted.intern(&mut input.values);
            let (accepts, halt) = self
                .solve(input, budget, None, |found| (found.results.contains(&wanted), found.halt));
            verdict(index, if accepts { true } else { halt.map_or(Ok(false), Err)? });
        }
        Ok(())
    }
}

/// What [`Evaluator::decide`] asks of each input.
pub(crate) struct Question<'a> {
    pub wanted: &'a Datum,
    pub budget: &'a Budget,
    pub stats: Option<&'a Mutex<Stats>>,
}

/// The results as sorted text. Values share their parts, so their text can outgrow any budget.
pub(crate) fn print_results(
    program: &typed::Program,
    values: &Values,
    mut ids: Vec<ValueId>,
    budget: &Budget,
) -> (Vec<String>, Option<Stop>) {
    ids.sort_unstable();
    ids.dedup();
    let (mut printed, mut bytes, mut stop) = (Vec::new(), 0, None);
    for id in ids {
        let text = values.print_within(program, id, budget.memory().max(ALWAYS_PRINTED));
        bytes += text.len() + size_of::<String>();
        stop = if bytes > ALWAYS_PRINTED { budget.check(bytes).err() } else { None };
        if stop.is_some() {
            break;
        }
        printed.push(text);
    }
    printed.sort_unstable();
    (printed, stop)
}

/// Refuses what Algorithm 1 does not cover: the program, or the copies that the query adds.
pub(crate) fn require_unary(program: &Program, query: &typed::Query) -> Result<(), Error> {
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
