//! The rules for closures by graph: D8 to D10, with guards.

use consfree_base::Unfinished;
use consfree_diagrams::Guard;
use consfree_program::{Head, TypeId, ValueId};

use super::calls::CallId;
use super::graphs::{Closure, ClosureId, Domain};
use super::state::{SymbolicState, Waiter};
use super::word::unknown;
use crate::domain::DataDomain;
use crate::lower::SiteId;

impl SymbolicState<'_> {
    pub fn register_closure(&mut self, call: CallId, ty: TypeId) {
        let id = ClosureId::new(self.graphs.closures.len());
        self.graphs.closures.push(Closure { call, ty, probes: Vec::new(), snapshot: None });
        self.domain(ty).closures.push(id);
        self.graphs.unprobed.insert(id);
        self.graphs.changed.insert(id);
        self.calls.depend_on_graph();
    }

    fn domain(&mut self, function: TypeId) -> &mut Domain {
        self.graphs.domains.entry(function).or_insert_with(|| {
            let data = self.graphs.data.get_or_insert_with(|| {
                let mut data = DataDomain::new(self.query, &mut self.values, &[self.word.list]);
                data.add_letters(self.query, &self.word.letters);
                data
            });
            let arguments =
                data.arguments(self.query, &mut self.values, function).unwrap_or_default();
            self.progress += arguments.len() as u64 / 4;
            Domain { members: arguments.iter().copied().collect(), arguments, closures: Vec::new() }
        })
    }

    /// S8: `waiting(f a, graph of f, all) :- called(f, _), f lacks arguments, domain(type of f, a).`
    ///
    /// Returns the next such call and its closure, which lists it once it is demanded.
    pub fn next_probe(&mut self) -> Option<(ClosureId, Vec<ValueId>)> {
        loop {
            let &id = self.graphs.unprobed.last()?;
            let closure = &self.graphs.closures[id.index()];
            match self.graphs.domains[&closure.ty].arguments.get(closure.probes.len()) {
                Some(&next) => {
                    return Some((id, self.calls.arguments(closure.call).chain([next]).collect()));
                }
                None => self.graphs.unprobed.remove(&id),
            };
        }
    }

    pub fn add_probe(&mut self, id: ClosureId, probe: CallId) {
        self.graphs.closures[id.index()].probes.push(probe);
        self.graphs.probe_count += 1;
        self.graphs.changed.insert(id);
        if !self.calls[probe].is_complete {
            self.new_waiting.push((probe, Waiter::Graph(id)));
        }
    }

    /// S9: `result(f, {(a, v, h) | domain(type of f, a), result(f a, v, h)}, all)`, when nothing
    /// else can fire. Returns false if no closure has changed.
    pub fn snapshot(&mut self) -> Result<bool, Unfinished> {
        let Some(id) = self.graphs.changed.pop_last() else { return Ok(false) };
        let closure = &self.graphs.closures[id.index()];
        let probes = self.graphs.domains[&closure.ty].arguments.iter().zip(&closure.probes);
        let mut entries = Vec::new();
        for (&argument, &probe) in probes {
            entries.extend(self.calls.results(probe).map(|it| (argument, it.value, it.guard)));
        }
        entries.sort_unstable();
        self.progress += (closure.probes.len() + entries.len()) as u64 / 8;
        let call = closure.call;
        let number = self.graphs.intern(entries.into());
        let graph = self.values.intern(Head::GuardedGraph(number as u32), &[]);
        // The old snapshot stays sound, but the new one contains it, so later users skip it.
        if let Some(old) = self.graphs.closures[id.index()].snapshot.replace(graph)
            && old != graph
        {
            let old = self.calls.statement(call, old);
            self.calls[old].guard = Guard::NONE;
        }
        self.confirm(call, graph, Guard::ALL)?;
        Ok(true)
    }

    /// S10: `frame(k', g & h), domain(type of G, a) :- frame(k, g), k applies the graph G to a,
    /// (a, v, h) in G, k' = k continued with v.`
    pub fn apply_graph(
        &mut self,
        (ty, number): (TypeId, u32),
        argument: ValueId,
        (site, caller): (SiteId, CallId),
        guard: Guard,
    ) -> Result<(), Unfinished> {
        // Graphs list the letters and not the unknowns, which are as many as the word is long.
        if let Some(position) = unknown(self.values.tag(argument)) {
            return self.word.letters.clone().into_iter().try_for_each(|letter| {
                let has = self.word.has(&mut self.diagrams, position, self.values.tag(letter))?;
                let guard = self.diagrams.and(guard, has)?;
                self.apply_graph((ty, number), letter, (site, caller), guard)
            });
        }
        if let Some(domain) = self.graphs.domains.get_mut(&ty)
            && domain.members.insert(argument)
        {
            domain.arguments.push(argument);
            self.graphs.unprobed.extend(&domain.closures);
        }
        let graph = self.graphs.numbered(number as usize);
        let from = &graph[graph.partition_point(|entry| entry.0 < argument)..];
        let mut entries = from.iter().take_while(|entry| entry.0 == argument);
        entries.try_for_each(|&(_, value, holds)| self.go_on(site, caller, value, [guard, holds]))
    }
}
