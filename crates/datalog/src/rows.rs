//! A set of rows of words, numbered in the order of their arrival.

use consfree_base::{IdTable, RowHash};

#[derive(Default)]
pub(crate) struct Rows {
    words: Vec<u32>,
    ends: Vec<u32>,
    index: IdTable<u32>,
}

impl Rows {
    pub fn row(&self, number: usize) -> &[u32] {
        let start = number.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.words[start as usize..self.ends[number] as usize]
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    pub fn find(&self, row: &[u32]) -> Option<usize> {
        let hash = RowHash::of(row.iter().copied());
        self.index.find(hash, |other| self.row(other as usize) == row).map(|it| it as usize)
    }

    /// The row's number, and whether it is new.
    pub fn intern(&mut self, row: impl IntoIterator<Item = u32>) -> (usize, bool) {
        let start = self.words.len();
        self.words.extend(row);
        let row = &self.words[start..];
        let hash = RowHash::of(row.iter().copied());
        if let Some(number) = self.index.find(hash, |other| self.row(other as usize) == row) {
            self.words.truncate(start);
            return (number as usize, false);
        }
        self.index.insert(hash, self.ends.len() as u32);
        self.ends.push(self.words.len() as u32);
        (self.ends.len() - 1, true)
    }

    pub fn bytes(&self) -> usize {
        4 * (self.words.len() + self.ends.len()) + self.index.bytes()
    }
}
