//! A hash table from the arguments of one function to what is known of that call.

use consfree_base::id;
use consfree_program::ValueId;

id!(
    /// An evaluation that can be put aside.
    pub(crate) TaskId
);

/// What is known of a call, in one word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Status(u32);

impl Status {
    const VACANT: Self = Self(0);
    /// It is stuck, or it never ends.
    pub const FAILED: Self = Self(1);

    #[inline]
    pub fn result(value: ValueId) -> Self {
        Self(2 + 2 * value.0)
    }

    /// The task is in the middle of it.
    #[inline]
    pub fn open(task: TaskId) -> Self {
        Self(3 + 2 * task.0)
    }

    #[inline]
    pub fn as_result(self) -> Option<ValueId> {
        (self.0 & 1 == 0).then(|| ValueId(self.0 / 2 - 1))
    }

    #[inline]
    pub fn as_open(self) -> Option<TaskId> {
        (self.0 & 1 == 1 && self != Self::FAILED).then(|| TaskId(self.0 / 2 - 1))
    }
}

/// Its high bits find a slot, and its low bits choose the calls that are sampled.
#[inline(always)]
pub(super) fn hash(arguments: &[ValueId]) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let pairs =
        arguments.chunks(2).map(|it| it.iter().fold(0, |word, id| word << 32 | u64::from(id.0)));
    pairs
        .fold(ODD, |hash, word| {
            let product = u128::from(hash ^ word) * u128::from(0xd6e8_feb8_6659_fd93u64);
            (product as u64) ^ (product >> 64) as u64
        })
        .wrapping_mul(ODD)
}

/// Open addressing. A row is an entry and then the arguments.
#[derive(Default)]
pub(super) struct CallTable {
    words: Vec<u32>,
    slots: usize,
    pub count: usize,
}

impl CallTable {
    pub fn new(slots: usize, arity: usize) -> Self {
        Self { words: vec![0; slots * (arity + 1)], slots, count: 0 }
    }

    pub fn slots(&self) -> usize {
        self.slots
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.words[..])
    }

    /// The offset of the call's row, and its entry; or the offset of the vacant row where it belongs.
    #[inline(always)]
    pub fn find(&self, hash: u64, arguments: &[ValueId]) -> (usize, Option<Status>) {
        let width = arguments.len() + 1;
        let mut at = (((hash >> 32) * self.slots as u64) >> 32) as usize * width;
        loop {
            let Some(row) = self.words.get(at..at + width) else {
                if at == 0 {
                    return (0, None);
                }
                at = 0;
                continue;
            };
            if Status(row[0]) == Status::VACANT {
                return (at, None);
            }
            if row[1..].iter().zip(arguments).fold(0, |all, (word, id)| all | (word ^ id.0)) == 0 {
                return (at, Some(Status(row[0])));
            }
            at += width;
        }
    }

    #[inline(always)]
    pub fn fill(&mut self, vacant: usize, arguments: &[ValueId], entry: Status) {
        let row = &mut self.words[vacant..vacant + arguments.len() + 1];
        row[0] = entry.0;
        row[1..].iter_mut().zip(arguments).for_each(|(word, id)| *word = id.0);
        self.count += 1;
    }

    #[inline]
    pub fn set(&mut self, row: usize, entry: Status) {
        self.words[row] = entry.0;
    }

    pub fn clear(&mut self) {
        self.words.fill(0);
        self.count = 0;
    }

    /// The same rows in a table with more slots.
    pub fn resized(&self, slots: usize, arity: usize) -> Self {
        let mut larger = Self::new(slots, arity);
        let mut arguments = Vec::with_capacity(arity);
        for row in self.words.chunks_exact(arity + 1).filter(|it| Status(it[0]) != Status::VACANT) {
            arguments.clear();
            arguments.extend(row[1..].iter().map(|&word| ValueId(word)));
            let (vacant, _) = larger.find(hash(&arguments), &arguments);
            larger.fill(vacant, &arguments, Status(row[0]));
        }
        larger
    }
}
