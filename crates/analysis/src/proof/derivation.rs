//! A derivation that can be followed step by step.

use std::fmt;

use consfree_program::{self as typed, ValueId};
use consfree_reducer::matching_rules;

use crate::diagnostics::Place;
use crate::load::{Helper, Program};
use crate::terms::{Call, Store, Value};

/// That a query reaches a value. Its closures are real ones, never graphs.
#[derive(Clone)]
#[non_exhaustive]
pub struct Proof {
    pub(crate) store: Store,
    query: String,
    pub(super) steps: typed::ProofSteps,
    result: ValueId,
    premises: Vec<usize>,
}

/// That one call reaches one value, by one rule. It displays as `call → result`, each cut to about
/// 80 characters.
#[derive(Clone, Copy, derive_more::Debug, derive_more::Display)]
#[debug("{self}")]
#[display("{} → {}", self.call().brief(), self.result().brief())]
#[non_exhaustive]
pub struct Step<'p> {
    store: &'p Store,
    step: typed::ProofStep<'p>,
}

impl Proof {
    pub(crate) fn new(program: &Program, query: &str, proof: typed::Proof) -> Self {
        let typed::Proof { values, steps, result, premises } = proof;
        let store = Store::new(program, values);
        Self { store, query: query.to_owned(), steps, result, premises }
    }

    /// The query in `.cf` syntax, in full.
    pub fn query(&self) -> &str {
        &self.query
    }

    /// What the query reaches.
    pub fn result(&self) -> Value {
        self.store.value(self.result)
    }

    /// The indices of the steps for the calls that the query makes.
    pub fn premises(&self) -> &[usize] {
        &self.premises
    }

    /// Each step comes after those that it rests on.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = Step<'_>> {
        self.steps.iter().map(|step| Step { store: &self.store, step })
    }

    /// The step with this index.
    ///
    /// # Panics
    /// If there is none.
    pub fn step(&self, index: usize) -> Step<'_> {
        Step { store: &self.store, step: self.steps.get(index) }
    }

    /// The helpers that its steps and closures may name.
    pub fn helpers(&self) -> Vec<Helper> {
        self.store.program().helpers()
    }

    /// Every value that it mentions, each after its parts.
    pub fn values(&self) -> impl Iterator<Item = Value> {
        self.store.all()
    }
}

impl<'p> Step<'p> {
    pub(crate) fn symbol(self) -> &'p typed::Symbol {
        &self.store.program().checked[self.step.symbol]
    }

    /// The call.
    pub fn call(self) -> Call {
        self.store.call(self.step.symbol, self.step.arguments)
    }

    /// What it reaches.
    pub fn result(self) -> Value {
        self.store.value(self.step.result)
    }

    /// The rule that fires, counted from 0 among the symbol's.
    pub fn rule(self) -> usize {
        self.step.rule
    }

    /// Where that rule stands.
    pub fn place(self) -> Place {
        self.store.program().place(self.symbol().rules[self.step.rule].span)
    }

    /// How many rules could have fired.
    pub fn choices(self) -> usize {
        matching_rules(self.symbol(), self.step.arguments, self.store.values()).len()
    }

    /// The indices of the steps for the calls that the rule makes.
    pub fn premises(self) -> &'p [usize] {
        self.step.premises
    }

    /// The last of [`Self::premises`], if the rule ends in that call and so has its result.
    pub fn tail_call(self) -> Option<usize> {
        self.step.premises.last().copied().filter(|_| self.step.ends_in_call)
    }
}

impl fmt::Debug for Proof {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries(self.steps()).finish()
    }
}
