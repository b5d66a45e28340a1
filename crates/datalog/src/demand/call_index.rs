//! Finds a call by its newest argument, and then by its hash.
//!
//! Work on a value clusters in time, so a small table for each value stays in the cache where one
//! large table would not. Recursion down a list or a chain of closures makes no random access.

use consfree_base::RowHash;
use consfree_program::ValueId;

use super::call_id::CallId;

/// The calls whose newest argument is one value.
#[derive(Clone, Copy, Default)]
struct Bucket {
    count: u32,
    /// The call itself if it is the only one; else the offset of their table in the slots.
    at: u32,
}

type Slot = (RowHash, CallId);

const VACANT: Slot = (RowHash(0), CallId::NONE);

#[derive(Default)]
pub(crate) struct CallIndex {
    buckets: Vec<Bucket>,
    /// The tables, each with open addressing.
    slots: Vec<Slot>,
    /// By the logarithm of their size: the offsets of tables that were outgrown.
    outgrown: [Vec<u32>; 32],
    largest_count: u32,
}

/// A table is at most three quarters full.
#[inline]
fn table_size(count: u32) -> usize {
    (count as usize * 4 / 3 + 1).next_power_of_two()
}

impl CallIndex {
    /// It counts a table that is about to be made, since that may be as large as all the rest.
    pub fn bytes(&self) -> usize {
        let soon = table_size(self.largest_count + self.largest_count / 8);
        let coming = if soon > table_size(self.largest_count) { soon } else { 0 };
        size_of_val(&self.buckets[..]) + (self.slots.len() + coming) * size_of::<Slot>()
    }

    #[inline]
    pub fn find(
        &self,
        newest: ValueId,
        hash: RowHash,
        is_wanted: impl Fn(CallId) -> bool,
    ) -> Option<CallId> {
        let &Bucket { count, at } = self.buckets.get(newest.index())?;
        if count <= 1 {
            return Some(CallId(at)).filter(|&only| count == 1 && is_wanted(only));
        }
        let table = &self.slots[at as usize..][..table_size(count)];
        let mut probe = hash.0 as usize;
        loop {
            match table[probe & (table.len() - 1)] {
                (_, CallId::NONE) => return None,
                (other, call) if other == hash && is_wanted(call) => return Some(call),
                _ => probe += 1,
            }
        }
    }

    /// Adds a call that is not in the index.
    #[inline]
    pub fn insert(
        &mut self,
        newest: ValueId,
        call: CallId,
        hash: RowHash,
        hash_of: impl FnOnce(CallId) -> RowHash,
    ) {
        if self.buckets.len() <= newest.index() {
            self.buckets.resize(newest.index() + 64, Bucket::default());
        }
        let Bucket { count, mut at } = self.buckets[newest.index()];
        let size = table_size(count + 1);
        match count {
            0 => at = call.0,
            1 => {
                let only = CallId(at);
                at = self.allocate(size);
                self.place(at, size, (hash_of(only), only));
            }
            _ if size > table_size(count) => at = self.grow(at, size),
            _ => {}
        }
        if count > 0 {
            self.place(at, size, (hash, call));
            self.largest_count = self.largest_count.max(count + 1);
        }
        self.buckets[newest.index()] = Bucket { count: count + 1, at };
    }

    fn allocate(&mut self, size: usize) -> u32 {
        self.outgrown[size.ilog2() as usize].pop().unwrap_or_else(|| {
            self.slots.resize(self.slots.len() + size, VACANT);
            (self.slots.len() - size) as u32
        })
    }

    /// Moves a table into one of `size`, which is twice its own.
    fn grow(&mut self, old: u32, size: usize) -> u32 {
        let new = self.allocate(size);
        for index in old as usize..old as usize + size / 2 {
            let slot = std::mem::replace(&mut self.slots[index], VACANT);
            if slot != VACANT {
                self.place(new, size, slot);
            }
        }
        self.outgrown[size.ilog2() as usize - 1].push(old);
        new
    }

    #[inline]
    fn place(&mut self, at: u32, size: usize, slot: Slot) {
        let table = &mut self.slots[at as usize..][..size];
        let mut probe = slot.0.0 as usize;
        while table[probe & (size - 1)].1 != CallId::NONE {
            probe += 1;
        }
        table[probe & (size - 1)] = slot;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two values take turns, so their tables outgrow and reuse one another's slots.
    #[test]
    fn exactly_the_calls_so_far_are_found_though_hashes_collide() {
        let key = |call: CallId| (ValueId(call.0 % 3 / 2 * 100), RowHash(call.0 / 4));
        let mut index = CallIndex::default();
        for newest in (1..100).map(CallId) {
            index.insert(key(newest).0, newest, key(newest).1, |other| key(other).1);
            for call in (1..100).map(CallId) {
                let found = index.find(key(call).0, key(call).1, |other| other == call);
                assert_eq!(found, (call <= newest).then_some(call));
            }
        }
    }
}
