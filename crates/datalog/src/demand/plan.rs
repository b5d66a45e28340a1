//! A lowered query: its code for closures by name, by graph, or both.

use consfree_base::Budget;
use consfree_program::{Datum, Input, Query};

use super::solution::Solution;
use crate::direct::FIRST_CAPACITY;
use crate::lower::{Bytecode, Purpose, Representation, lower, tables};
use crate::stats::Stats;
use crate::table::Lowered;

/// How the demand engine represents a function that is passed as a value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Closures {
    /// Whichever of the two finishes first. It always stops.
    #[default]
    Auto,
    /// As a symbol and its arguments. It does not stop if closures nest without bound.
    Name,
    /// As a set of (argument, result) pairs. It always stops.
    Graph,
}

type Observer = dyn Fn(&Stats) + Send + Sync;

/// A query that is ready to run on any input, from any thread.
pub struct Plan<'q> {
    pub(crate) query: &'q Query<'q>,
    pub(super) by_name: Option<Bytecode>,
    /// The code that always stops: with graphs, or with placeholders for continuations.
    pub(super) by_graph: Option<Bytecode>,
    /// How many calls of a single-valued function are kept at first. Tests make it small.
    pub first_capacity: usize,
    /// Is told now and then how a long run stands.
    pub observer: Option<Box<Observer>>,
}

impl<'q> Plan<'q> {
    pub fn new(query: &'q Query<'q>, closures: Closures, optimise: bool) -> Self {
        Self::for_purpose(query, closures, if optimise { Purpose::Results } else { Purpose::Plain })
    }

    pub fn for_purpose(query: &'q Query<'q>, closures: Closures, purpose: Purpose) -> Self {
        let by_name = (closures != Closures::Graph).then(|| Representation::uniform(query, false));
        let by_graph = match closures {
            Closures::Auto if purpose.may_forget() => {
                Representation::where_needed(query).map(|it| it.with_placeholders(query))
            }
            Closures::Auto => Representation::where_needed(query),
            Closures::Name => None,
            Closures::Graph => Some(Representation::uniform(query, true)),
        };
        let [by_name, by_graph] =
            [by_name, by_graph].map(|it| it.map(|it| lower(query, &it, purpose)));
        Self { query, by_name, by_graph, first_capacity: FIRST_CAPACITY, observer: None }
    }

    /// Under `auto`: whether closures may nest without bound.
    pub fn may_nest(&self) -> bool {
        self.by_graph.is_some()
    }

    /// The input relations; under `auto`, those for closures by name.
    pub fn lowered(&self, input: Input) -> Lowered<'_> {
        tables(self.query, self.first(), input)
    }

    /// Finds all results, or as many as the budget allows.
    pub fn solve(&self, input: Input, budget: &Budget) -> Solution<'_> {
        self.race(input, None, budget)
    }

    /// The same, but it ends as soon as `wanted` is among the results.
    pub fn seek<'c>(&'c self, input: Input, wanted: &'c Datum, budget: &Budget) -> Solution<'c> {
        self.race(input, Some(wanted), budget)
    }

    /// The code by name if there is any, and then that by graph.
    pub(crate) fn codes(&self) -> impl Iterator<Item = &Bytecode> {
        self.by_name.iter().chain(&self.by_graph)
    }

    pub(super) fn first(&self) -> &Bytecode {
        self.codes().next().expect("a plan has code")
    }
}
