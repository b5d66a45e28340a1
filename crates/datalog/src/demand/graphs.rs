//! The tables for closures by graph.
//!
//! A closure is tabled like a call, and its result is the latest snapshot of its graph. So its
//! users wait for it, and are resumed by the same join as every other frame.

use std::collections::BinaryHeap;

use consfree_base::id;
use consfree_program::{TypeId, ValueId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::call_id::CallId;
use crate::domain::DataDomain;

id!(pub(crate) ClosureId);

pub(crate) struct Closure {
    pub call: CallId,
    pub ty: TypeId,
    /// Its call on each argument of its domain, as far as they are demanded.
    pub probes: Vec<CallId>,
    /// Whether it is in [`Graphs::changed`].
    pub has_changed: bool,
}

/// The arguments on which the closures of one type are evaluated.
#[derive(Default)]
pub(crate) struct Domain {
    pub arguments: Vec<ValueId>,
    /// `None` if `arguments` has every value of the type from the start. That costs less than it
    /// seems, because all that used a graph must run again whenever its domain grows.
    pub members: Option<FxHashSet<ValueId>>,
    pub closures: Vec<ClosureId>,
}

pub(crate) struct Graphs {
    pub input: Vec<ValueId>,
    pub data: Option<DataDomain>,
    pub closures: Vec<Closure>,
    pub domains: FxHashMap<TypeId, Domain>,
    /// The newest closure comes first: it was made inside the others' calls, which await it.
    pub changed: BinaryHeap<ClosureId>,
    pub probe_count: usize,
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
