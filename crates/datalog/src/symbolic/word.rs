//! The word of unknown letters, and the guards that come from testing it.

use consfree_base::Unfinished;
use consfree_diagrams::{Diagrams, Guard, Shape};
use consfree_program::{ConstructorId, Head, Tag, ValueId, Values};
use rustc_hash::FxHashMap;

use super::guards::Guards;

/// The words to decide: all of one length that have the `known` letters.
#[derive(Clone, Default)]
pub(super) struct Words {
    pub letters: Vec<ConstructorId>,
    pub length: usize,
    /// A position, and the number of its letter.
    pub known: Vec<(usize, u32)>,
}

impl Words {
    pub fn shape(&self) -> Shape {
        Shape { letters: self.letters.len() as u32, length: self.length }
    }

    /// All of them, as a guard.
    pub fn guard(&self, diagrams: &mut Diagrams) -> Result<Guard, Unfinished> {
        let all = diagrams.words()?;
        self.known.iter().try_fold(all, |so_far, &(position, letter)| {
            let has = diagrams.letter(position, letter)?;
            diagrams.and(so_far, has)
        })
    }
}

/// The list that the program is run on. It has an unknown wherever its letter is not known.
pub(super) struct Word {
    pub list: ValueId,
    /// The value of each letter.
    pub letters: Vec<ValueId>,
    numbers: FxHashMap<Tag, u32>,
}

/// The position of the letter that a value with this tag stands for, if it is an unknown.
#[inline]
pub(super) fn unknown(tag: Tag) -> Option<usize> {
    if let Head::UnknownLetter(position) = tag.head() { Some(position as usize) } else { None }
}

impl Word {
    pub fn new(words: &Words, values: &mut Values) -> Self {
        let letters: Vec<_> =
            words.letters.iter().map(|&it| values.intern(Head::Constructor(it), &[])).collect();
        let known: FxHashMap<_, _> = words.known.iter().copied().collect();
        let list = (0..words.length).rfold(ValueId::NIL, |rest, position| {
            let letter = match known.get(&position) {
                Some(&number) => letters[number as usize],
                None => values.intern(Head::UnknownLetter(position as u32), &[]),
            };
            values.intern(Head::Constructor(ConstructorId::CONS), &[letter, rest])
        });
        let numbers = letters.iter().map(|&letter| values.tag(letter)).zip(0..).collect();
        Self { list, letters, numbers }
    }

    /// The words whose letter at `position` has the tag.
    pub fn has(
        &self,
        guards: &mut impl Guards,
        position: usize,
        tag: Tag,
    ) -> Result<Guard, Unfinished> {
        self.numbers.get(&tag).map_or(Ok(Guard::NONE), |&number| guards.letter(position, number))
    }

    /// The words on which two pieces of data are equal.
    pub fn equal(
        &self,
        guards: &mut impl Guards,
        values: &Values,
        pair: [ValueId; 2],
    ) -> Result<Guard, Unfinished> {
        let (mut pending, mut letters) = (vec![pair], Vec::new());
        while let Some([a, b]) = pending.pop() {
            let tags = [values.tag(a), values.tag(b)];
            match tags.map(unknown) {
                _ if a == b => {}
                [None, None] if tags[0] != tags[1] => return Ok(Guard::NONE),
                [None, None] => {
                    let parts = values.parts(a).iter().zip(values.parts(b));
                    pending.extend(parts.rev().map(|(&a, &b)| [a, b]));
                }
                [Some(position), _] => letters.push((position, tags[1])),
                [None, Some(position)] => letters.push((position, tags[0])),
            }
        }
        // Tested from the left, as a program would; joined from the right, which adds nodes on top.
        let tests = letters.into_iter().map(|(position, other)| match unknown(other) {
            Some(other) => guards.same_letter(position, other),
            None => self.has(guards, position, other),
        });
        let tests = tests.collect::<Result<Vec<_>, _>>()?;
        tests.into_iter().try_rfold(Guard::ALL, |rest, test| guards.and(test, rest))
    }
}
