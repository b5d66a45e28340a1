//! The bookkeeping for closures by graph, which the demand engine and its symbolic form share.
//!
//! To hold `not` as a set, an engine calls it on each argument of its type's *domain*. Those calls
//! are its *probes*. Whenever one has a new result, the engine takes a new *snapshot*:
//!
//! ```text
//! domain {false, true}    probes `not false`, `not true`    snapshot {(false, true), (true, false)}
//! ```
//!
//! A closure is tabled like a call, and its result is its latest snapshot. So its users wait for it,
//! and are resumed by the same join as every other frame.

use std::collections::BinaryHeap;

use consfree_base::id;
use consfree_program::{Query, TypeId, ValueId, Values};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::domain::DataDomain;

id!(pub(crate) ClosureId);

struct Closure<CallId> {
    call: CallId,
    ty: TypeId,
    /// Its call on each argument of its domain, as far as they are demanded.
    probes: Vec<CallId>,
    /// Whether it is in [`Graphs::changed`].
    has_changed: bool,
}

/// The arguments on which the closures of one type are evaluated.
struct Domain {
    arguments: Vec<ValueId>,
    /// `None` if `arguments` has every value of the type from the start. That costs less than it
    /// seems, because all that used a graph must run again whenever its domain grows.
    members: Option<FxHashSet<ValueId>>,
    closures: Vec<ClosureId>,
}

pub(crate) struct Graphs<CallId> {
    input: Vec<ValueId>,
    /// What an unknown in the input may stand for; empty if it has none.
    letters: Vec<ValueId>,
    data: Option<DataDomain>,
    closures: Vec<Closure<CallId>>,
    domains: FxHashMap<TypeId, Domain>,
    /// The newest closure comes first: it was made inside the others' calls, which await it.
    changed: BinaryHeap<ClosureId>,
    probe_count: usize,
}

impl<CallId: Copy> Graphs<CallId> {
    pub fn new(input: Vec<ValueId>, letters: Vec<ValueId>) -> Self {
        let (data, closures, domains, changed, probe_count) = Default::default();
        Self { input, letters, data, closures, domains, changed, probe_count }
    }

    pub fn bytes(&self) -> usize {
        self.closures.len() * (size_of::<Closure<CallId>>() + 24) + self.probe_count * 6
    }

    /// Adds a closure of type `ty`. What it takes to list the input's data is added to `fuel`.
    pub fn add(
        &mut self,
        call: CallId,
        ty: TypeId,
        query: &Query,
        values: &mut Values,
        fuel: &mut u64,
    ) -> ClosureId {
        let data = self.data.get_or_insert_with(|| {
            let mut data = DataDomain::new(query, values, &self.input);
            data.add_letters(query, &self.letters);
            *fuel += data.count() as u64;
            data
        });
        let domain = self.domains.entry(ty).or_insert_with(|| {
            let all = data.arguments(query, values, ty);
            // A pair that holds an unknown is not listed.
            let may_grow = all.is_none() || !self.letters.is_empty();
            let arguments = all.unwrap_or_default();
            let members = may_grow.then(|| arguments.iter().copied().collect());
            Domain { arguments, members, closures: Vec::new() }
        });
        let id = ClosureId::new(self.closures.len());
        domain.closures.push(id);
        self.closures.push(Closure { call, ty, probes: Vec::new(), has_changed: false });
        self.mark_changed(id);
        id
    }

    /// Puts `argument` into the domain of `ty`. If it is new, gives the closures that lack its probe.
    #[inline]
    pub fn widen(&mut self, ty: TypeId, argument: ValueId) -> &[ClosureId] {
        if let Some(Domain { arguments, members: Some(members), closures }) =
            self.domains.get_mut(&ty)
            && members.insert(argument)
        {
            arguments.push(argument);
            return closures;
        }
        &[]
    }

    /// The arguments on which the closures of this type are probed. It must have a closure.
    pub fn domain(&self, ty: TypeId) -> &[ValueId] {
        &self.domains[&ty].arguments
    }

    /// The closure's own call, and the next argument that it has no probe for.
    pub fn next_probe(&self, id: ClosureId) -> Option<(CallId, ValueId)> {
        let Closure { call, ty, probes, .. } = &self.closures[id.index()];
        Some((*call, *self.domains[ty].arguments.get(probes.len())?))
    }

    pub fn add_probe(&mut self, id: ClosureId, probe: CallId) {
        self.closures[id.index()].probes.push(probe);
        self.probe_count += 1;
    }

    /// Each argument that is probed, with its probe.
    pub fn probes(&self, id: ClosureId) -> impl ExactSizeIterator<Item = (ValueId, CallId)> {
        let Closure { ty, probes, .. } = &self.closures[id.index()];
        self.domains[ty].arguments.iter().copied().zip(probes.iter().copied())
    }

    pub fn mark_changed(&mut self, id: ClosureId) {
        if !std::mem::replace(&mut self.closures[id.index()].has_changed, true) {
            self.changed.push(id);
        }
    }

    /// The next closure that needs a snapshot, and its own call.
    pub fn pop_changed(&mut self) -> Option<(ClosureId, CallId)> {
        let id = self.changed.pop()?;
        self.closures[id.index()].has_changed = false;
        Some((id, self.closures[id.index()].call))
    }
}
