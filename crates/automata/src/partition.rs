//! A partition of states that is split ever finer, as Hopcroft's algorithm needs it.

use std::ops::Range;

pub(crate) struct Partition {
    /// The states, with those of a block side by side.
    order: Vec<u32>,
    positions: Vec<usize>,
    pub block_of: Vec<usize>,
    blocks: Vec<Segment>,
}

/// Where a block's states are in `order`.
struct Segment {
    positions: Range<usize>,
    /// This many of its first states are about to be parted from the rest.
    marked: usize,
}

impl Partition {
    pub fn new(states: usize) -> Self {
        Self {
            order: (0..states as u32).collect(),
            positions: (0..states).collect(),
            block_of: vec![0; states],
            blocks: vec![Segment { positions: 0..states, marked: 0 }],
        }
    }

    pub fn members(&self, block: usize) -> Option<&[u32]> {
        Some(&self.order[self.blocks.get(block)?.positions.clone()])
    }

    /// Parts these different states from the others in their blocks. Of the two parts of a block,
    /// the smaller gets a new number.
    pub fn split(&mut self, states: impl Iterator<Item = u32>) {
        let mut touched = Vec::new();
        for state in states.map(|state| state as usize) {
            let block = &mut self.blocks[self.block_of[state]];
            touched.extend((block.marked == 0).then_some(self.block_of[state]));
            let (from, to) = (self.positions[state], block.positions.start + block.marked);
            self.positions.swap(state, self.order[to] as usize);
            self.order.swap(from, to);
            block.marked += 1;
        }
        for number in touched {
            let block = &mut self.blocks[number];
            let Range { start, end } = block.positions;
            let middle = start + std::mem::take(&mut block.marked);
            let mut parts = [start..middle, middle..end];
            parts.sort_by_key(Range::len);
            let [smaller, larger] = parts;
            if !smaller.is_empty() {
                block.positions = larger;
                for &state in &self.order[smaller.clone()] {
                    self.block_of[state as usize] = self.blocks.len();
                }
                self.blocks.push(Segment { positions: smaller, marked: 0 });
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_smaller_part_gets_the_new_number_and_a_whole_block_stays() {
        let mut partition = Partition::new(5);
        for (states, blocks) in [(&[3, 1][..], [0, 1, 0, 1, 0]), (&[0, 1, 2, 3], [0, 1, 0, 1, 2])] {
            partition.split(states.iter().copied());
            assert_eq!(partition.block_of, blocks);
        }
        assert_eq!((partition.members(2), partition.members(3)), (Some(&[4][..]), None));
    }
}
