//! A derivation in the paper's reduction relation.

use crate::{SymbolId, ValueId, Values};

/// `symbol arguments` reaches `result` by its rule with the index `rule`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProofStep<'s> {
    pub symbol: SymbolId,
    pub arguments: &'s [ValueId],
    pub result: ValueId,
    pub rule: usize,
    /// The earlier steps for the calls that the rule makes. They help a reader; the checker
    /// finds them for itself.
    pub premises: &'s [usize],
    /// Whether the last of those is a tail call.
    pub ends_in_call: bool,
}

/// A list of steps with no allocation for each, as a loop makes millions.
#[derive(Clone, Debug, Default)]
pub struct ProofSteps {
    rows: Vec<StepRecord>,
    arguments: Vec<ValueId>,
    premises: Vec<usize>,
}

#[derive(Clone, Debug)]
struct StepRecord {
    symbol: SymbolId,
    result: ValueId,
    rule: usize,
    ends_in_call: bool,
    /// Where its arguments and its premises end.
    ends: [u32; 2],
}

impl ProofSteps {
    pub fn count(&self) -> usize {
        self.rows.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.rows[..])
            + size_of_val(&self.arguments[..])
            + size_of_val(&self.premises[..])
    }

    #[inline]
    pub fn get(&self, index: usize) -> ProofStep<'_> {
        let StepRecord { symbol, result, rule, ends_in_call, ends } = self.rows[index];
        let starts = index.checked_sub(1).map_or([0; 2], |before| self.rows[before].ends);
        let arguments = &self.arguments[starts[0] as usize..ends[0] as usize];
        let premises = &self.premises[starts[1] as usize..ends[1] as usize];
        ProofStep { symbol, arguments, result, rule, premises, ends_in_call }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = ProofStep<'_>> + DoubleEndedIterator {
        (0..self.count()).map(|index| self.get(index))
    }

    /// Returns its index.
    pub fn push(&mut self, step: ProofStep) -> usize {
        let ProofStep { symbol, arguments, result, rule, premises, ends_in_call } = step;
        self.arguments.extend(arguments);
        self.premises.extend(premises);
        let ends = [self.arguments.len() as u32, self.premises.len() as u32];
        self.rows.push(StepRecord { symbol, result, rule, ends_in_call, ends });
        self.count() - 1
    }
}

impl<'s> FromIterator<ProofStep<'s>> for ProofSteps {
    fn from_iter<I: IntoIterator<Item = ProofStep<'s>>>(steps: I) -> Self {
        let mut all = Self::default();
        steps.into_iter().for_each(|step| _ = all.push(step));
        all
    }
}

/// Its values are data, pairs and real closures: never graphs.
#[derive(Clone, Debug)]
pub struct Proof {
    pub values: Values,
    pub steps: ProofSteps,
    /// What the query reaches.
    pub result: ValueId,
    /// The steps for the calls that the query makes.
    pub premises: Vec<usize>,
}

impl Proof {
    /// Only the steps that the query needs, and the values that they mention.
    pub fn trimmed(&self) -> Self {
        let mut is_needed = vec![false; self.steps.count()];
        self.premises.iter().for_each(|&step| is_needed[step] = true);
        for (index, step) in self.steps.iter().enumerate().rev() {
            if is_needed[index] {
                step.premises.iter().for_each(|&step| is_needed[step] = true);
            }
        }
        let needed = || self.steps.iter().enumerate().filter(|&(index, _)| is_needed[index]);
        let mentioned =
            needed().flat_map(|(_, step)| step.arguments.iter().copied().chain([step.result]));
        let mut values = Values::default();
        let copies = values.import(&self.values, mentioned.chain([self.result]), |head| head);

        let (mut steps, mut indices) = (ProofSteps::default(), vec![0; self.steps.count()]);
        let (mut arguments, mut premises) = (Vec::new(), Vec::new());
        for (index, step) in needed() {
            arguments.splice(.., step.arguments.iter().map(|it| copies[it.index()]));
            premises.splice(.., step.premises.iter().map(|&it| indices[it]));
            let result = copies[step.result.index()];
            indices[index] = steps.push(ProofStep {
                arguments: &arguments,
                result,
                premises: &premises,
                ..step
            });
        }
        let premises = self.premises.iter().map(|&it| indices[it]).collect();
        Self { values, steps, result: copies[self.result.index()], premises }
    }
}
