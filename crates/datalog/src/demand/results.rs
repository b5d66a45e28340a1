//! The relation `result`, indexed by call. One result lies in its call's row. More are kept as
//! bit sets, so that a join moves up to 64 of them in one tuple.
//!
//! A result is *fresh* from its confirmation until it is released into the join.

use std::collections::BinaryHeap;

use consfree_program::ValueId;
use rustc_hash::FxHashMap;

use super::call_id::CallId;
use super::calls::Calls;
use super::result_slot::{BlockNodeId, ResultSlot};

/// A set with more results than this is wide. Its fresh results are held back until nothing
/// else can fire, so that they travel in full blocks, and from callees to callers.
const WIDE: u32 = 16;
/// A set's blocks are found by a walk up to this many, and by hashing beyond.
const WALKED_BLOCKS: u32 = 4;
/// The most blocks of a wide set in one round, which bounds the size of a join.
const BLOCKS_PER_ROUND: usize = 64;

/// Ends a list of nodes. The first node of all starts a set, so it is no node's `next`.
const END: BlockNodeId = BlockNodeId(0);

/// Values whose ids share all but their last six bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Block {
    index: u32,
    members: u64,
}

impl Block {
    #[inline]
    pub fn of(value: ValueId) -> Self {
        Self { index: value.0 / 64, members: 1 << (value.0 % 64) }
    }

    #[inline]
    pub fn first(self) -> ValueId {
        ValueId(self.index * 64 + self.members.trailing_zeros())
    }

    pub fn index(self) -> u32 {
        self.index
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.index == other.index && self.members & other.members != 0
    }

    /// All but the first, unless that leaves none.
    #[inline]
    pub fn rest(self) -> Option<Self> {
        self.with(self.members & (self.members - 1))
    }

    #[inline]
    fn with(self, members: u64) -> Option<Self> {
        (members != 0).then_some(Self { members, ..self })
    }

    pub fn values(self) -> impl Iterator<Item = ValueId> {
        std::iter::successors(Some(self), |block| block.rest()).map(Self::first)
    }
}

/// One block of a set. The counts are those of the whole set, and are kept in its first node.
#[derive(Clone, Copy)]
struct BlockNode {
    index: u32,
    next: BlockNodeId,
    known: u64,
    fresh: u64,
    value_count: u32,
    block_count: u32,
}

#[derive(Default)]
pub(crate) struct Results {
    nodes: Vec<BlockNode>,
    hashed: FxHashMap<(CallId, u32), BlockNodeId>,
    fresh_only: Vec<CallId>,
    fresh_narrow: Vec<(CallId, BlockNodeId)>,
    fresh_wide: BinaryHeap<(CallId, BlockNodeId)>,
}

impl Results {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.nodes[..]) + 40 * self.hashed.len() + 8 * self.fresh_wide.len()
    }

    pub fn hashed_blocks(&self) -> usize {
        self.hashed.len()
    }

    /// Adds results to a call. Returns those that are new.
    #[inline]
    pub fn add(&mut self, calls: &mut Calls, call: CallId, block: Block) -> Option<Block> {
        debug_assert!(!calls.is_bypassed(call), "its keeper takes its results");
        debug_assert!(!calls.is_settled(call), "a settled call has all its results");
        let slot = calls.results(call);
        if slot == ResultSlot::EMPTY && block.rest().is_none() {
            self.replace(calls, call, block.first());
            return Some(block);
        }
        if slot.only().map(Block::of) == Some(block) {
            return None;
        }
        self.add_to_set(calls, call, block)
    }

    /// Makes `value` the one result of a call that has at most one.
    #[inline]
    pub fn replace(&mut self, calls: &mut Calls, call: CallId, value: ValueId) {
        calls.set_results(call, ResultSlot(value.0));
        if calls.is_awaited(call) {
            calls.set_fresh(call, true);
            self.fresh_only.push(call);
        }
    }

    fn add_to_set(&mut self, calls: &mut Calls, call: CallId, block: Block) -> Option<Block> {
        let first = calls.results(call).set().unwrap_or_else(|| self.start_set(calls, call, block));
        let id = self
            .find(call, first, block.index)
            .unwrap_or_else(|| self.add_node(call, first, block.index));
        let new = block.with(block.members & !self.nodes[id.index()].known)?;
        self.nodes[first.index()].value_count += new.members.count_ones();
        let is_wide = self.nodes[first.index()].value_count > WIDE;
        let node = &mut self.nodes[id.index()];
        node.known |= new.members;
        if calls.is_awaited(call) {
            match (node.fresh, is_wide) {
                (0, false) => self.fresh_narrow.push((call, id)),
                (0, true) => self.fresh_wide.push((call, id)),
                _ => {}
            }
            node.fresh |= new.members;
        }
        Some(new)
    }

    /// Moves the call's one result, if it has one, into a new set.
    fn start_set(&mut self, calls: &mut Calls, call: CallId, coming: Block) -> BlockNodeId {
        let id = BlockNodeId::new(self.nodes.len());
        let only = calls.results(call).only().map(Block::of);
        let Block { index, members: known } = only.unwrap_or(Block { members: 0, ..coming });
        let fresh = if calls.is_fresh(call) { known } else { 0 };
        if fresh != 0 {
            calls.set_fresh(call, false);
            self.fresh_narrow.push((call, id));
        }
        let (next, value_count) = (END, known.count_ones());
        self.nodes.push(BlockNode { index, next, known, fresh, value_count, block_count: 1 });
        calls.set_results(call, ResultSlot(id.0 | ResultSlot::SET));
        id
    }

    #[inline]
    fn list(&self, first: Option<BlockNodeId>) -> impl Iterator<Item = BlockNodeId> {
        std::iter::successors(first, |id| {
            Some(self.nodes[id.index()].next).filter(|&next| next != END)
        })
    }

    #[inline]
    fn find(&self, call: CallId, first: BlockNodeId, index: u32) -> Option<BlockNodeId> {
        if self.nodes[first.index()].block_count > WALKED_BLOCKS {
            return self.hashed.get(&(call, index)).copied();
        }
        self.list(Some(first)).find(|id| self.nodes[id.index()].index == index)
    }

    fn add_node(&mut self, call: CallId, first: BlockNodeId, index: u32) -> BlockNodeId {
        let id = BlockNodeId::new(self.nodes.len());
        let head = &mut self.nodes[first.index()];
        head.block_count += 1;
        let (next, block_count) = (std::mem::replace(&mut head.next, id), head.block_count);
        let node = BlockNode { index, next, known: 0, fresh: 0, value_count: 0, block_count: 0 };
        self.nodes.push(node);
        if block_count == WALKED_BLOCKS + 1 {
            for id in Vec::from_iter(self.list(Some(first))) {
                self.hashed.insert((call, self.nodes[id.index()].index), id);
            }
        } else if block_count > WALKED_BLOCKS {
            self.hashed.insert((call, index), id);
        }
        id
    }

    #[inline]
    pub fn is_wide(&self, calls: &Calls, call: CallId) -> bool {
        calls.results(call).set().is_some_and(|first| self.nodes[first.index()].value_count > WIDE)
    }

    /// All results of a call.
    pub fn of(&self, calls: &Calls, call: CallId) -> impl Iterator<Item = ValueId> {
        let slot = calls.results(call);
        let nodes = self.list(slot.set()).map(|id| &self.nodes[id.index()]);
        let blocks = nodes.map(|node| Block { index: node.index, members: node.known });
        slot.only().into_iter().chain(blocks.flat_map(Block::values))
    }

    /// The results of a call that are no longer fresh: its share of the stable relation.
    #[inline]
    pub fn for_each_stable(&self, calls: &Calls, call: CallId, mut visit: impl FnMut(Block)) {
        let slot = calls.results(call);
        if let Some(only) = slot.only().filter(|_| !calls.is_fresh(call)) {
            return visit(Block::of(only));
        }
        for node in self.list(slot.set()).map(|id| &self.nodes[id.index()]) {
            if node.known != node.fresh {
                visit(Block { index: node.index, members: node.known & !node.fresh });
            }
        }
    }

    /// Releases the fresh results of all but the wide sets.
    #[inline]
    pub fn release(&mut self, calls: &mut Calls, mut emit: impl FnMut(CallId, Block)) {
        for call in self.fresh_only.drain(..) {
            if let Some(only) = calls.results(call).only() {
                debug_assert!(calls.is_fresh(call), "a result is released once");
                calls.set_fresh(call, false);
                emit(call, Block::of(only));
            }
        }
        for (call, id) in self.fresh_narrow.drain(..) {
            emit(call, self.nodes[id.index()].take_fresh());
        }
    }

    /// Whether some wide set has fresh results.
    pub fn holds_back(&self) -> bool {
        !self.fresh_wide.is_empty()
    }

    /// Releases fresh results of the newest wide set that has some.
    pub fn release_wide(&mut self, mut emit: impl FnMut(CallId, Block)) {
        let Some(&(newest, _)) = self.fresh_wide.peek() else { return };
        for _ in 0..BLOCKS_PER_ROUND {
            let Some(&(call, id)) = self.fresh_wide.peek().filter(|next| next.0 == newest) else {
                break;
            };
            self.fresh_wide.pop();
            emit(call, self.nodes[id.index()].take_fresh());
        }
    }
}

impl BlockNode {
    fn take_fresh(&mut self) -> Block {
        Block { index: self.index, members: std::mem::take(&mut self.fresh) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lower::FunctionId;

    #[test]
    fn each_result_is_new_once_and_released_once() {
        // In the row, in one block, in walked blocks, in just enough to hash, in more, in a wide set.
        for (count, stride) in [(1, 1), (9, 1), (4, 64), (5, 64), (16, 64), (200, 50)] {
            let (mut calls, mut results) = (Calls::new(), Results::default());
            let call = calls.add(FunctionId(0), &[]);
            calls.set_awaited(call);
            let values = Vec::from_iter((0..count).map(|it| ValueId(it * stride)));
            for is_new in [true, false] {
                for block in values.iter().map(|&it| Block::of(it)) {
                    assert_eq!(results.add(&mut calls, call, block), is_new.then_some(block));
                }
            }
            results.for_each_stable(&calls, call, |_| panic!("all are fresh"));

            let (mut released, mut stable) = (Vec::new(), Vec::new());
            results.release(&mut calls, |_, block| released.extend(block.values()));
            assert_eq!(results.holds_back(), count > WIDE);
            while results.holds_back() {
                results.release_wide(|_, block| released.extend(block.values()));
            }
            results.for_each_stable(&calls, call, |block| stable.extend(block.values()));
            for mut found in [released, stable, results.of(&calls, call).collect()] {
                found.sort_unstable();
                assert_eq!(found, values);
            }
        }
    }
}
