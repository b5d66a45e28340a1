//! The letters that words are made of.

use consfree_diagrams::Word;
use consfree_program::{self as typed, ConstructorId, Input};
use rustc_hash::FxHashMap;

use super::spelling::Spelling;

const BITS: [ConstructorId; 2] = [ConstructorId::FALSE, ConstructorId::TRUE];

/// Letters are numbered from 0, and words are ordered by those numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Alphabet {
    constructors: Vec<ConstructorId>,
    pub spelling: Spelling,
}

impl Alphabet {
    /// Each letter as a constant of the program, and its name.
    pub fn new(letters: impl IntoIterator<Item = (ConstructorId, String)>) -> Self {
        let (constructors, names) = letters.into_iter().unzip();
        Self { constructors, spelling: Spelling::new(names) }
    }

    pub fn bits() -> Self {
        Self::new(BITS.into_iter().zip(["0", "1"].map(String::from)))
    }

    /// That of a query that takes a word.
    pub fn of(query: &typed::Query) -> Self {
        match query.letters() {
            letters if letters == BITS => Self::bits(),
            letters => {
                let names = letters.iter().map(|&id| query.program.letter_name(id).to_owned());
                let new =
                    if query.program.is_generated() { Spelling::of_tokens } else { Spelling::new };
                Self { constructors: letters.to_vec(), spelling: new(names.collect()) }
            }
        }
    }

    pub fn is_bits(&self) -> bool {
        self.constructors == BITS
    }

    /// The same letters, numbered as those of their names are in `other`; `None` if the names differ.
    pub fn ordered_like(&self, other: &Self) -> Option<Self> {
        let own: FxHashMap<_, _> = self.spelling.names().iter().zip(&self.constructors).collect();
        let matched = other.spelling.names().iter().map(|name| own.get(name).map(|&&id| id));
        let constructors =
            matched.collect::<Option<_>>().filter(|_| self.size() == other.size())?;
        Some(Self { constructors, spelling: other.spelling.clone() })
    }

    pub fn input(&self, word: &[impl Copy + Into<u32>]) -> Input {
        Input::of_letters(&self.constructors, word)
    }

    pub fn size(&self) -> u64 {
        self.constructors.len() as u64
    }

    pub fn constructors(&self) -> &[ConstructorId] {
        &self.constructors
    }

    /// How many words have this length, or `u64::MAX` if they are more.
    pub fn words(&self, length: usize) -> u64 {
        self.size().saturating_pow(length.min(64) as u32)
    }

    /// The word of this length that has `rank` words before it.
    pub fn word(&self, length: usize, mut rank: u64) -> Word {
        let mut word = vec![0; length];
        for letter in word.iter_mut().rev() {
            (*letter, rank) = ((rank % self.size()) as u32, rank / self.size());
        }
        word
    }

    /// The rank of the word with this length and rank, read backwards.
    pub fn mirrored(&self, length: usize, rank: u64) -> u64 {
        match self.size() {
            2 => rank.reverse_bits().checked_shr(64 - length as u32).unwrap_or(0),
            size => self.word(length, rank).iter().rfold(0, |sum, &it| sum * size + u64::from(it)),
        }
    }

    pub fn spell(&self, word: &[u32]) -> String {
        self.spelling.spell(word)
    }
}
