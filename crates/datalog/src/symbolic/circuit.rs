//! Guards that are never worked out. Each is a gate that says what it was made of.
//!
//! A gate takes constant time, but nothing is known of its words. So both sides of each test are
//! taken to be possible, and each tuple is derived once.

use consfree_base::{Budget, Limit, Numbering, Unfinished};
use consfree_diagrams::Guard;

use super::guards::Guards;

/// A gate, and what is worked out for it when the circuit is read.
const BYTES_PER_GATE: usize = 48;

#[derive(Clone, Copy)]
pub(super) enum Gate {
    Letter {
        position: u32,
        letter: u32,
    },
    /// The two positions have one letter.
    Same([u32; 2]),
    /// A frame's guard, and then that of a test or of a result.
    Both(Guard, Guard),
    /// The first derivation of a tuple, and its others.
    Either(Guard, Guard),
}

impl Gate {
    /// If it is a test: the positions that it reads, which are equal if it reads only one.
    pub fn tested(self) -> Option<[u32; 2]> {
        match self {
            Self::Letter { position, .. } => Some([position; 2]),
            Self::Same(positions) => Some(positions),
            Self::Both(..) | Self::Either(..) => None,
        }
    }
}

#[derive(Default)]
pub(super) struct Circuit {
    /// In the order of their making.
    pub gates: Vec<Gate>,
}

impl Circuit {
    fn add(&mut self, gate: Gate) -> Result<Guard, Unfinished> {
        // The address space may be smaller than the budget.
        self.gates.try_reserve(1).or(Err(Limit::Memory))?;
        self.gates.push(gate);
        Ok(Guard::numbered(self.gates.len() - 1))
    }

    /// The positions, in the order of their first tests.
    pub fn first_tested(&self) -> Vec<usize> {
        let mut positions = Numbering::default();
        let tested = self.gates.iter().filter_map(|gate| gate.tested()).flatten();
        tested.for_each(|it| _ = positions.number(it as usize));
        positions.items
    }

    /// By gate: whether some of the `roots` is made from it, by gates that are not `impossible`.
    pub fn within(
        &self,
        roots: Vec<Guard>,
        impossible: &[bool],
        budget: &Budget,
    ) -> Result<Vec<bool>, Limit> {
        let (mut is_within, mut pending) = (vec![false; self.gates.len()], roots);
        while let Some(guard) = pending.pop() {
            // The complement of what holds for no word holds for all.
            let is_due =
                |&it: &usize| !(is_within[it] || impossible[it] && guard == Guard::numbered(it));
            let Some(gate) = guard.number().filter(is_due) else { continue };
            is_within[gate] = true;
            if let Gate::Both(a, b) | Gate::Either(a, b) = self.gates[gate] {
                pending.extend([a, b]);
            }
            if gate.is_multiple_of(1 << 16) {
                budget.check(0)?;
            }
        }
        Ok(is_within)
    }
}

impl Guards for Circuit {
    fn letter(&mut self, position: usize, letter: u32) -> Result<Guard, Unfinished> {
        self.add(Gate::Letter { position: position as u32, letter })
    }

    fn same_letter(&mut self, first: usize, second: usize) -> Result<Guard, Unfinished> {
        self.add(Gate::Same([first as u32, second as u32]))
    }

    fn and(&mut self, a: Guard, b: Guard) -> Result<Guard, Unfinished> {
        match (a, b) {
            (Guard::NONE, _) | (_, Guard::NONE) => Ok(Guard::NONE),
            (Guard::ALL, other) | (other, Guard::ALL) => Ok(other),
            _ => self.add(Gate::Both(a, b)),
        }
    }

    /// A tuple gets a gate of its own, even if it holds for all words, and keeps that. A later
    /// derivation goes into that gate, and so reaches all that was made from it.
    fn widen(&mut self, so_far: Guard, more: Guard) -> Result<Guard, Unfinished> {
        match so_far.number() {
            _ if more == Guard::NONE => Ok(so_far),
            None => self.add(Gate::Either(more, Guard::NONE)),
            Some(own) => {
                let Gate::Either(first, others) = self.gates[own] else {
                    unreachable!("only a tuple's own gate is widened")
                };
                self.gates[own] = Gate::Either(first, self.add(Gate::Either(more, others))?);
                Ok(so_far)
            }
        }
    }

    /// Gates take no time beside the jobs that make them.
    fn steps(&self) -> u64 {
        0
    }

    fn bytes(&self) -> usize {
        self.gates.len() * BYTES_PER_GATE
    }

    fn tidy(&mut self, _: impl Iterator<Item = Guard>) {}
}
