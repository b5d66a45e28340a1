//! All words of a length. A window is the words that share all but their last 24 bits.

use consfree_datalog::Inputs;
use consfree_program::{ValueId, Values};

use super::{Space, WINDOW_BITS};

pub(crate) struct Words;

/// The last `length` bits of `number`, highest first.
pub(crate) fn bits_of(number: u64, length: usize) -> impl DoubleEndedIterator<Item = bool> {
    (0..length).rev().map(move |place| place < 64 && number >> place & 1 == 1)
}

/// How many bits a window fixes, and how many vary within it.
fn split(length: usize) -> (usize, usize) {
    (length.saturating_sub(WINDOW_BITS), length.min(WINDOW_BITS))
}

impl Space for Words {
    fn window_size(&self, length: usize, window: u64) -> u64 {
        let (fixed, varying) = split(length);
        if fixed >= 64 || window >> fixed == 0 { 1 << varying } else { 0 }
    }

    fn inputs(&self, length: usize, window: u64) -> Box<dyn Inputs + '_> {
        let (fixed, varying) = split(length);
        Box::new(BySuffix {
            prefix: bits_of(window, fixed).collect(),
            varying,
            suffixes: Vec::new(),
            previous: 0,
        })
    }

    fn position(&self, length: usize, index: u64) -> u64 {
        index.reverse_bits().checked_shr(64 - split(length).1 as u32).unwrap_or(0)
    }

    fn name(&self, length: usize, window: u64, position: u64) -> String {
        let (fixed, varying) = split(length);
        bits_of(window, fixed)
            .chain(bits_of(position, varying))
            .map(|bit| if bit { '1' } else { '0' })
            .collect()
    }
}

/// Word number i is i written backwards, so that neighbours have the longest common suffixes.
struct BySuffix {
    prefix: Vec<bool>,
    varying: usize,
    /// The non-empty suffixes of the previous word's varying part, shortest first.
    suffixes: Vec<ValueId>,
    previous: u64,
}

impl Inputs for BySuffix {
    fn build(&mut self, index: u64, values: &mut Values, arguments: &mut Vec<ValueId>) {
        let changed = (u64::BITS - (index ^ self.previous).leading_zeros()) as usize;
        self.suffixes.truncate(self.varying - changed);
        self.previous = index;
        let mut word = self.suffixes.last().copied().unwrap_or(ValueId::NIL);
        for bit in bits_of(index, self.varying - self.suffixes.len()) {
            word = values.cons(bit, word);
            self.suffixes.push(word);
        }
        arguments.push(self.prefix.iter().rfold(word, |rest, &bit| values.cons(bit, rest)));
    }

    fn forget(&mut self) {
        self.suffixes.clear();
    }
}
