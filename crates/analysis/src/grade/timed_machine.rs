//! A Turing machine as a submission. Its language is the words that it accepts within the exercise's `time`.
//!
//! That is the language of its compiled program, but running the machine itself is far quicker, and
//! also tells on which words it is still running.

use std::cell::OnceCell;

use consfree_base::wording::{TEXT_LENGTH, counted, quoted_word};
use consfree_base::{Budget, Unfinished, size};
use consfree_diagrams::{Shape, WordSet};
use consfree_machines::{Counter, simulate};

use super::report::Unmet;
use crate::check::Check;
use crate::diagnostics::Error;
use crate::load::Program;
use crate::machine::{Bound, ByLength, Machine};
use crate::terms::{START, Spelling};

/// The simulator checks no limit. So a word is run for this many steps, then for twice as many, and so on.
const FIRST_STEPS: u64 = 1 << 16;
/// A step may add a cell to the tape, whose room is doubled when it is full.
const BYTES_PER_STEP: u64 = 8;

pub(super) struct TimedMachine<'a> {
    pub machine: Machine,
    bound: &'a Bound,
    /// The exercise's letters, which are its input symbols.
    letters: &'a Spelling,
    by_length: ByLength,
    /// The first word on which it was found to pass the bound.
    overrun: OnceCell<Vec<u32>>,
}

impl<'a> TimedMachine<'a> {
    pub fn new(machine: Machine, bound: &'a Bound, letters: &'a Spelling) -> Self {
        Self { machine, bound, letters, by_length: ByLength::default(), overrun: OnceCell::new() }
    }

    fn allowed(&self, length: usize) -> u64 {
        self.bound.0.at(length as u64)
    }

    pub fn accepted(&self, length: usize, budget: &Budget) -> Result<WordSet, Unfinished> {
        let shape = Shape { letters: self.letters.names().len() as u32, length };
        let (accepted, running) =
            self.by_length.accepted(&self.machine.inner, shape, self.allowed(length), budget)?;
        if let Some(word) = running {
            self.overrun.get_or_init(|| word);
        }
        Ok(accepted)
    }

    pub fn accepts(&self, word: &[u32], budget: &Budget) -> Result<bool, Unfinished> {
        let (allowed, mut steps) = (self.allowed(word.len()), FIRST_STEPS);
        loop {
            budget.check(usize::try_from(steps * BYTES_PER_STEP).unwrap_or(usize::MAX))?;
            match simulate(&self.machine.inner, word, steps.min(allowed)) {
                Some(halt) => return Ok(halt.accepts),
                None if steps < allowed => steps *= 2,
                None => {
                    self.overrun.get_or_init(|| word.to_vec());
                    return Ok(false);
                }
            }
        }
    }

    /// The requirement `time`, as far as the words so far show that it is missed.
    pub fn unmet(&self) -> Option<Unmet> {
        let word = self.overrun.get()?;
        let steps = counted(self.allowed(word.len()), "step");
        let word = quoted_word(&self.letters.spell(word), TEXT_LENGTH);
        let message = format!(
            "is still running on {word} after {steps}, but should halt within {}",
            self.bound
        );
        Some(Unmet { key: "time", message })
    }

    /// The class and the family of its compiled program, without the reasons, which name lines that
    /// the student never wrote.
    pub fn check(&self, budget: &Budget) -> Result<Result<Check, Error>, Unfinished> {
        let compile = || Program::parse(&self.machine.compile(self.bound, Counter::Deterministic));
        let program = match size::within_memory(budget.memory(), compile)? {
            Ok(program) => program,
            Err(error) => return Ok(Err(error)),
        };
        match program.check_within(START, budget) {
            (_, Some(limit)) => Err(limit.into()),
            (check, None) => Ok(Ok(Check { reasons: Vec::new(), ..check })),
        }
    }
}
