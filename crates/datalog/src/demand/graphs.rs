//! Closures by graph (D8 to D10).
//!
//! A closure is tabled like a call, and its result is the latest snapshot of its graph. So its
//! users wait for it, and are resumed by the same join as every other frame.

use std::collections::BinaryHeap;

use consfree_program::{Type, TypeId, ValueId};
use consfree_syntax::id;
use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::CallId;
use super::machine::{Job, Machine, Waiter};
use super::recorder::Recorder;
use super::results::Block;
use crate::domain::DataDomain;
use crate::lower::{FunctionId, Point, SiteId, Stage};

/// A product with more members than this starts empty and grows on demand, like a function type.
const MAX_PRODUCT: usize = 1 << 16;

id!(pub(crate) ClosureId);

struct Closure {
    call: CallId,
    ty: TypeId,
    /// Its call on each argument of its domain, as far as they are demanded.
    probes: Vec<CallId>,
    /// Whether it is in [`Graphs::changed`].
    has_changed: bool,
}

/// The arguments on which the closures of one type are evaluated.
#[derive(Default)]
struct Domain {
    arguments: Vec<ValueId>,
    /// `None` if `arguments` has every value of the type from the start. That costs less than it
    /// seems, because all that used a graph must run again whenever its domain grows.
    members: Option<FxHashSet<ValueId>>,
    closures: Vec<ClosureId>,
}

pub(crate) struct Graphs {
    input: Vec<ValueId>,
    data: Option<DataDomain>,
    closures: Vec<Closure>,
    domains: FxHashMap<TypeId, Domain>,
    /// The newest closure comes first: it was made inside the others' calls, which await it.
    changed: BinaryHeap<ClosureId>,
    probe_count: usize,
}

impl Graphs {
    pub fn new(input: Vec<ValueId>) -> Self {
        let (data, closures, domains, changed, probe_count) = Default::default();
        Self { input, data, closures, domains, changed, probe_count }
    }

    pub fn bytes(&self) -> usize {
        self.closures.len() * (size_of::<Closure>() + 24) + self.probe_count * 6
    }

    pub fn mark_changed(&mut self, id: ClosureId) {
        if !std::mem::replace(&mut self.closures[id.index()].has_changed, true) {
            self.changed.push(id);
        }
    }
}

impl<R: Recorder> Machine<'_, R> {
    fn domain(&mut self, function: TypeId) -> &mut Domain {
        let Graphs { input, data, domains, .. } = &mut self.graphs;
        domains.entry(function).or_insert_with(|| {
            let all = match self.query.types()[function] {
                Type::Arrow(from, _) if self.query.types().order(from) == 0 => {
                    let data = data.get_or_insert_with(|| {
                        let data = DataDomain::new(self.query, &mut self.values, input);
                        self.fuel += data.count() as u64;
                        data
                    });
                    data.enumerate(self.query, &mut self.values, from, MAX_PRODUCT)
                }
                _ => None,
            };
            let members = all.is_none().then(FxHashSet::default);
            Domain { arguments: all.unwrap_or_default(), members, closures: Vec::new() }
        })
    }

    pub(super) fn register_closure(&mut self, call: CallId, function: FunctionId) {
        let Stage::Graph(ty) = self.code[function].stage else {
            unreachable!("named closures are not tabled")
        };
        let id = ClosureId::new(self.graphs.closures.len());
        self.graphs.closures.push(Closure { call, ty, probes: Vec::new(), has_changed: false });
        self.domain(ty).closures.push(id);
        self.graphs.mark_changed(id);
        self.agenda.push_back(Job::Probe(id));
    }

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
        let waiter = match self.code[site].to {
            Some(_) => self.suspend(site, caller, false)?,
            None => Waiter::TailCaller(caller),
        };
        let results = self.values.results_in(graph, argument);
        self.agenda.extend(results.map(|value| Job::Deliver(waiter, Block::of(value))));
        None
    }
}
