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

/// The fractional part of the square root of `prime`, times 2^64.
const fn root_fraction(prime: u128) -> u64 {
    ((prime << 120).isqrt() << 4) as u64
}

/// One for each argument. Of the primes below 47, these gave the fewest collisions in a simulation
/// of calls on all pairs of suffixes.
const WEIGHTS: [u64; 6] = [
    root_fraction(3),
    root_fraction(5),
    root_fraction(13),
    root_fraction(17),
    root_fraction(31),
    root_fraction(37),
];

/// A call is looked for in this many slots in a row, and then at its second place.
const FIRST_PROBES: usize = 8;

#[inline(always)]
fn scrambled(word: u64) -> u64 {
    (word ^ word >> 29).wrapping_mul(0xd6e8_feb8_6659_fd93)
}

/// Two hashes in one word, each of which gives a call a place in a table.
///
/// The suffixes of a word have the ids n, n + 1, n + 2 and so on. A random hash lets some of those
/// collide, but the multiples of an irrational number keep apart. So the first place of `f a b` is
/// at the fractional part of a√3 + b√5. That is the high half.
///
/// For rare arguments those sums crowd together. So the low half looks random, and gives the second
/// place. It also chooses the calls that the recomputation meter samples.
#[inline(always)]
pub(super) fn hash(arguments: &[ValueId]) -> u64 {
    let sum = arguments.chunks(WEIGHTS.len()).fold(0, |sum, some| {
        let terms = some.iter().zip(WEIGHTS).map(|(id, weight)| weight.wrapping_mul(id.0.into()));
        terms.fold(scrambled(sum), u64::wrapping_add)
    });
    sum >> 32 << 32 | scrambled(sum) >> 32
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
        let place = |half: u64| ((half * self.slots as u64) >> 32) as usize * width;
        let (mut at, mut probes) = (place(hash >> 32), 0);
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
            probes += 1;
            at = if probes == FIRST_PROBES { place(hash & 0xffff_ffff) } else { at + width };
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

#[cfg(test)]
mod tests {
    use super::*;

    /// Fills half a table with these calls. Returns the rows that they got, in order.
    fn rows(calls: &[[ValueId; 2]], hash: impl Fn(&[ValueId]) -> u64) -> Vec<usize> {
        let mut table = CallTable::new(2 * calls.len(), 2);
        for call in calls {
            let (vacant, found) = table.find(hash(call), call);
            assert!(found.is_none());
            table.fill(vacant, call, Status::result(call[0]));
        }
        let row = |call: &[ValueId; 2]| {
            let (at, found) = table.find(hash(call), call);
            assert!(found == Some(Status::result(call[0])));
            at / 3
        };
        calls.iter().map(row).collect()
    }

    fn pairs_of_suffixes(length: u32) -> Vec<[ValueId; 2]> {
        (0..length * length).map(|it| [ValueId(it / length), ValueId(it % length)]).collect()
    }

    /// By chance, a quarter of them would not.
    #[test]
    fn most_calls_on_two_suffixes_get_their_first_place() {
        let (mut all, mut moved) = (0, 0);
        for calls in (20..100).step_by(7).map(pairs_of_suffixes) {
            let places = calls.iter().map(|it| ((hash(it) >> 32) * 2 * calls.len() as u64) >> 32);
            moved += places.zip(rows(&calls, hash)).filter(|&(at, row)| at != row as u64).count();
            all += calls.len();
        }
        assert!(moved < all / 6, "{moved} of {all}");
    }

    #[test]
    fn calls_with_one_first_place_spread_over_the_table() {
        let calls = pairs_of_suffixes(64);
        let rows = rows(&calls, |call| hash(call) & 0xffff_ffff);
        assert!(rows.iter().filter(|&&row| row >= calls.len()).count() > calls.len() / 3);
    }
}
