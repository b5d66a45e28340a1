//! A lowered query, and the race between closures by name and by graph.

use consfree_program::{Budget, Datum, Input, Query, Stop, ValueId};

use super::calls::CallId;
use super::fixpoint::Fixpoint;
use super::machine::Machine;
use super::recorder::Recorder;
use super::solution::{Run, Solution};
use crate::lower::{Code, Representation, lower, tables};
use crate::{Closures, Lowered};

/// Limits are checked at least this often, in fuel: about every millisecond.
pub(super) const MAX_SLICE: u64 = 1 << 14;
const MIN_SLICE: u64 = 64;

/// A query that is ready to run on any input, from any thread.
pub struct Plan<'q> {
    pub(super) query: &'q Query<'q>,
    pub(super) by_name: Option<Code>,
    pub(super) by_graph: Option<Code>,
}

/// One fixpoint in the race.
struct Runner<'c, R> {
    fixpoint: Fixpoint<'c, R>,
    goal: CallId,
    wanted: Option<ValueId>,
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
        let code = self.by_name.as_ref().or(self.by_graph.as_ref()).expect("a plan has code");
        tables(self.query, code, input)
    }

    /// Finds all results, or as many as the budget allows.
    pub fn solve(&self, input: Input, budget: &Budget) -> Solution<'_> {
        Solution(self.race(input, None, budget))
    }

    /// Gives the fixpoints fuel in turn until one is reached or confirms `wanted`. Fuel does not
    /// depend on timing, so neither does the winner.
    pub(super) fn race<R: Recorder>(
        &self,
        input: Input,
        wanted: Option<&Datum>,
        budget: &Budget,
    ) -> Run<'_, R> {
        let codes: Vec<&Code> = self.by_name.iter().chain(&self.by_graph).collect();
        let inputs = std::iter::repeat_n(input, codes.len());
        let mut runners: Vec<_> = codes
            .into_iter()
            .zip(inputs)
            .map(|(code, input)| self.start(code, input, wanted))
            .collect();
        let mut salvaged = Vec::new();
        let mut peak_bytes = 0;
        let (winner, stop) = loop {
            let turn =
                (0..runners.len()).min_by_key(|&at| runners[at].fixpoint.machine.fuel).unwrap_or(0);
            let runner: &mut Runner<R> = &mut runners[turn];
            let slice = (runner.fixpoint.machine.fuel / 4).clamp(MIN_SLICE, MAX_SLICE);
            let is_done = runner.fixpoint.advance(slice) || runner.has_wanted();
            let bytes = runners.iter().map(|runner| runner.fixpoint.bytes()).sum();
            peak_bytes = peak_bytes.max(bytes);
            match budget.check(bytes) {
                _ if is_done => break (turn, None),
                Ok(()) => {}
                // The smaller one may yet finish, with the memory to itself.
                Err(Stop::Memory) if runners.len() == 2 => {
                    let larger =
                        usize::from(runners[1].fixpoint.bytes() > runners[0].fixpoint.bytes());
                    salvaged = runners.remove(larger).salvage(&mut runners[0]);
                }
                Err(stop) => {
                    if runners.len() == 2 {
                        salvaged = runners.remove(1).salvage(&mut runners[0]);
                    }
                    break (0, Some(stop));
                }
            }
        };
        let Runner { fixpoint, goal, .. } = runners.swap_remove(winner);
        let by_graph =
            self.by_graph.as_ref().is_some_and(|code| std::ptr::eq(code, fixpoint.machine.code));
        salvaged.retain(|_| stop.is_some());
        Run {
            machine: fixpoint.machine,
            goal,
            salvaged,
            stop,
            by_graph,
            rounds: fixpoint.rounds,
            peak_bytes,
        }
    }

    fn start<'c, R: Recorder>(
        &'c self,
        code: &'c Code,
        input: Input,
        wanted: Option<&Datum>,
    ) -> Runner<'c, R> {
        let arguments = input.arguments.clone();
        let mut machine = Machine::new(self.query, code, input);
        let wanted = wanted.map(|datum| datum.intern(&mut machine.values));
        let goal = machine.ask(&arguments);
        Runner { fixpoint: Fixpoint::new(machine), goal, wanted }
    }
}

impl<R: Recorder> Runner<'_, R> {
    fn results(&self) -> impl Iterator<Item = ValueId> {
        self.fixpoint.machine.results_of(self.goal)
    }

    fn has_wanted(&self) -> bool {
        self.wanted.is_some_and(|wanted| self.results().any(|result| result == wanted))
    }

    /// The results that this runner confirmed, as values of the one that stays.
    fn salvage(self, survivor: &mut Self) -> Vec<ValueId> {
        let copies = survivor.fixpoint.machine.values.import(
            &self.fixpoint.machine.values,
            self.results(),
            |head| head,
        );
        self.results().map(|result| copies[result.index()]).collect()
    }
}
