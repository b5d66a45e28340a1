//! The rules for closures by graph (D8 to D10).

use consfree_program::{TypeId, ValueId};

use super::call_id::CallId;
use super::graphs::ClosureId;
use super::recorder::Recorder;
use super::results::Block;
use super::state::{DemandState, Job, Waiter};
use crate::lower::{Point, SiteId};

impl<R: Recorder> DemandState<'_, R> {
    /// D8: `waiting(g a, graph of g) :- called(g), g lacks arguments, domain(type of g, a).`
    pub(super) fn probe(&mut self, id: ClosureId) -> Option<(CallId, Point)> {
        let closure = &mut self.graphs.closures[id.index()];
        let &argument = self.graphs.domains[&closure.ty].arguments.get(closure.probes.len())?;
        let function = self.code[self.calls.function(closure.call)];
        self.arguments.clear();
        self.arguments.extend(self.calls.arguments(closure.call, function.arity as usize));
        self.arguments.push(argument);
        let applied = self.code.function(function.instance, self.arguments.len());
        let (probe, is_new) = self.calls.intern(self.code, applied, &self.arguments);
        closure.probes.push(probe);
        self.graphs.probe_count += 1;
        self.fuel += 1;
        self.agenda.push_back(Job::Probe(id));
        self.wait(probe, Waiter::Graph(id), is_new);
        if is_new { self.enter(probe, applied) } else { None }
    }

    /// D9: `result(g, {(a, v) | domain(type of g, a), result(g a, v)})`, when nothing else can fire.
    ///
    /// Takes one snapshot. Returns false if no closure has changed.
    pub(super) fn snapshot(&mut self) -> bool {
        let Some(id) = self.graphs.changed.pop() else { return false };
        self.graphs.closures[id.index()].has_changed = false;
        let closure = &self.graphs.closures[id.index()];
        let probes = self.graphs.domains[&closure.ty].arguments.iter().zip(&closure.probes);
        let mut entries = Vec::with_capacity(closure.probes.len());
        for (&argument, &probe) in probes {
            entries.extend(self.results_of(probe).map(|result| [argument, result]));
        }
        self.fuel += 1 + (closure.probes.len() + entries.len()) as u64 / 8;
        let graph = self.values.graph(entries);
        // The old snapshot stays sound, but the new one contains it, so later users skip it.
        if self.calls.results(closure.call).only() != Some(graph) {
            self.results.replace(&mut self.calls, closure.call, graph);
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
        if let Some(domain) = self.graphs.domains.get_mut(&ty)
            && domain.members.as_mut().is_some_and(|members| members.insert(argument))
        {
            domain.arguments.push(argument);
            self.agenda.extend(domain.closures.iter().map(|&closure| Job::Probe(closure)));
        }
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
