//! Runs a machine on all words of one length at once, sweep by sweep.
//!
//! Step by step, the runs of a machine that crosses letters off soon drift apart: one is on its way back
//! while another still goes right. Each guard must then know how long its words have taken, and grows
//! large. Here a run that turns round waits until all have, so a guard only says how far they have got.
//!
//! The price is that runs which merge have taken different times, of which only the longest is kept. So
//! this can show that all words halt within a bound, but not that one does not.

use std::collections::BTreeMap;

use consfree_base::Unfinished;
use consfree_diagrams::{Diagrams, Guard};

use crate::TuringMachine;
use crate::tape::{Halts, Head, Tape};

/// For each head: its words, and a bound on the steps that they have taken.
type Heads = BTreeMap<Head, (Guard, u64)>;

pub struct Sweeps<'m> {
    tape: Tape<'m>,
    is_rightwards: bool,
    moving: Heads,
    /// Those that have turned round, and wait for the next sweep.
    turned: Heads,
    halts: Halts,
    most_steps: u64,
}

impl<'m> Sweeps<'m> {
    pub fn new(machine: &'m TuringMachine, diagrams: &mut Diagrams) -> Result<Self, Unfinished> {
        Ok(Self {
            tape: Tape::new(machine, diagrams)?,
            is_rightwards: true,
            moving: Heads::from([((0, machine.start), (diagrams.words()?, 0))]),
            turned: Heads::new(),
            halts: Halts::NONE,
            most_steps: 0,
        })
    }

    /// Moves the hindmost head, as the others may yet be joined by it. Once the machine has halted on
    /// every word, it gives the accepted ones. None of the caller's guards stays valid.
    pub fn step(&mut self, diagrams: &mut Diagrams) -> Result<Option<Guard>, Unfinished> {
        let Self { tape, is_rightwards, moving, turned, halts, most_steps } = self;
        if diagrams.wants_collection() {
            let heads = moving.values().chain(turned.values()).map(|it| it.0);
            diagrams.collect(tape.guards().chain(heads).chain([halts.accepted, halts.rejected]));
        }
        if moving.is_empty() {
            std::mem::swap(moving, turned);
            *is_rightwards = !*is_rightwards;
        }
        let hindmost = if *is_rightwards { moving.pop_first() } else { moving.pop_last() };
        let Some((before, (here, steps))) = hindmost else { return Ok(Some(halts.accepted)) };
        for (head, words) in tape.step((before, here), halts, diagrams)? {
            let turns = if *is_rightwards { head.0 < before.0 } else { head.0 > before.0 };
            let heads = if turns { &mut *turned } else { &mut *moving };
            let known = heads.entry(head).or_insert((Guard::NONE, 0));
            *known = (diagrams.or(known.0, words)?, known.1.max(steps + 1));
            *most_steps = known.1.max(*most_steps);
        }
        tape.check(moving.len() + turned.len(), diagrams).map(|()| None)
    }

    /// No word has taken more steps than this, but perhaps none has taken as many.
    pub fn most_steps(&self) -> u64 {
        self.most_steps
    }

    /// The work so far, with all that its `diagrams` have done.
    pub fn work(&self, diagrams: &Diagrams) -> u64 {
        self.tape.work(diagrams)
    }
}

#[cfg(test)]
mod tests {
    use consfree_base::Budget;
    use consfree_diagrams::{Order, Shape, WordSet};

    use super::*;
    use crate::{Conventions, simulate};

    #[test]
    fn it_accepts_what_each_run_does_and_bounds_the_longest() {
        // Matches each 0 with the nearest 1 before it.
        let text =
            "0 * * r 0\n0 0 x l m\n0 _ * l e\nm x * l m\nm 1 x r 0\ne x * l e\ne _ * * halt-accept";
        let (machine, _) = TuringMachine::read(text, &Conventions::default()).unwrap();
        let shape = Shape { letters: 2, length: 8 };
        let diagrams = &mut Diagrams::new(shape, Order::LEFT_TO_RIGHT, &Budget::default());
        let mut sweeps = Sweeps::new(&machine, diagrams).unwrap();
        let accepted = std::iter::repeat_with(|| sweeps.step(diagrams).unwrap()).flatten().next();
        let accepted = WordSet::new(diagrams, accepted.unwrap()).unwrap();
        assert_eq!(accepted.count(), Ok(14u8.into()));
        for word in (0..256).map(|bits| Vec::from_iter((0..8).map(|at| bits >> at & 1))) {
            let halt = simulate(&machine, &word, sweeps.most_steps()).unwrap();
            assert_eq!(halt.accepts, accepted.contains(&word));
        }
    }
}
