//! A set from a verdict on each word, for a length that was decided one word at a time.

use consfree_base::{Budget, Limit, Numbering};

use super::layers::{Layer, Layers};
use super::set::WordSet;
use crate::order::Shape;

/// What a state takes here, beside its two copies of a row.
const BYTES_PER_STATE: usize = 96;

/// Is told of all words of a shape, in order, whether they are members.
///
/// The words with one prefix come in a row. After the last of them, the prefix's successors are all
/// known, and it gets the state of any earlier prefix that had the same ones.
pub struct SetBuilder {
    shape: Shape,
    /// By the length of a prefix: the successors of each state.
    states: Vec<Numbering<Vec<u32>>>,
    /// By its length: the successors that are known of the next word's prefix.
    unfinished: Vec<Vec<u32>>,
    is_last_a_member: bool,
}

impl SetBuilder {
    pub fn new(shape: Shape) -> Self {
        Self {
            shape,
            states: vec![Numbering::default(); shape.length],
            unfinished: vec![Vec::new(); shape.length],
            is_last_a_member: false,
        }
    }

    pub fn push(&mut self, is_member: bool) {
        self.is_last_a_member = is_member;
        let mut state = u32::from(is_member);
        for (row, states) in self.unfinished.iter_mut().zip(&mut self.states).rev() {
            row.push(state);
            if row.len() < self.shape.letters as usize {
                return;
            }
            state = states.find(&row[..]).unwrap_or_else(|| states.add(row.clone()));
            row.clear();
        }
    }

    pub fn bytes(&self) -> usize {
        let states: usize = self.states.iter().map(|it| it.items.len()).sum();
        states * (BYTES_PER_STATE + 2 * size_of::<u32>() * self.shape.letters as usize)
    }

    /// Every word must have been pushed.
    pub fn finish(self, budget: &Budget) -> Result<WordSet, Limit> {
        budget.check(self.bytes())?;
        let layer = |(position, states): (usize, &Numbering<Vec<u32>>)| Layer {
            position,
            next: states.items.concat(),
        };
        let layers = self.states.iter().enumerate().map(layer).collect();
        let ends =
            if self.shape.length == 0 { vec![self.is_last_a_member] } else { vec![false, true] };
        Ok(WordSet::of_layers(Layers::listed(self.shape, layers, ends, budget.clone())))
    }
}
