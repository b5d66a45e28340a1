//! What is assumed of a word that is not given, so that a call on it can be evaluated case by case.

use consfree_base::Numbering;
use consfree_program::ValueId;
use rustc_hash::FxHashMap;

use crate::observations::QuestionId;

/// Something about the suffix that is left after `depth` letters. Its cases are numbered, and
/// case 0 is that of the empty suffix.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Unknown {
    pub depth: u32,
    pub about: About,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum About {
    /// Which of the question's possible answers it gives.
    Answer(QuestionId),
    HasLetter,
    Letter,
}

#[derive(Default)]
pub(crate) struct Guesses {
    pub cases: FxHashMap<Unknown, u32>,
    /// The unknowns for which case 0 was taken, as `cases` did not have them.
    pub new: Vec<Unknown>,
    /// By question: the sets of results that it may have.
    pub answers: FxHashMap<QuestionId, Numbering<Vec<ValueId>>>,
}

impl Guesses {
    pub fn case(&mut self, depth: u32, about: About) -> usize {
        let case = self.cases.entry(Unknown { depth, about }).or_insert_with_key(|&unknown| {
            self.new.push(unknown);
            0
        });
        *case as usize
    }
}
