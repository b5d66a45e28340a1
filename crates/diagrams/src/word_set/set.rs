//! The set itself.

use std::sync::Arc;

use consfree_base::{Budget, Unfinished};

use super::layers::Layers;
use crate::diagrams::Diagrams;
use crate::nodes::Guard;
use crate::order::Shape;

/// The numbers of a word's letters, from left to right.
pub type Word = Vec<u32>;

/// A finished set of words of one length. Its clones share their tables.
///
/// Nothing that it tells depends on the order of the diagram that it came from: words are ranked
/// by their letters from left to right. All work on it is within that diagram's budget.
#[derive(Clone)]
pub struct WordSet {
    pub(super) layers: Arc<Layers>,
    is_complement: bool,
}

impl WordSet {
    /// The words in `guard`. Rows of bits that are not words are left out.
    pub fn new(diagrams: &mut Diagrams, guard: Guard) -> Result<Self, Unfinished> {
        Layers::new(diagrams, guard).map(Self::of_layers)
    }

    pub(super) fn of_layers(layers: Layers) -> Self {
        Self { layers: Arc::new(layers), is_complement: false }
    }

    /// The words that an automaton accepts, which starts in state 0 and reads from the left, or else
    /// backwards. `transitions` has a row for each state, with a column for each letter.
    pub fn of_automaton(
        shape: Shape,
        transitions: Arc<[u32]>,
        accepting: Vec<bool>,
        is_backwards: bool,
        budget: &Budget,
    ) -> Self {
        Self::of_layers(Layers::repeated(
            shape,
            transitions,
            accepting,
            is_backwards,
            budget.clone(),
        ))
    }

    pub fn shape(&self) -> Shape {
        self.layers.shape
    }

    /// The other words of its length.
    pub fn complement(&self) -> Self {
        Self { layers: self.layers.clone(), is_complement: !self.is_complement }
    }

    /// `word` must have the set's shape.
    pub fn contains(&self, word: &[u32]) -> bool {
        let end = self.positions().enumerate().fold(0, |state, (depth, position)| {
            self.layers.next(depth)[state * self.layers.letters() + word[position] as usize]
                as usize
        });
        self.layers.ends[end] != self.is_complement
    }

    /// In the order of the layers.
    pub(super) fn positions(&self) -> impl Iterator<Item = usize> {
        (0..self.shape().length).map(|depth| self.layers.position(depth))
    }

    pub fn bytes(&self) -> usize {
        self.layers.bytes()
    }

    /// A bound on the bits of a count.
    pub(super) fn bits(&self) -> usize {
        self.shape().length * self.shape().bits() as usize + 1
    }

    /// For each state after the last layer, 1 if its words are members, or else 0.
    pub(super) fn ends<N: From<u8>>(&self) -> Vec<N> {
        self.layers.ends.iter().map(|&holds| u8::from(holds != self.is_complement).into()).collect()
    }
}
