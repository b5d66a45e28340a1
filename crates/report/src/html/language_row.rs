//! One length on the map of a language.

use std::ops::Range;

use base64::prelude::{BASE64_STANDARD, Engine};
use consfree_analysis::internal::WordMap;
use serde::Serialize;

/// The most cells in a row. The script has the same number.
const CELLS: usize = 256;

/// The words of one length. Its two bitmaps have a bit for each word, deflated and in base 64.
#[derive(Serialize)]
pub(super) struct Row {
    pub length: usize,
    /// The shade of each cell before any zoom, as the script's `shadeOf` would give it. A browser
    /// inflates the bitmaps asynchronously, so these let it draw the map as soon as the page loads.
    shades: Vec<usize>,
    accepted: String,
    /// `None` if every word was decided.
    decided: Option<String>,
}

impl Row {
    pub fn new(WordMap { length, accepted, decided }: &WordMap, letters: usize) -> Self {
        let words = letters.pow(*length as u32);
        let cells = words.min(CELLS);
        let start = |cell: usize| (cell as u64 * words as u64).div_ceil(cells as u64) as usize;
        let shade = |cell| {
            let own = start(cell)..start(cell + 1);
            let (members, size) = (ones(accepted, own.clone()), own.len());
            let is_open = decided.as_ref().is_some_and(|it| ones(it, own) < size);
            let level = if members == size { 9 } else { (8 * members).div_ceil(size) };
            level + 10 * usize::from(is_open)
        };
        Self {
            length: *length,
            shades: (0..cells).map(shade).collect(),
            accepted: packed(accepted),
            decided: decided.as_deref().map(packed),
        }
    }

    pub fn has_undecided(&self) -> bool {
        self.decided.is_some()
    }
}

/// How many bits in a range, which is not empty, are set.
fn ones(bitmap: &[u64], Range { start, end }: Range<usize>) -> usize {
    let words = &bitmap[start / 64..end.div_ceil(64)];
    let before = words[0] & !(u64::MAX << (start % 64));
    let after = words[words.len() - 1] >> ((end - 1) % 64) >> 1;
    let all: u32 = words.iter().map(|word| word.count_ones()).sum();
    (all - before.count_ones() - after.count_ones()) as usize
}

fn packed(bitmap: &[u64]) -> String {
    let bytes: Vec<u8> = bitmap.iter().flat_map(|word| word.to_le_bytes()).collect();
    BASE64_STANDARD.encode(miniz_oxide::deflate::compress_to_vec_zlib(&bytes, 6))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_word_shades_the_cell_that_it_lies_in() {
        let words = 3usize.pow(10);
        for index in (0..words).step_by(97).chain([230, 231, words - 1]) {
            let mut accepted = vec![0; words.div_ceil(64)];
            accepted[index / 64] = 1 << (index % 64);
            let mut expected = vec![0; CELLS];
            expected[index * CELLS / words] = 1;
            let row = Row::new(&WordMap { length: 10, accepted, decided: None }, 3);
            assert_eq!(row.shades, expected, "word {index}");
        }
    }
}
