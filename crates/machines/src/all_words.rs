//! Runs a machine on all words of one length at once.
//!
//! The runs share one configuration, whose every part has a guard: the words on which the machine
//! is in that state at that cell, or has that symbol there. So runs merge wherever they are alike,
//! even if their tapes differ elsewhere.

use std::collections::BTreeMap;

use consfree_base::Unfinished;
use consfree_diagrams::{Diagrams, Guard};

use crate::TuringMachine;
use crate::tape::{Halts, Head, Tape};

pub struct AllWords<'m> {
    tape: Tape<'m>,
    /// These guards do not overlap, and together they are `running`.
    heads: BTreeMap<Head, Guard>,
    running: Guard,
    steps: u64,
}

impl<'m> AllWords<'m> {
    /// The first configuration, on all words of the diagrams' shape.
    pub fn new(machine: &'m TuringMachine, diagrams: &mut Diagrams) -> Result<Self, Unfinished> {
        let tape = Tape::new(machine, diagrams)?;
        let running = diagrams.words()?;
        let heads = BTreeMap::from([((0, machine.start), running)]);
        Ok(Self { tape, heads, running, steps: 0 })
    }

    /// Takes one more step on each word that has one to take, and returns the others. So the first
    /// call gives the words on which the machine halts after no step.
    ///
    /// Of the caller's guards, only the `kept` ones stay valid.
    pub fn step(&mut self, diagrams: &mut Diagrams, kept: &[Guard]) -> Result<Halts, Unfinished> {
        if diagrams.wants_collection() {
            diagrams.collect(self.guards().chain(kept.iter().copied()));
        }
        self.steps += 1;
        let mut halts = Halts::NONE;
        for before in std::mem::take(&mut self.heads) {
            for (head, words) in self.tape.step(before, &mut halts, diagrams)? {
                let known = self.heads.entry(head).or_insert(Guard::NONE);
                *known = diagrams.or(*known, words)?;
            }
        }
        let halted = diagrams.or(halts.accepted, halts.rejected)?;
        self.running = diagrams.and(self.running, !halted)?;
        self.tape.check(self.heads.len(), diagrams)?;
        Ok(halts)
    }

    /// The words that no [`Self::step`] has returned.
    pub fn running(&self) -> Guard {
        self.running
    }

    /// How often [`Self::step`] was called.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The work so far, with all that its `diagrams` have done.
    pub fn work(&self, diagrams: &Diagrams) -> u64 {
        self.tape.work(diagrams)
    }

    /// What [`Diagrams::collect`] must keep.
    pub fn guards(&self) -> impl Iterator<Item = Guard> {
        self.tape.guards().chain(self.heads.values().copied()).chain([self.running])
    }
}

#[cfg(test)]
mod tests {
    use consfree_base::Budget;
    use consfree_diagrams::{Order, Shape};

    use super::*;
    use crate::Conventions;

    #[test]
    fn three_letters_are_told_apart_and_no_fourth_is_run() {
        let text = "0 a * r 0\n0 b * r 0\n0 c * r halt-accept";
        let alphabet = ["a", "b", "c"].map(String::from).into();
        let conventions = Conventions { alphabet, ..Conventions::default() };
        let (machine, _) = TuringMachine::read(text, &conventions).unwrap();
        let shape = Shape { letters: 3, length: 2 };
        let diagrams = &mut Diagrams::new(shape, Order::FirstTested, &Budget::default());
        let mut all = AllWords::new(&machine, diagrams).unwrap();
        let halts = [(); 3].map(|()| all.step(diagrams, &[]).unwrap());

        let words = diagrams.words().unwrap();
        let [first, second] = [0, 1].map(|position| diagrams.letter(position, 2).unwrap());
        let mut both = |a, b| diagrams.and(a, b).and_then(|it| diagrams.and(it, words)).unwrap();
        let expected = [
            (Guard::NONE, Guard::NONE),
            (both(first, Guard::ALL), Guard::NONE),
            (both(!first, second), both(!first, !second)),
        ];
        assert_eq!(halts.map(|it| (it.accepted, it.rejected)), expected);
        assert_eq!(all.running(), Guard::NONE);
    }
}
