//! A proof, or a failure, retold in the terms of the automaton, grammar or expression that its program was.
//!
//! Each rule of a translation knows the transition or production that it stands for, and each suffix
//! of the word is a position in it. The steps that stand for nothing are left out.

mod impasse;
mod parse_tree;
mod run;

use consfree_program::{ConstructorId, Head, ProofStep, ValueId, Values};

pub use self::impasse::{Impasse, StuckState};
pub use self::parse_tree::{ParseChild, ParseNode};
pub use self::run::{AutomatonRun, Move};
use super::derivation::Proof;
use crate::terms::START;

const CONS: Head = Head::Constructor(ConstructorId::CONS);

/// Where each value points in a word.
struct Positions<'v> {
    values: &'v Values,
    /// By value: how many letters it has, if it is a list.
    lengths: Vec<usize>,
    word: ValueId,
}

impl<'v> Positions<'v> {
    fn new(values: &'v Values, word: ValueId) -> Self {
        let mut lengths = Vec::with_capacity(values.count());
        for id in values.ids() {
            lengths.push(if values.head(id) == CONS {
                1 + lengths[values.parts(id)[1].index()]
            } else {
                0
            });
        }
        Self { values, lengths, word }
    }

    /// Of a suffix, or of the pair of a state and a suffix.
    fn of(&self, value: ValueId) -> usize {
        let suffix =
            if self.values.head(value) == Head::Pair { self.values.parts(value)[1] } else { value };
        self.lengths[self.word.index()] - self.lengths[suffix.index()]
    }

    /// Every symbol of a translation takes its suffix last.
    fn of_call(&self, arguments: &[ValueId]) -> usize {
        self.of(arguments[arguments.len() - 1])
    }
}

/// A proof that a translated program accepts a word.
struct Accepted<'p> {
    proof: &'p Proof,
    /// The step for `start`.
    root: usize,
    positions: Positions<'p>,
    /// By symbol and rule: the index of the transition or production.
    origins: Vec<&'p [Option<usize>]>,
}

impl<'p> Accepted<'p> {
    fn new(proof: &'p Proof) -> Option<Self> {
        let program = proof.store.program();
        let rules = &program.translation.as_ref()?.origins.rules;
        let &[root] = proof.premises() else { return None };
        let first = proof.steps.get(root);
        (program.checked[first.symbol].name == START && proof.result().as_bool() == Some(true))
            .then_some(())?;
        let origins = program
            .checked
            .symbols()
            .map(|(_, it)| rules.get(&it.name).map_or(&[][..], Vec::as_slice));
        let positions = Positions::new(proof.store.values(), first.arguments[0]);
        Some(Self { proof, root, positions, origins: origins.collect() })
    }

    fn origin(&self, step: ProofStep) -> Option<usize> {
        *self.origins[step.symbol.index()].get(step.rule)?
    }

    /// The steps that stand for something, each before those that it rests on. A step that is used
    /// twice comes twice, so they can be exponentially many; `None` if they are more than `most`.
    fn in_order(&self, most: usize) -> Option<Vec<(ProofStep<'p>, usize)>> {
        let mut sizes: Vec<usize> = Vec::new();
        for step in self.proof.steps.iter() {
            sizes.push(step.premises.iter().fold(1, |size, &it| size.saturating_add(sizes[it])));
        }
        let (mut pending, mut steps) =
            (Some(vec![self.root]).filter(|_| sizes[self.root] <= most)?, Vec::new());
        while let Some(step) = pending.pop().map(|index| self.proof.steps.get(index)) {
            steps.extend(self.origin(step).map(|origin| (step, origin)));
            pending.extend(step.premises.iter().rev());
        }
        Some(steps)
    }
}
