//! The snapshots of closures by graph. Each entry has a guard, so they are no ordinary values.

use std::rc::Rc;

use consfree_base::Numbering;
use consfree_diagrams::Guard;
use consfree_program::ValueId;

/// Arguments, their results, and the words on which they have them; sorted.
pub(super) type Graph = Rc<[(ValueId, ValueId, Guard)]>;

#[derive(Default)]
pub(super) struct Snapshots {
    graphs: Numbering<Graph>,
    entry_count: usize,
}

impl Snapshots {
    /// Guards are canonical, so equal graphs get one number.
    pub fn intern(&mut self, graph: Graph) -> u32 {
        self.graphs.find(&graph).unwrap_or_else(|| {
            self.entry_count += graph.len();
            self.graphs.add(graph)
        })
    }

    pub fn numbered(&self, number: u32) -> Graph {
        self.graphs.items[number as usize].clone()
    }

    pub fn guards(&self) -> impl Iterator<Item = Guard> {
        self.graphs.items.iter().flat_map(|graph| graph.iter().map(|entry| entry.2))
    }

    pub fn bytes(&self) -> usize {
        self.graphs.items.len() * 96 + self.entry_count * 12
    }
}
