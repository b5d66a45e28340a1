//! Decides many inputs for one query.
//!
//! The words `0110` and `1110` make the same calls on their suffix `110`. So neighbouring inputs are put
//! into one fixpoint, where they share those calls. When its tables outgrow the processor's cache, it is
//! dropped, and the next inputs start another.

use std::ops::Range;
use std::sync::Mutex;

use consfree_base::portfolio::Standing;
use consfree_base::{Budget, Limit};
use consfree_program::{Datum, Input, ValueId, Values};

use super::fixpoint::{Fixpoint, MAX_SLICE};
use super::plan::Plan;
use super::recorder::Silent;
use super::state::DemandState;
use crate::attempt::Attempt;
use crate::lower::Bytecode;
use crate::stats::Stats;

/// Shared tables are dropped when they pass this size.
const SHARED_BYTES: usize = 1 << 20;
/// The most inputs that enter a fixpoint together.
const MAX_BATCH: usize = 256;
/// The fuel after which a batch gives up sharing, if it may be working only for accepted inputs.
const PATIENCE: u64 = 16 * MAX_SLICE;
/// What building an input and setting up a fixpoint are worth in fuel.
const INPUT_FUEL: u64 = 2;
const FIXPOINT_FUEL: u64 = 64;

/// Each fixpoint makes its own tables and instructions, which counts in a program of thousands of rules.
fn setup_fuel(code: &Bytecode) -> u64 {
    FIXPOINT_FUEL.max(4 * code.functions.len() as u64 + code.ops.len() as u64 / 4)
}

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

/// What is asked of each input.
#[derive(Clone, Copy)]
pub struct Question<'p> {
    /// The result that counts as acceptance.
    pub wanted: &'p Datum,
    pub budget: &'p Budget,
    /// Receives the work of every fixpoint.
    pub stats: Option<&'p Mutex<Stats>>,
}

pub struct Decider<'p> {
    pub plan: &'p Plan<'p>,
    pub question: Question<'p>,
}

/// Is told an input's index, and whether that input is accepted.
type Verdicts<'a> = &'a mut dyn FnMut(u64, bool);

impl Decider<'_> {
    /// Decides each input in `range`, in order. Returns the fuel that it took.
    pub fn decide(
        &self,
        inputs: &mut dyn Inputs,
        mut range: Range<u64>,
        verdict: Verdicts,
    ) -> Result<u64, Limit> {
        let mut fuel = INPUT_FUEL * (range.end - range.start);
        let mut shares = true;
        while !range.is_empty() {
            self.question.budget.check(0)?;
            // Graphs range over all the data in their store, so there a word must be alone.
            if let (Some(code), None, true) = (&self.plan.by_name, &self.plan.by_graph, shares) {
                let mut fixpoint = Fixpoint::new(DemandState::new(
                    self.plan.query,
                    code,
                    Input::default(),
                    self.plan.first_capacity,
                ));
                let shared = self.share(&mut fixpoint, inputs, &mut range, verdict);
                fuel += setup_fuel(code) + fixpoint.state.fuel;
                self.count(|stats| {
                    let standing = Standing {
                        fuel: setup_fuel(code) + fixpoint.state.fuel,
                        peak_bytes: fixpoint.bytes(),
                        ..Standing::default()
                    };
                    let attempt = Attempt::new(code, standing, shared.is_ok());
                    let Fixpoint { state, join, .. } = &fixpoint;
                    stats.count(state, join.rounds, standing.peak_bytes, &[attempt]);
                });
                // A batch that ran out of memory may hold inputs that fit one at a time.
                if shared != Err(Limit::Memory) {
                    shares = shared?;
                    continue;
                }
            }
            let input = inputs.alone(range.start);
            verdict(range.start, self.alone(input, &mut fuel)?);
            range.start += 1;
        }
        Ok(fuel)
    }

    fn count(&self, add: impl FnOnce(&mut Stats)) {
        if let Some(mut stats) = self.question.stats.and_then(|stats| stats.lock().ok()) {
            add(&mut stats);
        }
    }

    fn alone(&self, input: Input, fuel: &mut u64) -> Result<bool, Limit> {
        let mut run =
            self.plan.race::<Silent>(input, Some(self.question.wanted), self.question.budget);
        *fuel += self.plan.codes().map(|code| setup_fuel(code) + run.state.fuel).sum::<u64>();
        self.count(|stats| run.count_into(stats));
        let wanted = self.question.wanted.intern(&mut run.state.values);
        if run.results().any(|result| result == wanted) {
            Ok(true)
        } else {
            run.stop.map_or(Ok(false), Err)
        }
    }

    /// Decides the first inputs of `range` in one fixpoint, and removes them from it. Returns
    /// whether the rest should share too.
    fn share(
        &self,
        fixpoint: &mut Fixpoint<Silent>,
        inputs: &mut dyn Inputs,
        range: &mut Range<u64>,
        verdict: Verdicts,
    ) -> Result<bool, Limit> {
        let wanted = self.question.wanted.intern(&mut fixpoint.state.values);
        let accepts = |fixpoint: &Fixpoint<Silent>, goal| fixpoint.state.has_result(goal, wanted);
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
                inputs.build(index, &mut fixpoint.state.values, &mut arguments);
                goals.push(fixpoint.state.ask(&arguments));
            }
            let started = fixpoint.state.fuel;
            while !is_cut_short && !fixpoint.advance(MAX_SLICE) {
                self.question.budget.check(fixpoint.bytes())?;
                is_cut_short = goals.iter().all(|&goal| accepts(fixpoint, goal));
                let is_mixed = !is_cut_short && goals.iter().any(|&goal| accepts(fixpoint, goal));
                if is_mixed && fixpoint.state.fuel - started > PATIENCE {
                    return Ok(false);
                }
            }
            for (&goal, index) in goals.iter().zip(&mut *range) {
                verdict(index, accepts(fixpoint, goal));
            }
            batch = (batch * 2).min(MAX_BATCH);
        }
        Ok(true)
    }
}
