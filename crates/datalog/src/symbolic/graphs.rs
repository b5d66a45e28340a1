//! The tables for closures by graph. Each entry of a graph has a guard.

use std::collections::BTreeSet;
use std::rc::Rc;

use consfree_base::id;
use consfree_diagrams::Guard;
use consfree_program::{TypeId, ValueId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::CallId;
use crate::domain::DataDomain;

id!(pub(super) ClosureId);

/// Arguments, their results, and the words on which they have them; sorted.
pub(super) type Graph = Rc<[(ValueId, ValueId, Guard)]>;

pub(super) struct Closure {
    pub call: CallId,
    pub ty: TypeId,
    /// Its call on each argument of its domain, as far as they are demanded.
    pub probes: Vec<CallId>,
    pub snapshot: Option<ValueId>,
}

/// The arguments on which the closures of one type are evaluated.
#[derive(Default)]
pub(super) struct Domain {
    pub arguments: Vec<ValueId>,
    pub members: FxHashSet<ValueId>,
    pub closures: Vec<ClosureId>,
}

#[derive(Default)]
pub(super) struct Graphs {
    pub data: Option<DataDomain>,
    pub closures: Vec<Closure>,
    pub domains: FxHashMap<TypeId, Domain>,
    /// The closures that may lack a probe.
    pub unprobed: BTreeSet<ClosureId>,
    pub changed: BTreeSet<ClosureId>,
    pub probe_count: usize,
    graphs: Vec<Graph>,
    numbers: FxHashMap<Graph, usize>,
    entry_count: usize,
}

impl Graphs {
    /// Guards are canonical, so equal graphs get one number.
    pub fn intern(&mut self, graph: Graph) -> usize {
        *self.numbers.entry(graph).or_insert_with_key(|graph| {
            self.entry_count += graph.len();
            self.graphs.push(graph.clone());
            self.graphs.len() - 1
        })
    }

    pub fn numbered(&self, number: usize) -> Graph {
        self.graphs[number].clone()
    }

    pub fn guards(&self) -> impl Iterator<Item = Guard> {
        self.graphs.iter().flat_map(|graph| graph.iter().map(|entry| entry.2))
    }

    pub fn bytes(&self) -> usize {
        let headers = self.closures.len() * 2 * size_of::<Closure>() + self.graphs.len() * 96;
        headers + self.probe_count * 6 + self.entry_count * 12
    }
}
