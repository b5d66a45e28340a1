//! Runs a machine directly, to check the compiled program against.

use std::collections::VecDeque;

use crate::TuringMachine;
use crate::description::{Move, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Halt {
    pub accepts: bool,
    pub steps: u64,
}

/// How the machine halts on `word`, which has bits or the numbers of letters; `None` if it has a
/// step to take after `max_steps`.
pub fn simulate(
    machine: &TuringMachine,
    word: &[impl Copy + Into<u32>],
    max_steps: u64,
) -> Option<Halt> {
    let input = word.iter().map(|&letter| machine.inputs[letter.into() as usize]);
    let mut tape: VecDeque<Symbol> = input.chain([Symbol::BLANK]).collect();
    let (mut state, mut head) = (machine.start, 0);
    for steps in 0..=max_steps {
        let Some(action) = machine.action(state, tape[head]) else {
            return Some(Halt { accepts: machine.is_accepting[state.index()], steps });
        };
        (state, tape[head]) = (action.to, action.writes);
        match action.moves {
            Move::Left if head == 0 => tape.push_front(Symbol::BLANK),
            Move::Left => head -= 1,
            Move::Right => head += 1,
            Move::Stay => {}
        }
        if head == tape.len() {
            tape.push_back(Symbol::BLANK);
        }
    }
    None
}
