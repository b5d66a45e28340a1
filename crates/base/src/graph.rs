//! Strongly connected components, reachability, and the least model of propositional Horn clauses.

use std::hash::Hash;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashSet;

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

/// The `roots` and all that they lead to. `visit` sees each once, and pushes its successors.
pub fn reachable<T: Copy + Eq + Hash>(
    roots: impl IntoIterator<Item = T>,
    mut visit: impl FnMut(T, &mut Vec<T>),
) -> FxHashSet<T> {
    let (mut pending, mut seen) = (Vec::from_iter(roots), FxHashSet::default());
    while let Some(node) = pending.pop() {
        if seen.insert(node) {
            visit(node, &mut pending);
        }
    }
    seen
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

/// Propositional Horn clauses over numbered atoms: a clause's head holds if all its body does.
///
/// ```text
/// 0.    1 :- 0.    2 :- 1, 3.    3 :- 2.       the least model is {0, 1}
/// ```
///
/// Each clause counts the atoms that it still waits for, so solving takes linear time.
pub struct Implications {
    /// By atom: the clauses that have it in their bodies, once for each occurrence.
    waiting: Vec<Vec<usize>>,
    clauses: Vec<Implication>,
}

struct Implication {
    head: usize,
    missing: usize,
}

impl Implications {
    pub fn new(atoms: usize) -> Self {
        Self { waiting: vec![Vec::new(); atoms], clauses: Vec::new() }
    }

    pub fn add_atom(&mut self) -> usize {
        self.waiting.push(Vec::new());
        self.waiting.len() - 1
    }

    pub fn add(&mut self, head: usize, body: impl IntoIterator<Item = usize>) {
        let mut missing = 0;
        for atom in body {
            self.waiting[atom].push(self.clauses.len());
            missing += 1;
        }
        self.clauses.push(Implication { head, missing });
    }

    /// By atom: whether it follows from the clauses.
    pub fn least_model(mut self) -> Vec<bool> {
        let mut holds = vec![false; self.waiting.len()];
        let facts = self.clauses.iter().filter(|clause| clause.missing == 0);
        let mut pending: Vec<_> = facts.map(|clause| clause.head).collect();
        while let Some(atom) = pending.pop() {
            if !std::mem::replace(&mut holds[atom], true) {
                for &index in &self.waiting[atom] {
                    let clause = &mut self.clauses[index];
                    clause.missing -= 1;
                    pending.extend((clause.missing == 0).then_some(clause.head));
                }
            }
        }
        holds
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_reachable_node_is_visited_once() {
        let mut visited = Vec::new();
        let found = reachable([1, 1], |node, next| {
            visited.push(node);
            next.push(2 * node % 7);
        });
        assert_eq!((visited, found), (vec![1, 2, 4], FxHashSet::from_iter([1, 2, 4])));
    }

    #[test]
    fn the_least_model_has_only_what_follows() {
        let mut clauses = Implications::new(5);
        // 1 is derived twice, but 2 still lacks 3, which only a cycle supports.
        for (head, body) in [(0, &[][..]), (1, &[0]), (1, &[]), (2, &[1, 3]), (3, &[2])] {
            clauses.add(head, body.iter().copied());
        }
        let added = clauses.add_atom();
        clauses.add(added, [1, 0, 1]);
        assert_eq!(clauses.least_model(), [true, true, false, false, false, true]);
    }
}
