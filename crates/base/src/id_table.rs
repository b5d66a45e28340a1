//! A hash table of ids whose keys, rows of words, are stored elsewhere.

use hashbrown::HashTable;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RowHash(pub u32);

impl RowHash {
    #[inline]
    pub fn of(row: impl IntoIterator<Item = u32>) -> Self {
        let mix = |hash: u64, word: u32| {
            (hash.rotate_left(26) ^ u64::from(word)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        Self((row.into_iter().fold(1, mix) >> 32) as u32)
    }

    /// The table takes a bucket from the low bits and a check byte from the high bits.
    #[inline]
    fn wide(self) -> u64 {
        u64::from(self.0) << 32 | u64::from(self.0)
    }
}

/// Each id is kept with its hash, so that growing reads no rows.
#[derive(Clone, Debug)]
pub struct IdTable<Id>(HashTable<(Id, RowHash)>);

impl<Id> Default for IdTable<Id> {
    fn default() -> Self {
        Self(HashTable::new())
    }
}

impl<Id: Copy> IdTable<Id> {
    /// An entry costs 10 to 21 bytes at rest, and 31 while its table doubles.
    const BYTES_PER_ENTRY: usize = 26;

    #[inline]
    pub fn find(&self, hash: RowHash, mut has_row: impl FnMut(Id) -> bool) -> Option<Id> {
        self.0.find(hash.wide(), |&(id, other)| other == hash && has_row(id)).map(|entry| entry.0)
    }

    /// Adds an id whose row is not in the table.
    #[inline]
    pub fn insert(&mut self, hash: RowHash, id: Id) {
        self.0.insert_unique(hash.wide(), (id, hash), |entry| entry.1.wide());
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn bytes(&self) -> usize {
        self.0.len() * Self::BYTES_PER_ENTRY
    }
}
