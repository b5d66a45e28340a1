//! Strongly connected components and reachability, in a graph on `0..n`.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

pub struct Components {
    /// Each component comes after all those that it has edges to.
    pub members: Vec<Vec<usize>>,
    component: Vec<usize>,
    cyclic: Vec<bool>,
}

impl Components {
    pub fn new(nodes: usize, edges: &[(usize, usize)]) -> Self {
        let mut graph = DiGraph::<(), ()>::with_capacity(nodes, edges.len());
        for _ in 0..nodes {
            graph.add_node(());
        }
        graph.extend_with_edges(edges.iter().map(|&(from, to)| (from as u32, to as u32)));
        // Kosaraju's algorithm, because petgraph's Tarjan recurses on the length of a path.
        let mut members: Vec<Vec<usize>> = (kosaraju_scc(&graph).into_iter())
            .map(|component| component.into_iter().map(NodeIndex::index).collect())
            .collect();
        let mut component = vec![0; nodes];
        for (index, nodes) in members.iter_mut().enumerate() {
            nodes.sort_unstable();
            nodes.iter().for_each(|&node| component[node] = index);
        }
        let mut cyclic = vec![false; members.len()];
        for &(from, to) in edges {
            cyclic[component[from]] |= component[from] == component[to];
        }
        Self { members, component, cyclic }
    }

    pub fn same(&self, a: usize, b: usize) -> bool {
        self.component[a] == self.component[b]
    }

    /// Whether some path leads from `node` back to it.
    pub fn on_cycle(&self, node: usize) -> bool {
        self.cyclic[self.component[node]]
    }
}

/// Marks all that can be reached from a marked node. `next` has the edges by node.
pub fn spread(mut is_marked: Vec<bool>, next: &[Vec<usize>]) -> Vec<bool> {
    let mut pending: Vec<usize> = (0..is_marked.len()).filter(|&node| is_marked[node]).collect();
    while let Some(node) = pending.pop() {
        let is_new = |&to: &usize| !std::mem::replace(&mut is_marked[to], true);
        pending.extend(next[node].iter().copied().filter(is_new));
    }
    is_marked
}
