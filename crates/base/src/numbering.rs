//! Numbers for things, in the order in which they are first met.

use std::borrow::Borrow;
use std::hash::Hash;

use rustc_hash::FxHashMap;

#[derive(Clone, Debug)]
pub struct Numbering<T> {
    /// By number.
    pub items: Vec<T>,
    numbers: FxHashMap<T, u32>,
}

impl<T> Default for Numbering<T> {
    fn default() -> Self {
        Self { items: Vec::new(), numbers: FxHashMap::default() }
    }
}

impl<T: Clone + Eq + Hash> Numbering<T> {
    /// The number of `item`, which is the next one if it is new.
    pub fn number(&mut self, item: T) -> u32 {
        *self.numbers.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() as u32 - 1
        })
    }

    /// The first number of `item`.
    pub fn find<Key: Eq + Hash + ?Sized>(&self, item: &Key) -> Option<u32>
    where
        T: Borrow<Key>,
    {
        self.numbers.get(item).copied()
    }

    /// Gives `item` the next number, even if it has one.
    pub fn add(&mut self, item: T) -> u32 {
        self.numbers.entry(item.clone()).or_insert(self.items.len() as u32);
        self.items.push(item);
        self.items.len() as u32 - 1
    }
}
