//! Sets of letters, which may also hold the end of the word.

use std::rc::Rc;

use consfree_base::distinct;

/// Letters are numbered from 0. The set is kept as the numbers at which it begins or ceases to hold,
/// so one letter, and all letters but one, are both small in any alphabet.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LetterSet(Rc<[u32]>);

impl LetterSet {
    /// Stands for the end of the word, where a letter could come.
    pub(crate) const END: u32 = u32::MAX - 1;

    pub fn one(letter: u32) -> Self {
        Self([letter, letter + 1].into())
    }

    /// All letters of an alphabet of this size.
    pub(crate) fn all(letters: u32) -> Self {
        if letters == 0 { Self::default() } else { Self([0, letters].into()) }
    }

    pub(crate) fn end() -> Self {
        Self::one(Self::END)
    }

    /// All that can come next in a word.
    pub(crate) fn all_or_end(letters: u32) -> Self {
        Self::all(letters).or(&Self::end())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn contains(&self, letter: u32) -> bool {
        self.0.partition_point(|&border| border <= letter) % 2 == 1
    }

    /// In order.
    pub(crate) fn iter(&self) -> impl Iterator<Item = u32> {
        self.0.as_chunks().0.iter().flat_map(|&[first, after]| first..after)
    }

    /// Its member, if it has just one.
    pub(crate) fn only(&self) -> Option<u32> {
        if let [first, after] = *self.0 { (after == first + 1).then_some(first) } else { None }
    }

    pub(crate) fn and(&self, other: &Self) -> Self {
        self.combined(other, |a, b| a && b)
    }

    pub(crate) fn or(&self, other: &Self) -> Self {
        self.combined(other, |a, b| a || b)
    }

    pub(crate) fn without(&self, other: &Self) -> Self {
        self.combined(other, |a, b| a && !b)
    }

    fn combined(&self, other: &Self, keeps: fn(bool, bool) -> bool) -> Self {
        let (mut borders, mut holds) = (distinct([&*self.0, &*other.0].concat()), false);
        borders.retain(|&border| {
            let now = keeps(self.contains(border), other.contains(border));
            std::mem::replace(&mut holds, now) != now
        });
        Self(borders.into())
    }
}

impl FromIterator<u32> for LetterSet {
    fn from_iter<T: IntoIterator<Item = u32>>(letters: T) -> Self {
        let letters = distinct(Vec::from_iter(letters));
        let runs = letters.chunk_by(|a, b| a + 1 == *b);
        Self(runs.flat_map(|run| [run[0], run[run.len() - 1] + 1]).collect())
    }
}

#[test]
fn each_operation_is_that_of_the_bits() {
    let set = |bits: u32| LetterSet::from_iter((0..4).filter(|it| bits >> it & 1 == 1));
    for (a, b) in (0..256).map(|both| (both / 16, both % 16)) {
        let found = [set(a).and(&set(b)), set(a).or(&set(b)), set(a).without(&set(b))];
        assert_eq!(found, [a & b, a | b, a & !b].map(set));
        assert_eq!(set(a).only(), a.is_power_of_two().then(|| a.ilog2()));
    }
}
