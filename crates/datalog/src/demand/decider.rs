//! Decides many inputs for one query. By name they share one fixpoint, and so the work on
//! their common parts, until its tables outgrow the cache.

use std::ops::Range;

use consfree_program::{Budget, Datum, Input, Stop, ValueId, Values};

use super::fixpoint::Fixpoint;
use super::machine::Machine;
use super::plan::{MAX_SLICE, Plan};
use super::recorder::Silent;
use crate::lower::Code;

/// Shared tables are dropped when they pass this size.
const SHARED_BYTES: usize = 1 << 20;
/// The most inputs that enter a fixpoint together.
const MAX_BATCH: u64 = 256;

/// A numbered series of inputs. Neighbours should have much in common.
pub trait Inputs {
    /// Puts the arguments of one input in `arguments`, which is empty.
    fn build(&mut self, index: u64, values: &mut Values, arguments: &mut Vec<ValueId>);

    /// Says that the next input goes into a new store.
    fn forget(&mut self) {}

    /// One input in a store of its own.
    fn alone(&mut self, index: u64) -> Input {
        let mut input = Input::default();
        self.forget();
        self.build(index, &mut input.values, &mut input.arguments);
        input
    }
}

pub struct Decider<'p> {
    pub plan: &'p Plan<'p>,
    /// The result that counts as acceptance.
    pub wanted: &'p Datum,
    pub budget: &'p Budget,
}

impl Decider<'_> {
    /// Tells `verdict` of each input in `range`, in order, whether it is accepted.
    pub fn decide(
        &self,
        inputs: &mut dyn Inputs,
        mut range: Range<u64>,
        verdict: &mut dyn FnMut(u64, bool),
    ) -> Result<(), Stop> {
        while !range.is_empty() {
            // Graphs range over all the data in their store, so there a word must be alone.
            if let (Some(code), None) = (&self.plan.by_name, &self.plan.by_graph) {
                match self.share(code, inputs, &mut range, verdict) {
                    Ok(()) => continue,
                    Err(Stop::Memory) => {}
                    Err(stop) => return Err(stop),
                }
            }
            self.budget.check(0)?;
            verdict(
                range.start,
                self.plan.reaches(inputs.alone(range.start), self.wanted, self.budget)?,
            );
            range.start += 1;
        }
        Ok(())
    }

    /// Decides the first inputs of `range` in one fixpoint, and removes them from it.
    fn share(
        &self,
        code: &Code,
        inputs: &mut dyn Inputs,
        range: &mut Range<u64>,
        verdict: &mut dyn FnMut(u64, bool),
    ) -> Result<(), Stop> {
        let mut fixpoint =
            Fixpoint::new(Machine::<Silent>::new(self.plan.query, code, Input::default()));
        let wanted = self.wanted.intern(&mut fixpoint.machine.values);
        let full = fixpoint.bytes() * 8 + SHARED_BYTES;
        let (mut arguments, mut goals) = (Vec::new(), Vec::new());
        let mut batch = 1;
        inputs.forget();
        while !range.is_empty() && fixpoint.bytes() < full {
            goals.clear();
            for index in range.clone().take(batch as usize) {
                arguments.clear();
                inputs.build(index, &mut fixpoint.machine.values, &mut arguments);
                goals.push(fixpoint.machine.ask(&arguments));
            }
            let accepts = |fixpoint: &Fixpoint<Silent>, goal| {
                fixpoint.machine.results_of(goal).any(|it| it == wanted)
            };
            let mut is_cut_short = false;
            while !is_cut_short && !fixpoint.advance(MAX_SLICE) {
                self.budget.check(fixpoint.bytes())?;
                is_cut_short = goals.iter().all(|&goal| accepts(&fixpoint, goal));
            }
            for (&goal, index) in goals.iter().zip(&mut *range) {
                verdict(index, accepts(&fixpoint, goal));
            }
            if is_cut_short {
                break;
            }
            batch = (batch * 2).min(MAX_BATCH);
        }
        if range.is_empty() { Ok(()) } else { self.budget.check(0) }
    }
}
