//! The rules for closures by graph (D8 to D10).

use consfree_program::{TypeId, ValueId};

use super::call_id::CallId;
use super::recorder::Recorder;
use super::results::Block;
use super::state::{DemandState, Job, Waiter};
use crate::graphs::ClosureId;
use crate::lower::{Point, SiteId};

impl<R: Recorder> DemandState<'_, R> {
    /// D8: `waiting(g a, graph of g) :- called(g), g lacks arguments, domain(type of g, a).`
    pub(super) fn probe(&mut self, id: ClosureId) -> Option<(CallId, Point)> {
        let (closure, argument) = self.graphs.next_probe(id)?;
        let function = self.code[self.calls.function(closure)];
        self.arguments.clear();
        self.arguments.extend(self.calls.arguments(closure, function.arity as usize));
        self.arguments.push(argument);
        let applied = self.code.function(function.instance, self.arguments.len());
        let (probe, is_new) = self.calls.intern(self.code, applied, &self.arguments);
        self.graphs.add_probe(id, probe);
        self.fuel += 1;
        self.agenda.push_back(Job::Probe(id));
        self.wait(probe, Waiter::Graph(id), is_new);
        if is_new { self.enter(probe, applied) } else { None }
    }

    /// D9: `result(g, {(a, v) | domain(type of g, a), result(g a, v)})`, when nothing else can fire.
    ///
    /// Takes one snapshot. Returns false if no closure has changed.
    pub(super) fn snapshot(&mut self) -> bool {
        let Some((id, closure)) = self.graphs.pop_changed() else { return false };
        let probes = self.graphs.probes(id).len();
        let mut entries = Vec::with_capacity(probes);
        for (argument, probe) in self.graphs.probes(id) {
            entries.extend(self.results_of(probe).map(|result| [argument, result]));
        }
        self.fuel += 1 + (probes + entries.len()) as u64 / 8;
        let graph = self.values.graph(entries);
        // The old snapshot stays sound, but the new one contains it, so later users skip it.
        if self.calls.results(closure).only() != Some(graph) {
            let Self { graphs, results, calls, recorder, .. } = self;
            let entries = |(_, probe)| results.of(calls, probe).map(move |result| (probe, result));
            recorder.took_snapshot(closure, graph, graphs.probes(id).flat_map(entries));
            results.replace(calls, closure, graph);
        }
        true
    }

    /// D10: `frame(k'), domain(type of G, a) :- frame(k), k applies the graph G to a, (a, v) in G,
    /// k' = k continued with v.`
    pub(super) fn apply_graph(
        &mut self,
        ty: TypeId,
        graph: ValueId,
        argument: ValueId,
        site: SiteId,
        caller: CallId,
    ) -> Option<Point> {
        self.fuel += 1;
        self.agenda
            .extend(self.graphs.widen(ty, argument).iter().map(|&closure| Job::Probe(closure)));
        let (first, second) = {
            let mut results = self.values.results_in(graph, argument);
            (results.next()?, results.next())
        };
        if second.is_none() {
            return self.go_on(site, caller, first);
        }
        let waiter = self.suspend_for_many(site, caller)?;
        let results = self.values.results_in(graph, argument);
        self.agenda.extend(results.map(|value| Job::Deliver(waiter, Block::of(value))));
        None
    }
}
