//! Decides many inputs for one query. By name they share one fixpoint, and so the work on
//! their common parts, until its tables outgrow the cache.

use std::ops::Range;
use std::sync::Mutex;

use consfree_program::{Budget, Datum, Input, Stop, ValueId, Values};

use super::fixpoint::{Fixpoint, MAX_SLICE};
use super::machine::Machine;
use super::plan::Plan;
use super::recorder::Silent;
use super::stats::Stats;

/// Shared tables are dropped when they pass this size.
const SHARED_BYTES: usize = 1 << 20;
/// The most inputs that enter a fixpoint together.
const MAX_BATCH: usize = 256;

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
    /// Receives the work of every fixpoint.
    pub stats: Option<&'p Mutex<Stats>>,
}

/// Is told an input's index, and whether that input is accepted.
type Verdicts<'a> = &'a mut dyn FnMut(u64, bool);

impl Decider<'_> {
    /// Decides each input in `range`, in order.
    pub fn decide(
        &self,
        inputs: &mut dyn Inputs,
        mut range: Range<u64>,
        verdict: Verdicts,
    ) -> Result<(), Stop> {
        while !range.is_empty() {
            self.budget.check(0)?;
            // Graphs range over all the data in their store, so there a word must be alone.
            if let (Some(code), None) = (&self.plan.by_name, &self.plan.by_graph) {
                let mut fixpoint =
                    Fixpoint::new(Machine::new(self.plan.query, code, Input::default()));
                let shared = self.share(&mut fixpoint, inputs, &mut range, verdict);
                self.count(|stats| {
                    stats.count(&fixpoint.machine, fixpoint.rounds, fixpoint.bytes())
                });
                // A batch that ran out of memory may hold inputs that fit one at a time.
                if shared != Err(Stop::Memory) {
                    shared?;
                    continue;
                }
            }
            verdict(range.start, self.alone(inputs.alone(range.start))?);
            range.start += 1;
        }
        Ok(())
    }

    fn count(&self, add: impl FnOnce(&mut Stats)) {
        if let Some(mut stats) = self.stats.and_then(|stats| stats.lock().ok()) {
            add(&mut stats);
        }
    }

    fn alone(&self, input: Input) -> Result<bool, Stop> {
        let mut run = self.plan.race::<Silent>(input, Some(self.wanted), self.budget);
        self.count(|stats| run.count_into(stats));
        let wanted = self.wanted.intern(&mut run.machine.values);
        if run.results().any(|result| result == wanted) {
            Ok(true)
        } else {
            run.stop.map_or(Ok(false), Err)
        }
    }

    /// Decides the first inputs of `range` in one fixpoint, and removes them from it.
    fn share(
        &self,
        fixpoint: &mut Fixpoint<Silent>,
        inputs: &mut dyn Inputs,
        range: &mut Range<u64>,
        verdict: Verdicts,
    ) -> Result<(), Stop> {
        let wanted = self.wanted.intern(&mut fixpoint.machine.values);
        let accepts = |fixpoint: &Fixpoint<Silent>, goal| fixpoint.machine.has_result(goal, wanted);
        let full = fixpoint.bytes() * 8 + SHARED_BYTES;
        let (mut arguments, mut goals) = (Vec::new(), Vec::new());
        let mut batch = 1;
        let mut is_cut_short = false;
        inputs.forget();
        while !range.is_empty() && !is_cut_short && fixpoint.bytes() < full {
            fixpoint.settle();
            goals.clear();
            for index in range.clone().take(batch) {
                arguments.clear();
                inputs.build(index, &mut fixpoint.machine.values, &mut arguments);
                goals.push(fixpoint.machine.ask(&arguments));
            }
            while !is_cut_short && !fixpoint.advance(MAX_SLICE) {
                self.budget.check(fixpoint.bytes())?;
                is_cut_short = goals.iter().all(|&goal| accepts(fixpoint, goal));
            }
            for (&goal, index) in goals.iter().zip(&mut *range) {
                verdict(index, accepts(fixpoint, goal));
            }
            batch = (batch * 2).min(MAX_BATCH);
        }
        Ok(())
    }
}
