//! Tries each input in turn.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use consfree_base::{Budget, Limit};
use consfree_datalog::Stats;
use consfree_program::Datum;

use super::shard::Shard;
use super::space::{Space, Stretch};
use super::window::Window;
use crate::engine::{Evaluator, Listener, Progress, Question, Stop, Workers};

/// The most inputs that a worker takes at once.
const MAX_CHUNK: u64 = 1 << 14;

pub(crate) struct Enumerator<'a> {
    pub evaluator: &'a Evaluator<'a>,
    pub space: &'a (dyn Space + 'a),
    pub wanted: &'a Datum,
    /// Whether it looks for the inputs that do not reach `wanted`.
    pub rejected: bool,
    pub budget: &'a Budget,
    pub stats: Option<Mutex<Stats>>,
    pub workers: &'a Workers,
    pub shard: Shard,
    pub listener: &'a Listener,
}

/// A window that is being decided.
pub(super) struct OpenWindow {
    stretch: Stretch,
    share: Range<u64>,
    /// The end of `share` that is yet to be decided.
    pending: Range<u64>,
    members: Vec<AtomicU64>,
    decided: Mutex<Vec<Range<u64>>>,
}

/// Some inputs that were decided, and the fuel of the demand engine that they took.
pub(super) struct Work {
    pub inputs: u64,
    pub fuel: u64,
}

impl OpenWindow {
    pub fn is_done(&self) -> bool {
        self.pending.is_empty()
    }

    pub fn close(self) -> Window {
        let mut decided = self.decided.into_inner().expect("no worker panics");
        decided.push(self.share.start..self.pending.start);
        let members = self.members.into_iter().map(AtomicU64::into_inner).collect();
        Window { stretch: self.stretch, members, decided }
    }
}

impl Enumerator<'_> {
    pub(super) fn open(&self, stretch: Stretch) -> OpenWindow {
        let share = self.space.share(stretch, self.shard);
        let members = (0..stretch.size.div_ceil(64)).map(|_| AtomicU64::new(0)).collect();
        OpenWindow { stretch, pending: share.clone(), share, members, decided: Mutex::default() }
    }

    /// Decides up to `inputs` more, in the memory that `taken` bytes leave. After a stop, it can be
    /// asked for the same ones again.
    pub(super) fn advance(
        &self,
        window: &mut OpenWindow,
        inputs: u64,
        taken: usize,
    ) -> Result<Work, Stop> {
        let Range { start, end } = window.pending;
        let range = start..end.min(start.saturating_add(inputs));
        let max_memory = self.budget.memory().saturating_sub(taken);
        let (budget, jobs) = (Budget { max_memory, ..self.budget.clone() }, self.workers.count());
        let mut fuel = self.decide(window, &range, &budget, jobs);
        let lacks_memory = fuel.as_ref().is_err_and(|stop| stop.limit() == Limit::Memory);
        // An input may fit if it need not share the memory.
        if lacks_memory && jobs > 1 && budget.check(0).is_ok() {
            fuel = self.decide(window, &range, &budget, 1);
        }
        let fuel = fuel.map_err(|stop| stop.of_whole(self.budget))?;
        window.pending.start = range.end;
        window.decided = Mutex::default();
        Ok(Work { inputs: range.end - range.start, fuel })
    }

    fn decide(
        &self,
        window: &OpenWindow,
        range: &Range<u64>,
        budget: &Budget,
        jobs: usize,
    ) -> Result<u64, Stop> {
        let OpenWindow { stretch, share, members, decided, .. } = window;
        let (length, total) = (stretch.length, share.end - share.start);
        let (finished, fuel) = (AtomicU64::new(range.start - share.start), AtomicU64::new(0));
        let tell = |more| {
            let done = finished.fetch_add(more, Relaxed) + more;
            self.listener.tell(Progress::Inputs { length, done, total });
        };
        tell(0);
        let budget = budget.shared_by(jobs);
        let question =
            Question { wanted: self.wanted, budget: &budget, stats: self.stats.as_ref() };
        let even = (range.end - range.start).div_ceil(jobs as u64);
        let chunk = (total / 16).min(even).clamp(1, MAX_CHUNK);
        let decide_from = |&start: &u64| {
            let (mut done, mut inputs) = (start..start, self.space.inputs(*stretch));
            let outcome = self.evaluator.decide(
                &question,
                &mut *inputs,
                start..(start + chunk).min(range.end),
                &mut |index, accepts| {
                    done.end = index + 1;
                    if accepts != self.rejected {
                        let position = self.space.position(*stretch, index);
                        members[position as usize / 64].fetch_or(1 << (position % 64), Relaxed);
                    }
                },
            );
            tell(done.end - done.start);
            decided.lock().expect("no worker panics").push(done);
            fuel.fetch_add(outcome?, Relaxed);
            Ok(())
        };
        let starts: Vec<u64> = range.clone().step_by(chunk as usize).collect();
        if jobs > 1 {
            self.workers.try_for_each(&starts, decide_from)?;
        } else {
            starts.iter().try_for_each(decide_from)?;
        }
        Ok(fuel.into_inner())
    }
}
