//! A regular grammar as an expression, by taking the states out of its network one at a time.
//!
//! ```text
//! p ─x→ q,   q ─y→ q,   q ─z→ r        becomes        p ─xy*z→ r
//! ```
//!
//! The order decides how long the result is. The state that adds least goes first, which mostly gives
//! back the structure that the grammar had. `algebra` keeps each label simple, and `text` writes it.

mod algebra;
mod text;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use consfree_base::{Budget, Unfinished};

use self::algebra::{Algebra, RegexId};
use crate::Grammar;
use crate::network::{ACCEPTING, INITIAL, Label, Network};

/// The most letters and operators of an expression. State elimination can make exponentially many.
pub const MAX_EXPRESSION: usize = 100_000;
/// By how much all labels together may grow on the way. Simplifying takes some of that back.
const MAX_GROWTH: usize = 4 * MAX_EXPRESSION;

pub struct Expression {
    algebra: Algebra,
    /// `None` for no word at all.
    root: Option<RegexId>,
}

impl Expression {
    /// How many letters and operators it has.
    pub fn size(&self) -> usize {
        self.root.map_or(1, |it| self.algebra.size(it))
    }
}

impl Grammar {
    /// `None` if it looks more than a letter ahead, or gets too long. It must be trimmed, and must not embed itself.
    pub fn expression(&self, budget: &Budget) -> Result<Option<Expression>, Unfinished> {
        let Some(network) = Network::of(self, budget)?.without_lookahead(budget)? else {
            return Ok(None);
        };
        let mut graph = Graph::of(network);
        let mut queue = BinaryHeap::from_iter(
            (INITIAL + 1..graph.out.len() as u32).map(|it| Reverse((graph.cost(it), it))),
        );
        let (mut is_gone, mut growth) = (vec![false; graph.out.len()], 0_usize);
        while let Some(Reverse((cost, state))) = queue.pop() {
            budget.check(graph.algebra.bytes())?;
            // A state whose cost has changed is in the queue again.
            if is_gone[state as usize] || cost != graph.cost(state) {
                continue;
            }
            let (added, own_size) = cost;
            growth = growth.saturating_add(added);
            if growth > MAX_GROWTH || own_size > MAX_EXPRESSION {
                return Ok(None);
            }
            is_gone[state as usize] = true;
            let neighbours = graph.take_out(state).into_iter().filter(|&it| it > INITIAL);
            queue.extend(neighbours.map(|it| Reverse((graph.cost(it), it))));
        }
        let root = graph.out[INITIAL as usize].get(&ACCEPTING).copied();
        Ok(Some(Expression { algebra: graph.algebra, root })
            .filter(|it| it.size() <= MAX_EXPRESSION))
    }
}

/// No arrow leads to the initial state, and none leaves the accepting one.
struct Graph {
    algebra: Algebra,
    /// By state: the label of the arrow to each target, and the source of each arrow to it.
    out: Vec<BTreeMap<u32, RegexId>>,
    sources: Vec<BTreeSet<u32>>,
}

impl Graph {
    fn of(network: Network) -> Self {
        let states = network.arrows.len();
        let mut this = Self {
            algebra: Algebra::new(),
            out: vec![BTreeMap::new(); states],
            sources: vec![BTreeSet::new(); states],
        };
        for (from, arrows) in (0..).zip(network.arrows) {
            for (label, to) in arrows {
                let label = if let Label::Letter(letters) = label {
                    this.algebra.letters(letters)
                } else {
                    RegexId::EMPTY
                };
                this.add(from, label, to);
            }
        }
        this
    }

    fn add(&mut self, from: u32, label: RegexId, to: u32) {
        let labels = self.out[from as usize].get(&to).into_iter().copied().chain([label]);
        let label = self.algebra.union(labels.collect());
        self.out[from as usize].insert(to, label);
        self.sources[to as usize].insert(from);
    }

    /// By how much the labels grow if the state is taken out; and, to break ties, how long its own are.
    fn cost(&self, state: u32) -> (usize, usize) {
        let size = |label: &RegexId| self.algebra.size(*label);
        let sum = |(count, sum): (usize, usize), label| (count + 1, sum + size(label));
        let own = &self.out[state as usize];
        let (outs, after) = own.iter().filter(|it| *it.0 != state).map(|it| it.1).fold((0, 0), sum);
        let sources = self.sources[state as usize].iter().filter(|&&it| it != state);
        let (ins, before) = sources.map(|&it| &self.out[it as usize][&state]).fold((0, 0), sum);
        let circle = own.get(&state).map_or(0, size);
        let copies = [(before, outs), (after, ins), (circle, ins.saturating_mul(outs))];
        let growth = copies.into_iter().fold(0, |all: usize, (size, count)| {
            all.saturating_add(size.saturating_mul(count.saturating_sub(1)))
        });
        (growth, before + circle + after)
    }

    /// Returns its neighbours.
    fn take_out(&mut self, state: u32) -> BTreeSet<u32> {
        let (mut out, mut neighbours) = (
            std::mem::take(&mut self.out[state as usize]),
            std::mem::take(&mut self.sources[state as usize]),
        );
        let circle = self.algebra.star(out.remove(&state).unwrap_or(RegexId::EMPTY));
        neighbours.remove(&state);
        out.keys().for_each(|&to| _ = self.sources[to as usize].remove(&state));
        for &from in &neighbours {
            let before = self.out[from as usize].remove(&state).expect("it is a source");
            for (&to, &after) in &out {
                let label = self.algebra.sequence(&[before, circle, after]);
                self.add(from, label, to);
            }
        }
        neighbours.extend(out.into_keys());
        neighbours
    }
}
