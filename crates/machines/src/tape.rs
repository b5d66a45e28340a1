//! One tape for all words of a length. Each symbol in a cell has a guard: the words that have it there.

use std::collections::BTreeMap;

use consfree_base::Unfinished;
use consfree_diagrams::{Diagrams, Guard};

use crate::TuringMachine;
use crate::description::{Move, State, Symbol};

/// What a head or a cell takes, with its share of the map that holds it.
const BYTES_PER_PART: usize = 128;

/// Some words on which the machine halts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Halts {
    pub accepted: Guard,
    pub rejected: Guard,
}

impl Halts {
    pub(crate) const NONE: Self = Self { accepted: Guard::NONE, rejected: Guard::NONE };
}

/// A position on the tape, and a state.
pub(crate) type Head = (isize, State);
/// The guards of a cell's symbols do not overlap.
type Cell = Vec<(Symbol, Guard)>;

pub(crate) struct Tape<'m> {
    machine: &'m TuringMachine,
    /// A cell that is not here is blank.
    cells: BTreeMap<isize, Cell>,
    /// How often a head has been tried against a symbol.
    reads: u64,
}

impl<'m> Tape<'m> {
    /// With all words of the diagrams' shape.
    pub fn new(machine: &'m TuringMachine, diagrams: &mut Diagrams) -> Result<Self, Unfinished> {
        let letters = &machine.inputs;
        assert_eq!(letters.len(), diagrams.shape().letters as usize);
        let mut cells = BTreeMap::new();
        for position in 0..diagrams.shape().length {
            let cell = cells.entry(position as isize).or_default();
            for (letter, &symbol) in (0..).zip(letters) {
                let words = diagrams.letter(position, letter)?;
                add(cell, symbol, words, diagrams)?;
            }
        }
        Ok(Self { machine, cells, reads: 0 })
    }

    /// Takes one step on the words that have this head. Gives the heads after it, each with its words,
    /// and adds the other words to `halts`.
    pub fn step(
        &mut self,
        ((position, state), here): (Head, Guard),
        halts: &mut Halts,
        diagrams: &mut Diagrams,
    ) -> Result<Vec<(Head, Guard)>, Unfinished> {
        let cell = self.cells.entry(position).or_insert_with(|| vec![(Symbol::BLANK, Guard::ALL)]);
        let mut heads = Vec::new();
        for (symbol, is_there) in cell.clone() {
            self.reads += 1;
            let words = diagrams.and(here, is_there)?;
            if words == Guard::NONE {
                continue;
            }
            let Some(action) = self.machine.action(state, symbol) else {
                let accepts = self.machine.is_accepting[state.index()];
                let halted = if accepts { &mut halts.accepted } else { &mut halts.rejected };
                *halted = diagrams.or(*halted, words)?;
                continue;
            };
            if action.writes != symbol {
                erase(cell, symbol, words, diagrams)?;
                add(cell, action.writes, words, diagrams)?;
            }
            let position = match action.moves {
                Move::Left => position - 1,
                Move::Right => position + 1,
                Move::Stay => position,
            };
            heads.push(((position, action.to), words));
        }
        Ok(heads)
    }

    /// Checks the diagrams' budget, for them, the cells and so many `heads`.
    pub fn check(&self, heads: usize, diagrams: &Diagrams) -> Result<(), Unfinished> {
        Ok(diagrams.budget.check(diagrams.bytes() + (heads + self.cells.len()) * BYTES_PER_PART)?)
    }

    /// The work so far, with all that its `diagrams` have done.
    pub fn work(&self, diagrams: &Diagrams) -> u64 {
        self.reads + diagrams.steps()
    }

    pub fn guards(&self) -> impl Iterator<Item = Guard> {
        self.cells.values().flatten().map(|&(_, words)| words)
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
