//! The table of nodes. Equal diagrams are one node, and a diagram shares it with its complement.

use std::ops::Not;

use consfree_base::Limit;

/// A set of words: a node, and in the lowest bit whether it is complemented.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Guard(pub(crate) u32);

impl Guard {
    pub const NONE: Self = Self(0);
    /// Every row of bits. Where the alphabet's size is no power of two, not all of them are words.
    pub const ALL: Self = Self(1);

    /// Stands for a set that its maker keeps under this number, and not as a diagram.
    #[inline]
    pub fn numbered(number: usize) -> Self {
        Self((number as u32 + 1) << 1)
    }

    /// The number of such a guard, or of its complement. [`Self::NONE`] and [`Self::ALL`] have none.
    #[inline]
    pub fn number(self) -> Option<usize> {
        self.node().checked_sub(1)
    }

    #[inline]
    pub(crate) fn node(self) -> usize {
        (self.0 >> 1) as usize
    }

    #[inline]
    fn with_sign_of(self, other: Self) -> Self {
        Self(self.0 ^ (other.0 & 1))
    }
}

impl Not for Guard {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// The level of the one leaf, which is below all others.
pub(crate) const LEAF: u32 = u32::MAX;

/// `low` is never complemented, which makes the form canonical.
#[derive(Clone, Copy)]
struct Node {
    level: u32,
    low: Guard,
    high: Guard,
    /// The next node in its bucket, or in the free list. The leaf ends both.
    next: u32,
}

#[derive(Clone)]
pub(crate) struct Nodes {
    nodes: Vec<Node>,
    /// As many as there is room for nodes, which is a power of two.
    buckets: Vec<u32>,
    free: u32,
    count: usize,
    /// The node that was made last, so no other leads to it.
    newest: usize,
}

#[inline]
pub(crate) fn hash(a: u32, b: u32, c: u32) -> usize {
    let mixed =
        (u64::from(a) << 32 | u64::from(b)) ^ u64::from(c).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let product = u128::from(mixed) * 0xd6e8_feb8_6659_fd93;
    (product as u64 ^ (product >> 64) as u64) as usize
}

/// Allocates without aborting, since the address space may be smaller than the budget.
pub(crate) fn filled<T: Clone>(item: T, count: usize) -> Result<Vec<T>, Limit> {
    let mut items = Vec::new();
    items.try_reserve_exact(count).or(Err(Limit::Memory))?;
    items.resize(count, item);
    Ok(items)
}

impl Nodes {
    pub const BYTES_PER_NODE: usize = size_of::<Node>() + size_of::<u32>();

    pub fn new() -> Self {
        let leaf = Node { level: LEAF, low: Guard::NONE, high: Guard::NONE, next: 0 };
        Self { nodes: vec![leaf], buckets: vec![0; 256], free: 0, count: 1, newest: 1 }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// A new node takes a free place if there is one, so the places are as many as were ever held.
    pub fn peak(&self) -> usize {
        self.nodes.len()
    }

    pub fn room(&self) -> usize {
        self.buckets.len()
    }

    /// The level that `guard` tests first, and what is left of it if that bit is 0, and 1.
    #[inline]
    pub fn top(&self, guard: Guard) -> (u32, [Guard; 2]) {
        let Node { level, low, high, .. } = self.nodes[guard.node()];
        (level, [low.with_sign_of(guard), high.with_sign_of(guard)])
    }

    /// There must be room for one more.
    #[inline]
    pub fn intern(&mut self, level: u32, [low, high]: [Guard; 2]) -> Guard {
        if low == high {
            return low;
        }
        let (sign, low, high) = (low, low.with_sign_of(low), high.with_sign_of(low));
        let bucket = hash(low.0, high.0, level) & (self.room() - 1);
        // A search mostly misses the processor's cache, and a node above the newest is surely new.
        let is_new = low.node() == self.newest || high.node() == self.newest;
        let mut index = if is_new { 0 } else { self.buckets[bucket] };
        while index != 0 {
            let node = &self.nodes[index as usize];
            if (node.low, node.high, node.level) == (low, high, level) {
                return Guard(index << 1).with_sign_of(sign);
            }
            index = node.next;
        }
        let node = Node { level, low, high, next: self.buckets[bucket] };
        if self.free == 0 {
            index = self.nodes.len() as u32;
            self.nodes.push(node);
        } else {
            index = self.free;
            self.free = std::mem::replace(&mut self.nodes[index as usize], node).next;
        }
        self.buckets[bucket] = index;
        (self.count, self.newest) = (self.count + 1, index as usize);
        Guard(index << 1).with_sign_of(sign)
    }

    /// Doubles the room. The table is full, so no node is free.
    pub fn grow(&mut self) -> Result<(), Limit> {
        self.nodes.try_reserve_exact(self.room()).or(Err(Limit::Memory))?;
        self.buckets = filled(0, 2 * self.room())?;
        (1..self.nodes.len()).for_each(|index| self.link(index));
        Ok(())
    }

    fn link(&mut self, index: usize) {
        let Node { level, low, high, .. } = self.nodes[index];
        let bucket = hash(low.0, high.0, level) & (self.room() - 1);
        self.nodes[index].next = std::mem::replace(&mut self.buckets[bucket], index as u32);
    }

    /// Frees every node that no root leads to. The others keep their places.
    pub fn retain(&mut self, roots: impl IntoIterator<Item = Guard>) {
        let mut is_live = vec![false; self.nodes.len()];
        let mut pending = Vec::new();
        for root in roots {
            pending.push(root.node());
            while let Some(index) = pending.pop() {
                if !std::mem::replace(&mut is_live[index], true) {
                    pending.extend([self.nodes[index].low.node(), self.nodes[index].high.node()]);
                }
            }
        }
        self.buckets.fill(0);
        (self.free, self.count) = (0, 1);
        for index in (1..self.nodes.len()).rev() {
            if is_live[index] {
                self.link(index);
                self.count += 1;
            } else {
                self.nodes[index].next = std::mem::replace(&mut self.free, index as u32);
            }
        }
    }
}
