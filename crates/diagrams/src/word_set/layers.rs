//! A finished diagram as an automaton that reads one whole letter a layer, and skips none.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use consfree_base::{Budget, Limit, Unfinished};
use rustc_hash::FxHashMap;

use crate::diagrams::Diagrams;
use crate::nodes::Guard;
use crate::order::Shape;

/// The states that read one position. State 0 of the first layer is the start.
pub(super) struct Layer {
    pub position: usize,
    /// By state, then letter: the state in the next layer.
    pub next: Vec<u32>,
}

enum Stack {
    Listed(Vec<Layer>),
    /// Every layer has all the states of one automaton.
    Repeated {
        next: Arc<[u32]>,
        is_backwards: bool,
    },
}

pub(super) struct Layers {
    pub shape: Shape,
    stack: Stack,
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
        let (mut layers, mut states, letters) = (Vec::new(), 1, shape.letters as usize);
        let mut guards = vec![guard];
        for (level, position) in levels {
            let edges = guards.len() * letters;
            budget.check(diagrams.bytes() + states * letters * size_of::<u32>() + 24 * edges)?;
            let (mut next, mut below) = (Vec::new(), Vec::new());
            let mut numbers = FxHashMap::default();
            next.try_reserve_exact(edges).or(Err(Limit::Memory))?;
            for guard in guards {
                numbers.try_reserve(letters).or(Err(Limit::Memory))?;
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
            layers.push(Layer { position, next });
            states += below.len();
            guards = below;
        }
        let ends = guards.into_iter().map(|guard| guard == Guard::ALL).collect();
        Ok(Self::listed(shape, layers, ends, budget))
    }

    pub fn listed(shape: Shape, layers: Vec<Layer>, ends: Vec<bool>, budget: Budget) -> Self {
        let width = |layer: &Layer| layer.next.len() / shape.letters.max(1) as usize;
        let states = layers.iter().map(width).sum::<usize>() + ends.len();
        Self { shape, stack: Stack::Listed(layers), ends, states, budget }
    }

    pub fn repeated(
        shape: Shape,
        next: Arc<[u32]>,
        ends: Vec<bool>,
        is_backwards: bool,
        budget: Budget,
    ) -> Self {
        let states = ends.len() * (shape.length + 1);
        Self { shape, stack: Stack::Repeated { next, is_backwards }, ends, states, budget }
    }

    /// The position that is read after `depth` layers.
    #[inline]
    pub fn position(&self, depth: usize) -> usize {
        match self.stack {
            Stack::Listed(ref layers) => layers[depth].position,
            Stack::Repeated { is_backwards: false, .. } => depth,
            Stack::Repeated { is_backwards: true, .. } => self.shape.length - 1 - depth,
        }
    }

    /// By state at `depth`, then letter: the state in the next layer.
    #[inline]
    pub fn next(&self, depth: usize) -> &[u32] {
        match &self.stack {
            Stack::Listed(layers) => &layers[depth].next,
            Stack::Repeated { next, .. } => next,
        }
    }

    pub fn letters(&self) -> usize {
        self.shape.letters as usize
    }

    pub fn bytes(&self) -> usize {
        match &self.stack {
            Stack::Listed(_) => self.states * self.letters() * size_of::<u32>(),
            Stack::Repeated { next, .. } => size_of_val(&next[..]),
        }
    }

    /// How many states are reached after `depth` layers.
    pub fn width(&self, depth: usize) -> usize {
        if depth < self.shape.length {
            self.next(depth).len() / self.letters()
        } else {
            self.ends.len()
        }
    }

    /// For each state at `depth`, its successors by letter.
    pub fn rows(&self, depth: usize) -> impl Iterator<Item = &[u32]> {
        self.next(depth).chunks_exact(self.letters())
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
