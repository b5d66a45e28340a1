//! A lowered query: its code for closures by name, by graph, or both.

use consfree_program::{Budget, Datum, Input, Query};

use super::race::{Start, race};
use super::recorder::Recorder;
use super::solution::{Run, Solution};
use crate::lower::{Code, Representation, lower, tables};
use crate::{Closures, Lowered};

/// A query that is ready to run on any input, from any thread.
pub struct Plan<'q> {
    pub(super) query: &'q Query<'q>,
    pub(super) by_name: Option<Code>,
    pub(super) by_graph: Option<Code>,
}

impl<'q> Plan<'q> {
    pub fn new(query: &'q Query<'q>, closures: Closures, optimise: bool) -> Self {
        let by_name = (closures != Closures::Graph).then(|| Representation::uniform(query, false));
        let by_graph = match closures {
            Closures::Auto => Representation::where_needed(query),
            Closures::Name => None,
            Closures::Graph => Some(Representation::uniform(query, true)),
        };
        let [by_name, by_graph] =
            [by_name, by_graph].map(|it| it.map(|it| lower(query, &it, optimise)));
        Self { query, by_name, by_graph }
    }

    /// The input relations; under `auto`, those for closures by name.
    pub fn lowered(&self, input: Input) -> Lowered<'_> {
        tables(self.query, self.first(), input)
    }

    /// Finds all results, or as many as the budget allows.
    pub fn solve(&self, input: Input, budget: &Budget) -> Solution<'_> {
        Solution(self.race(input, None, budget))
    }

    /// Runs until a fixpoint is reached or confirms `wanted`.
    pub(super) fn race<'c, R: Recorder>(
        &'c self,
        input: Input,
        wanted: Option<&'c Datum>,
        budget: &Budget,
    ) -> Run<'c, R> {
        let second = self.by_graph.as_ref().filter(|_| self.by_name.is_some());
        race(Start { query: self.query, input, wanted }, self.first(), second, budget)
    }

    fn first(&self) -> &Code {
        self.by_name.as_ref().or(self.by_graph.as_ref()).expect("a plan has code")
    }
}
