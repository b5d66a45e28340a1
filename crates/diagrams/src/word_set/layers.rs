//! A finished diagram as an automaton that reads one whole letter a layer, and skips none.

use std::collections::hash_map::Entry;

use consfree_base::{Budget, Limit, Unfinished};
use rustc_hash::FxHashMap;

use crate::diagrams::Diagrams;
use crate::nodes::Guard;
use crate::order::Shape;

/// The states that read one position. Those of the first layer are only the start.
pub(super) struct Layer {
    pub position: usize,
    /// By state, then letter: the state in the next layer.
    pub next: Vec<u32>,
}

pub(super) struct Layers {
    pub shape: Shape,
    pub layers: Vec<Layer>,
    /// For each state after the last layer, whether the guard holds there.
    pub ends: Vec<bool>,
    /// How many states there are in all.
    pub states: usize,
    pub budget: Budget,
}

impl Layers {
    pub fn new(diagrams: &mut Diagrams, guard: Guard) -> Result<Self, Unfinished> {
        let (shape, budget) = (diagrams.shape(), diagrams.budget.clone());
        let levels = diagrams.levels();
        let mut this = Self { shape, layers: Vec::new(), ends: Vec::new(), states: 1, budget };
        let mut guards = vec![guard];
        for (level, position) in levels {
            let edges = guards.len() * this.letters();
            this.budget.check(diagrams.bytes() + this.bytes() + 24 * edges)?;
            let (mut next, mut below) = (Vec::new(), Vec::new());
            let mut numbers = FxHashMap::default();
            next.try_reserve_exact(edges).or(Err(Limit::Memory))?;
            for guard in guards {
                numbers.try_reserve(this.letters()).or(Err(Limit::Memory))?;
                for letter in 0..shape.letters {
                    next.push(match numbers.entry(after(diagrams, guard, level, letter)) {
                        Entry::Occupied(known) => *known.get(),
                        Entry::Vacant(new) => {
                            below.push(*new.key());
                            *new.insert(below.len() as u32 - 1)
                        }
                    });
                }
            }
            this.layers.push(Layer { position, next });
            this.states += below.len();
            guards = below;
        }
        this.ends = guards.into_iter().map(|guard| guard == Guard::ALL).collect();
        Ok(this)
    }

    pub fn letters(&self) -> usize {
        self.shape.letters as usize
    }

    pub fn bytes(&self) -> usize {
        self.states * self.letters() * size_of::<u32>()
    }

    /// How many states are reached after `depth` layers.
    pub fn width(&self, depth: usize) -> usize {
        self.layers.get(depth).map_or(self.ends.len(), |layer| layer.next.len() / self.letters())
    }

    /// For each state at `depth`, its successors by letter.
    pub fn rows(&self, depth: usize) -> impl Iterator<Item = &[u32]> {
        self.layers[depth].next.chunks_exact(self.letters())
    }
}

/// What is left of `guard` once the position whose bits start at `level` has `letter`.
fn after(diagrams: &Diagrams, guard: Guard, level: u32, letter: u32) -> Guard {
    let bits = diagrams.shape().bits();
    (0..bits).fold(guard, |guard, bit| match diagrams.nodes.top(guard) {
        (top, sides) if top == level + bit => sides[(letter >> (bits - 1 - bit) & 1) as usize],
        _ => guard,
    })
}
