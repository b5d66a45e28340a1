//! The symbolic fixpoint on datafrog. A round runs the maps, and then joins one result.

use consfree_base::Unfinished;
use consfree_diagrams::{Diagrams, Guard};
use consfree_program::{Datum, InstanceId, SymbolWork, ValueId};

use super::agenda::Job;
use super::calls::{CallId, ResultId};
use super::guards::Guards;
use super::state::{Pruning, SymbolicState, Waiter};
use crate::join::Join;
use crate::stats::{Stats, count_row};

/// A job takes about as long as this many steps on diagrams.
const FUEL_PER_JOB: u64 = 4;

/// The answer for all words of one length.
pub struct Decided {
    pub diagrams: Diagrams,
    /// For each wanted value, the words that have it as a result.
    pub reaches: Vec<Guard>,
}

pub(super) struct Fixpoint<'c, G> {
    pub state: SymbolicState<'c, G>,
    join: Join<CallId, Waiter, (ValueId, Guard)>,
    /// The join's matches. The waiter's guard and the result's have yet to be intersected.
    joined: Vec<(Waiter, ValueId, Guard)>,
    /// By instance: the fuel that went into the jobs of its calls.
    work: Vec<u64>,
}

impl<'c, G: Guards> Fixpoint<'c, G> {
    /// S1: `called(c, all) :- query(c).`
    pub fn new(mut state: SymbolicState<'c, G>) -> Result<Self, Unfinished> {
        let goal = state.code.function(InstanceId::GOAL, 1);
        state.demand(goal, &[state.word.list], None, Guard::ALL)?;
        let work = vec![0; state.query.instances().len()];
        Ok(Self { state, join: Join::new(), joined: Vec::new(), work })
    }

    pub fn fuel(&self) -> u64 {
        self.state.progress * FUEL_PER_JOB + self.state.guards.steps()
    }

    pub fn bytes(&self) -> usize {
        let state = &self.state;
        state.table_bytes() + state.guards.bytes() + self.join.bytes(state.new_waiting.len())
    }

    /// Works until the fixpoint is reached, or for about `fuel` more.
    pub fn advance(&mut self, fuel: u64) -> Result<(), Unfinished> {
        let limit = self.fuel() + fuel;
        while self.fuel() < limit {
            let before = self.fuel();
            let has_job = self.step();
            self.state.progress += u64::from(has_job == Ok(true));
            let function = self.state.code[self.state.calls.function(self.state.running)];
            self.work[function.instance.index()] += self.fuel() - before;
            if !has_job? {
                return Ok(());
            }
        }
        Err(Unfinished::TurnOver)
    }

    /// Does one job, if there is one.
    fn step(&mut self) -> Result<bool, Unfinished> {
        let state = &mut self.state;
        if let Some(&(waiter, value, guard)) = self.joined.last() {
            state.deliver(waiter, value, guard)?;
            self.joined.pop();
            return Ok(true);
        }
        state.tidy();
        state.calls.complete_after(state.agenda.newest());
        let job = match state.pruning {
            Pruning::None | Pruning::Entry => state.agenda.pop_depth_first(),
            Pruning::Exact => state.agenda.pop_breadth_first(),
        };
        match job {
            Some(Job::Run(frame, guard)) => {
                if let Err(limit) = state.run(&frame, guard) {
                    // The frame made only later ones, so this merges with none and cannot fail.
                    state.agenda.add_frame(frame, guard, &mut state.guards)?;
                    return Err(limit);
                }
            }
            Some(Job::Release(call, id)) => self.release(call, id),
            None => return Ok(state.probe()? || state.snapshot()?),
        }
        Ok(true)
    }

    /// S6: `frame(k', g & h) :- waiting(d, k, g), result(d, v, h), k' = k continued with v.`
    fn release(&mut self, call: CallId, id: ResultId) {
        let state = &mut self.state;
        state.running = call;
        state.progress += 2;
        let result = &mut state.calls[id];
        result.is_released = true;
        self.join.release(call, (result.value, result.guard));
        self.join.round(&mut state.new_waiting, |k, (v, h)| self.joined.push((k, v, h)));
    }

    /// Once the fixpoint is reached: the words on which the goal has the result `wanted`.
    pub fn reaches(&mut self, wanted: &Datum) -> Result<Guard, Unfinished> {
        let SymbolicState { guards, values, word, calls, .. } = &mut self.state;
        let wanted = wanted.intern(values);
        calls.results(CallId::GOAL).try_fold(Guard::NONE, |so_far, result| {
            let is_wanted = word.equal(guards, values, [result.value, wanted])?;
            let here = guards.and(result.guard, is_wanted)?;
            guards.widen(so_far, here)
        })
    }

    pub fn stats(&self) -> Stats {
        let SymbolicState { query, code, calls, values, .. } = &self.state;
        let with_work = |&symbolic_work| SymbolWork { symbolic_work, ..SymbolWork::default() };
        let mut by_instance = Vec::from_iter(self.work.iter().map(with_work));
        for call in calls.all() {
            let function = code[calls.function(call)];
            let stats = &mut by_instance[function.instance.index()];
            count_row(stats, function.stage, calls.results(call));
        }
        let mut stats = Stats { rounds: self.join.rounds, ..Stats::default() };
        stats.events.fused_calls =
            calls.all().filter(|&it| calls[it].continuation.is_some()).count();
        stats.events.slices = self.state.filter.is_some().into();
        stats.add_fixpoint(query, code, values, by_instance);
        stats
    }
}
