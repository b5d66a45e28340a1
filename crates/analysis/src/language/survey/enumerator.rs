//! Tries each input in turn.

use std::ops::Range;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, OnceLock};

use consfree_base::{Budget, Limit};
use consfree_datalog::{Question, Stats};
use consfree_host::threads::Workers;

use super::space::{FULL_WINDOW, Stretch};
use super::task::Task;
use super::window::{Part, Window};
use crate::engine::{Batch, Enumeration, Evaluator, Listener, Progress, Stop};

/// The most inputs that a worker takes at once.
const MAX_CHUNK: u64 = 1 << 14;
/// Enumeration cannot finish a length that has more inputs than this.
const ENUMERABLE: u64 = 1 << 32;
/// The first window, for a reader who may need only the first few inputs.
const FIRST_WINDOW: u64 = 16;

/// Works through the windows of one length.
pub(crate) struct Enumerator<'a> {
    pub task: Task<'a>,
    pub evaluator: &'a Evaluator<'a>,
    /// The work on this length, if anybody wants to know.
    pub stats: Option<Mutex<Stats>>,
    pub workers: &'a Workers,
    pub listener: &'a Listener<Progress>,
    pub cursor: Cursor,
}

/// How far a length has come.
#[derive(Default)]
pub(crate) struct Cursor {
    length: usize,
    /// The rank at which the next window starts.
    start: u64,
    open: Option<OpenWindow>,
}

/// A window that is being decided.
struct OpenWindow {
    stretch: Stretch,
    share: Range<u64>,
    /// The end of `share` that is yet to be decided.
    pending: Range<u64>,
    members: Vec<AtomicU64>,
    decided: Mutex<Vec<Range<u64>>>,
}

impl Enumeration for Enumerator<'_> {
    type Answer = Part;

    fn decide(&mut self, inputs: u64, memory: usize) -> Result<(Batch, Option<Part>), Stop> {
        let mut window = self.cursor.open.take().unwrap_or_else(|| self.open());
        let batch = self.advance(&mut window, inputs, memory);
        let is_finished = self.cursor.open.insert(window).pending.is_empty();
        let finished = if is_finished { self.close() } else { None };
        let is_last = self.cursor.start == self.task.space.total(self.cursor.length);
        Ok((batch?, finished.map(|window| Part::Window { window, is_last })))
    }

    fn can_finish(&self, _: u64) -> bool {
        self.enumerable(self.cursor.length).is_some()
    }
}

impl Enumerator<'_> {
    pub(super) fn begin(&mut self, length: usize) {
        self.cursor = Cursor { length, ..Cursor::default() };
        self.stats.iter_mut().for_each(|stats| *stats = Mutex::default());
        self.listener.tell(&Progress::Inputs { length, done: 0, total: 1 });
    }

    /// About how many inputs of this length the shard has, if enumeration can finish them.
    pub(super) fn enumerable(&self, length: usize) -> Option<u64> {
        let Task { space, shard, .. } = self.task;
        // Each window has a cost of its own, however little of it a shard has.
        Some(space.total(length))
            .filter(|total| total / shard.count.min(1 << 12) <= ENUMERABLE)
            .map(|total| total.div_ceil(shard.count))
    }

    fn open(&self) -> OpenWindow {
        let (Task { space, shard, is_eager, .. }, start) = (self.task, self.cursor.start);
        let most = if is_eager { start.max(FIRST_WINDOW) } else { FULL_WINDOW };
        let stretch = space.stretch(self.cursor.length, start, most);
        let share = space.share(stretch, shard);
        let members = (0..stretch.size.div_ceil(64)).map(|_| AtomicU64::new(0)).collect();
        OpenWindow { stretch, pending: share.clone(), share, members, decided: Mutex::default() }
    }

    /// The open window, as far as it is decided.
    pub(super) fn close(&mut self) -> Option<Window> {
        let OpenWindow { stretch, share, pending, members, decided } = self.cursor.open.take()?;
        let mut decided = decided.into_inner().expect("no worker panics");
        decided.push(share.start..pending.start);
        self.cursor.start = stretch.end();
        let members = members.into_iter().map(AtomicU64::into_inner).collect();
        Some(Window { stretch, members, decided })
    }

    fn advance(&self, window: &mut OpenWindow, inputs: u64, memory: usize) -> Result<Batch, Stop> {
        let Range { start, end } = window.pending;
        let range = start..end.min(start.saturating_add(inputs));
        // The symbolic method may have filled the memory, but a process has some to spare.
        let max_memory = memory.max(self.task.budget.memory() / 8);
        let (budget, jobs) =
            (Budget { max_memory, ..self.task.budget.clone() }, self.workers.count());
        let mut fuel = self.decide_range(window, &range, &budget, jobs);
        let lacks_memory = fuel.as_ref().is_err_and(|stop| stop.limit() == Limit::Memory);
        // An input may fit if it need not share the memory.
        if lacks_memory && jobs > 1 && budget.check(0).is_ok() {
            fuel = self.decide_range(window, &range, &budget, 1);
        }
        let fuel = fuel.map_err(|stop| stop.of_whole(self.task.budget))?;
        window.pending.start = range.end;
        window.decided = Mutex::default();
        let inputs = range.end - range.start;
        Ok(Batch { inputs, fuel: fuel / inputs.clamp(1, jobs as u64) })
    }

    fn decide_range(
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
            self.listener.tell(&Progress::Inputs { length, done, total });
        };
        tell(0);
        let (Task { space, wanted, rejected, .. }, budget) = (self.task, &budget.shared_by(jobs));
        let question = Question { wanted, budget, stats: self.stats.as_ref() };
        let even = (range.end - range.start).div_ceil(jobs as u64);
        let chunk = (total / 16).min(even).clamp(1, MAX_CHUNK);
        // After one chunk has stopped, no other begins.
        let stop = OnceLock::new();
        let decide_from = |&start: &u64| {
            if stop.get().is_some() {
                return;
            }
            let mut done = start..start;
            let mut note = |index: u64, accepts: bool| {
                done.end = index + 1;
                if accepts != rejected {
                    let position = space.position(*stretch, index);
                    members[position as usize / 64].fetch_or(1 << (position % 64), Relaxed);
                }
            };
            let (own, inputs) = (start..range.end.min(start + chunk), &mut *space.inputs(*stretch));
            let outcome = self.evaluator.decide(question, inputs, own, &mut note);
            tell(done.end - done.start);
            decided.lock().expect("no worker panics").push(done);
            match outcome {
                Ok(own) => drop(fuel.fetch_add(own, Relaxed)),
                Err(own) => drop(stop.set(own)),
            }
        };
        let starts: Vec<u64> = range.clone().step_by(chunk as usize).collect();
        if jobs > 1 {
            self.workers.map(&starts, decide_from);
        } else {
            starts.iter().for_each(decide_from);
        }
        stop.into_inner().map_or(Ok(fuel.into_inner()), Err)
    }
}
