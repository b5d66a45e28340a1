//! The rules for closures by graph: D8 to D10, with guards.

use consfree_base::Unfinished;
use consfree_diagrams::Guard;
use consfree_program::{Head, TypeId, ValueId};

use super::calls::CallId;
use super::guards::Guards;
use super::state::{Caller, SymbolicState, Waiter};
use super::word::unknown;

impl<G: Guards> SymbolicState<'_, G> {
    pub fn register_closure(&mut self, call: CallId, ty: TypeId) {
        let id = self.graphs.add(call, ty, self.query, &mut self.values, &mut self.progress);
        self.unprobed.insert(id);
        self.calls.depend_on_graph();
    }

    /// S8: `waiting(f a, graph of f, all) :- called(f, _), f lacks arguments, domain(type of f, a).`
    ///
    /// Returns false if no closure lacks a probe.
    pub fn probe(&mut self) -> Result<bool, Unfinished> {
        while let Some(&id) = self.unprobed.last() {
            let Some((closure, next)) = self.graphs.next_probe(id) else {
                self.unprobed.remove(&id);
                continue;
            };
            let arguments = Vec::from_iter(self.calls.arguments(closure).chain([next]));
            let instance = self.code[self.calls.function(closure)].instance;
            let probe = self.demand(
                self.code.function(instance, arguments.len()),
                &arguments,
                None,
                Guard::ALL,
            )?;
            self.graphs.add_probe(id, probe);
            self.graphs.mark_changed(id);
            if !self.calls[probe].is_complete {
                self.new_waiting.push((probe, Waiter::Graph(id)));
            }
            return Ok(true);
        }
        Ok(false)
    }

    /// S9: `result(f, {(a, v, h) | domain(type of f, a), result(f a, v, h)}, all)`, when nothing
    /// else can fire. Returns false if no closure has changed.
    pub fn snapshot(&mut self) -> Result<bool, Unfinished> {
        let Some((id, call)) = self.graphs.pop_changed() else { return Ok(false) };
        let mut entries = Vec::new();
        for (argument, probe) in self.graphs.probes(id) {
            entries.extend(self.calls.results(probe).map(|it| (argument, it.value, it.guard)));
        }
        entries.sort_unstable();
        self.progress += (self.graphs.probes(id).len() + entries.len()) as u64 / 8;
        let number = self.snapshots.intern(entries.into());
        let graph = self.values.intern(Head::GuardedGraph(number), &[]);
        // The old snapshot stays sound, but the new one contains it, so later users skip it.
        let old = self.calls.results(call).next().map(|it| it.value);
        if let Some(old) = old.filter(|&old| old != graph) {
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
        ty: TypeId,
        number: u32,
        argument: ValueId,
        caller: Caller,
    ) -> Result<(), Unfinished> {
        // Graphs list the letters and not the unknowns, which are as many as the word is long.
        if let Some(position) = unknown(self.values.tag(argument)) {
            return self.word.letters.clone().into_iter().try_for_each(|letter| {
                let has = self.word.has(&mut self.guards, position, self.values.tag(letter))?;
                let guard = self.guards.and(caller.guard, has)?;
                self.apply_graph(ty, number, letter, Caller { guard, ..caller })
            });
        }
        self.unprobed.extend(self.graphs.widen(ty, argument));
        let graph = self.snapshots.numbered(number);
        let from = &graph[graph.partition_point(|entry| entry.0 < argument)..];
        let mut entries = from.iter().take_while(|entry| entry.0 == argument);
        entries.try_for_each(|&(_, value, holds)| self.go_on(caller, value, holds))
    }
}
