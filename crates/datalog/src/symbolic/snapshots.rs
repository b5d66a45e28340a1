//! The snapshots of closures by graph. Each entry has a guard, so they are no ordinary values.

use std::rc::Rc;

use consfree_diagrams::Guard;
use consfree_program::ValueId;
use rustc_hash::FxHashMap;

/// Arguments, their results, and the words on which they have them; sorted.
pub(super) type Graph = Rc<[(ValueId, ValueId, Guard)]>;

#[derive(Default)]
pub(super) struct Snapshots {
    graphs: Vec<Graph>,
    numbers: FxHashMap<Graph, usize>,
    entry_count: usize,
}

impl Snapshots {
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
        self.graphs.len() * 96 + self.entry_count * 12
    }
}
