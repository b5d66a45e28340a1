//! What the fixpoint needs of its guards. Diagrams give an answer, and a [circuit](super::circuit)
//! only notes what was asked.

use consfree_base::Unfinished;
use consfree_diagrams::{Diagrams, Guard};

pub(super) trait Guards {
    /// The words that have this letter at `position`.
    fn letter(&mut self, position: usize, letter: u32) -> Result<Guard, Unfinished>;

    fn same_letter(&mut self, first: usize, second: usize) -> Result<Guard, Unfinished>;

    fn and(&mut self, a: Guard, b: Guard) -> Result<Guard, Unfinished>;

    /// The guard of a tuple that had `so_far`, and has now been derived for `more`. If that is
    /// `so_far` again, nothing new follows from it.
    fn widen(&mut self, so_far: Guard, more: Guard) -> Result<Guard, Unfinished>;

    fn steps(&self) -> u64;

    fn bytes(&self) -> usize;

    /// May forget every guard but the `roots`.
    fn tidy(&mut self, roots: impl Iterator<Item = Guard>);
}

impl Guards for Diagrams {
    fn letter(&mut self, position: usize, letter: u32) -> Result<Guard, Unfinished> {
        // The last letter takes the spare codes too, so that no frame runs on what is no letter.
        if letter + 1 == self.shape().letters {
            return Ok(!self.letter_below(position, letter)?);
        }
        Self::letter(self, position, letter)
    }

    fn same_letter(&mut self, first: usize, second: usize) -> Result<Guard, Unfinished> {
        Self::same_letter(self, first, second)
    }

    fn and(&mut self, a: Guard, b: Guard) -> Result<Guard, Unfinished> {
        Self::and(self, a, b)
    }

    fn widen(&mut self, so_far: Guard, more: Guard) -> Result<Guard, Unfinished> {
        self.or(so_far, more)
    }

    fn steps(&self) -> u64 {
        Self::steps(self)
    }

    fn bytes(&self) -> usize {
        Self::bytes(self)
    }

    fn tidy(&mut self, roots: impl Iterator<Item = Guard>) {
        if self.wants_collection() {
            self.collect(roots);
        }
    }
}
