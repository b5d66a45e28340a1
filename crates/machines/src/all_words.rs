//! Runs a machine on all words of one length at once.
//!
//! The runs share one configuration, whose every part has a guard: the words on which the machine
//! is in that state at that cell, or has that symbol there. So runs merge wherever they are alike,
//! even if their tapes differ elsewhere.

use std::collections::BTreeMap;

use consfree_base::Unfinished;
use consfree_diagrams::{Diagrams, Guard};

use crate::TuringMachine;
use crate::description::{Move, State, Symbol};

/// What a head or a cell takes, with its share of the map that holds it.
const BYTES_PER_PART: usize = 128;

/// The words on which the machine halts after one number of steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Halts {
    pub accepted: Guard,
    pub rejected: Guard,
}

/// The guards of a cell's symbols do not overlap.
type Cell = Vec<(Symbol, Guard)>;

pub struct AllWords<'m> {
    machine: &'m TuringMachine,
    /// These guards do not overlap either, and together they are `running`.
    heads: BTreeMap<(isize, State), Guard>,
    running: Guard,
    /// A cell that is not here is blank.
    tape: BTreeMap<isize, Cell>,
    steps: u64,
    /// How often a head has been tried against a symbol.
    reads: u64,
}

impl<'m> AllWords<'m> {
    /// The first configuration, on all words of the diagrams' shape.
    pub fn new(machine: &'m TuringMachine, diagrams: &mut Diagrams) -> Result<Self, Unfinished> {
        let letters = &machine.inputs;
        assert_eq!(letters.len(), diagrams.shape().letters as usize);
        let mut tape = BTreeMap::new();
        for position in 0..diagrams.shape().length {
            let cell = tape.entry(position as isize).or_default();
            for (letter, &symbol) in (0..).zip(letters) {
                let words = diagrams.letter(position, letter)?;
                add(cell, symbol, words, diagrams)?;
            }
        }
        let running = diagrams.words()?;
        let heads = BTreeMap::from([((0, machine.start), running)]);
        Ok(Self { machine, heads, running, tape, steps: 0, reads: 0 })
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
        let mut halts = Halts { accepted: Guard::NONE, rejected: Guard::NONE };
        for ((position, state), here) in std::mem::take(&mut self.heads) {
            let cell =
                self.tape.entry(position).or_insert_with(|| vec![(Symbol::BLANK, Guard::ALL)]);
            for (symbol, is_there) in cell.clone() {
                self.reads += 1;
                let words = diagrams.and(here, is_there)?;
                if words == Guard::NONE {
                    continue;
                }
                let next = match self.machine.action(state, symbol) {
                    None if self.machine.is_accepting[state.index()] => &mut halts.accepted,
                    None => &mut halts.rejected,
                    Some(action) => {
                        if action.writes != symbol {
                            erase(cell, symbol, words, diagrams)?;
                            add(cell, action.writes, words, diagrams)?;
                        }
                        let position = match action.moves {
                            Move::Left => position - 1,
                            Move::Right => position + 1,
                            Move::Stay => position,
                        };
                        self.heads.entry((position, action.to)).or_insert(Guard::NONE)
                    }
                };
                *next = diagrams.or(*next, words)?;
            }
        }
        let halted = diagrams.or(halts.accepted, halts.rejected)?;
        self.running = diagrams.and(self.running, !halted)?;
        let bytes = (self.heads.len() + self.tape.len()) * BYTES_PER_PART;
        diagrams.budget.check(diagrams.bytes() + bytes)?;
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
        self.reads + diagrams.steps()
    }

    /// What [`Diagrams::collect`] must keep.
    pub fn guards(&self) -> impl Iterator<Item = Guard> {
        let written = self.tape.values().flatten().map(|&(_, words)| words);
        written.chain(self.heads.values().copied()).chain([self.running])
    }
}

fn add(
    cell: &mut Cell,
    symbol: Symbol,
    words: Guard,
    diagrams: &mut Diagrams,
) -> Result<(), Unfinished> {
    match cell.iter_mut().find(|(other, _)| *other == symbol) {
        Some((_, known)) => *known = diagrams.or(*known, words)?,
        None => cell.push((symbol, words)),
    }
    Ok(())
}

fn erase(
    cell: &mut Cell,
    symbol: Symbol,
    words: Guard,
    diagrams: &mut Diagrams,
) -> Result<(), Unfinished> {
    if let Some((_, known)) = cell.iter_mut().find(|(other, _)| *other == symbol) {
        *known = diagrams.and(*known, !words)?;
    }
    cell.retain(|&(_, words)| words != Guard::NONE);
    Ok(())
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
