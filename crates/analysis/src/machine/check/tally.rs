//! Compares the program with the machine on single words. Every finding is made here, whichever
//! method chose the words.

use consfree_base::Budget;
use consfree_diagrams::Word;
use consfree_machines::{Halt, TuringMachine, simulate};

use super::finding::Finding;
use crate::engine::{Evaluator, Stop};
use crate::load::Program;
use crate::machine::compile::Bound;
use crate::run::Outcome;
use crate::terms::Alphabet;

/// How long a machine that overruns its bound is run on, to learn the steps that it needs.
const MAX_STEPS: u64 = 10_000_000;
/// So many of a machine's steps take about as long as one unit of an engine's fuel.
const STEPS_PER_FUEL: u64 = 8;

/// What is compared.
pub(super) struct Pair<'a> {
    pub machine: &'a TuringMachine,
    /// The program's letters, in the order of the machine's input symbols.
    pub alphabet: Alphabet,
    pub bound: &'a Bound,
    pub program: &'a Program,
    pub evaluator: &'a Evaluator<'a>,
}

impl Pair<'_> {
    /// All that the program gives, and the fuel that it took. Only the demand engine has a rival,
    /// so only its fuel is counted.
    fn results(&self, word: &[u32], budget: &Budget) -> Result<(Vec<String>, u64), Stop> {
        let input = self.alphabet.input(word);
        let (fuel, outcome) = self.evaluator.solve(input, None, budget, None, |found| {
            (found.fuel, Outcome::new(self.program, found, true, budget))
        });
        outcome.stop().cloned().map_or(Ok((outcome.results, fuel)), Err)
    }
}

/// What the words of one length have shown so far. They must be added in order.
#[derive(Clone)]
pub(super) struct Tally<'a> {
    pub pair: &'a Pair<'a>,
    pub length: usize,
    /// The steps that the bound allows.
    pub allowed: u64,
    has_endless_word: bool,
    worst: Option<(u64, Word)>,
    findings: Vec<Finding>,
}

impl<'a> Tally<'a> {
    pub fn new(pair: &'a Pair, length: usize, earlier: &[Finding]) -> Self {
        let allowed = pair.bound.0.at(length as u64);
        let has_endless_word = earlier.iter().any(|it| matches!(it, Finding::Endless { .. }));
        Self { pair, length, allowed, has_endless_word, worst: None, findings: Vec::new() }
    }

    pub fn letters(&self) -> u32 {
        self.pair.alphabet.size() as u32
    }

    /// The steps that the next word is run for. After one endless word, no overrun is looked into.
    fn patience(&self) -> u64 {
        if self.has_endless_word { self.allowed } else { self.allowed.max(MAX_STEPS) }
    }

    pub fn halt(&self, word: &[u32]) -> Option<Halt> {
        simulate(self.pair.machine, word, self.patience())
    }

    /// Returns the fuel that it took.
    pub fn add(&mut self, word: &[u32], budget: &Budget) -> Result<u64, Stop> {
        let (results, fuel) = self.pair.results(word, budget)?;
        budget.check(0).map_err(|limit| Stop::within(budget, limit))?;
        let halt = self.halt(word);

        let in_time = halt.filter(|it| it.steps <= self.allowed);
        let machine = Vec::from_iter(in_time.map(|it| it.accepts.to_string()));
        if results != machine {
            let (word, program) = (self.pair.alphabet.spell(word), results);
            self.findings.push(Finding::Disagreement { word, program, machine });
        } else if let (Some(Halt { steps, .. }), None) = (halt, in_time) {
            self.worst = self.worst.take().max(Some((steps, word.to_vec())));
        } else if halt.is_none() && !self.has_endless_word {
            self.findings.push(Finding::Endless {
                word: self.pair.alphabet.spell(word),
                tried: self.patience(),
            });
            self.has_endless_word = true;
        }
        Ok(fuel + halt.map_or(0, |it| it.steps / STEPS_PER_FUEL))
    }

    /// Adds the `words` up to the first disagreement.
    pub fn add_all(&mut self, words: &[Word], budget: &Budget) -> Result<(), Stop> {
        for word in words {
            if !self.is_refuted() {
                self.add(word, budget)?;
            }
        }
        Ok(())
    }

    /// A disagreement ends the check.
    pub fn is_refuted(&self) -> bool {
        matches!(self.findings.last(), Some(Finding::Disagreement { .. }))
    }

    /// The worst overrun is known only if the length `is_finished`.
    pub fn findings(mut self, is_finished: bool) -> Vec<Finding> {
        self.findings.extend(self.worst.filter(|_| is_finished).map(|(needed, word)| {
            let (word, bound) = (self.pair.alphabet.spell(&word), self.pair.bound.to_string());
            Finding::Overrun { word, length: self.length, needed, bound, allowed: self.allowed }
        }));
        self.findings
    }
}
