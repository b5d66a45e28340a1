//! What a replay has to prove, and the steps by which it has done so.

use consfree_base::{IdTable, RowHash, id};
use consfree_program::{ProofStep, ProofSteps, ValueId};

use crate::lower::FunctionId;
use crate::rows::Rows;

id!(
    /// A statement to prove: that a function, on some witnesses, reaches a certain value of the
    /// engine's. A single-valued call needs no such value, as it has only one result.
    pub(super) ObligationId
);

const ONLY_RESULT: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Proved {
    pub witness: ValueId,
    pub step: u32,
}

#[derive(Default)]
pub(super) struct Obligations {
    /// The function, the result and the arguments.
    rows: Rows,
    proved: Vec<Option<Proved>>,
    steps: ProofSteps,
    step_index: IdTable<u32>,
}

impl Obligations {
    pub fn bytes(&self) -> usize {
        let steps = self.steps.bytes() + self.step_index.bytes();
        self.rows.bytes() + size_of_val(&self.proved[..]) + steps
    }

    pub fn intern(
        &mut self,
        function: FunctionId,
        arguments: &[ValueId],
        result: Option<ValueId>,
    ) -> ObligationId {
        let head = [function.0, result.map_or(ONLY_RESULT, |it| it.0)];
        let (number, is_new) =
            self.rows.intern(head.into_iter().chain(arguments.iter().map(|it| it.0)));
        self.proved.extend(is_new.then_some(None));
        ObligationId::new(number)
    }

    pub fn function(&self, obligation: ObligationId) -> FunctionId {
        FunctionId(self.rows.row(obligation.index())[0])
    }

    pub fn result(&self, obligation: ObligationId) -> Option<ValueId> {
        Some(ValueId(self.rows.row(obligation.index())[1])).filter(|it| it.0 != ONLY_RESULT)
    }

    pub fn arguments(&self, obligation: ObligationId) -> impl Iterator<Item = ValueId> {
        self.rows.row(obligation.index())[2..].iter().map(|&word| ValueId(word))
    }

    pub fn proved(&self, obligation: ObligationId) -> Option<Proved> {
        self.proved[obligation.index()]
    }

    /// Obligations that differ in the engine may be one step in the source; the first proof stays.
    pub fn prove(&mut self, obligation: ObligationId, witness: ValueId, step: ProofStep) -> Proved {
        let words = step.arguments.iter().map(|it| it.0).chain([step.symbol.0, step.result.0]);
        let hash = RowHash::of(words);
        let known = self.step_index.find(hash, |index| {
            let other = self.steps.get(index as usize);
            (other.symbol, other.arguments, other.result)
                == (step.symbol, step.arguments, step.result)
        });
        let step = known.unwrap_or_else(|| {
            let index = self.steps.push(step) as u32;
            self.step_index.insert(hash, index);
            index
        });
        *self.proved[obligation.index()].insert(Proved { witness, step })
    }

    pub fn into_steps(self) -> ProofSteps {
        self.steps
    }
}
