//! Tries each input in turn.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use consfree_base::{Budget, Limit};
use consfree_datalog::Stats;
use consfree_host::threads::Workers;
use consfree_program::Datum;

use super::shard::Shard;
use super::space::{FULL_WINDOW, Space, Stretch};
use super::window::{Part, Window};
use crate::engine::{Batch, Enumeration, Evaluator, Listener, Progress, Question, Stop};

/// The most inputs that a worker takes at once.
const MAX_CHUNK: u64 = 1 << 14;
/// Enumeration cannot finish a length that has more inputs than this.
const ENUMERABLE: u64 = 1 << 32;
/// The first window, for a reader who may need only the first few inputs.
const FIRST_WINDOW: u64 = 16;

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
    pub listener: &'a Listener<Progress>,
    /// Whether the reader may stop early. Windows then start small, and grow.
    pub is_eager: bool,
}

/// How far the enumeration of one length has come.
pub(super) struct Windows<'a> {
    pub task: Enumerator<'a>,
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

impl<'a> Windows<'a> {
    pub fn new(task: Enumerator<'a>) -> Self {
        Self { task, length: 0, start: 0, open: None }
    }

    pub fn begin(&mut self, length: usize) {
        (self.length, self.start, self.open) = (length, 0, None);
        self.task.stats.iter_mut().for_each(|stats| *stats = Mutex::default());
    }

    /// The work on this length.
    pub fn stats(&self) -> Stats {
        self.task.stats.as_ref().and_then(|it| Some(it.lock().ok()?.clone())).unwrap_or_default()
    }

    /// The open window, as far as it is decided.
    pub fn close(&mut self) -> Option<Window> {
        let OpenWindow { stretch, share, pending, members, decided } = self.open.take()?;
        let mut decided = decided.into_inner().expect("no worker panics");
        decided.push(share.start..pending.start);
        self.start = stretch.end();
        Some(Window {
            stretch,
            members: members.into_iter().map(AtomicU64::into_inner).collect(),
            decided,
        })
    }
}

impl Enumeration for Windows<'_> {
    type Answer = Part;

    fn decide(&mut self, inputs: u64, memory: usize) -> Result<(Batch, Option<Part>), Stop> {
        let window = self.open.get_or_insert_with(|| self.task.open(self.length, self.start));
        let batch = self.task.advance(window, inputs, memory)?;
        let finished = if window.pending.is_empty() { self.close() } else { None };
        let is_last = self.start == self.task.space.total(self.length);
        Ok((batch, finished.map(|window| Part::Window { window, is_last })))
    }

    fn can_finish(&self, _: u64) -> bool {
        self.task.enumerable(self.length).is_some()
    }
}

impl Enumerator<'_> {
    /// About how many inputs of this length the shard has, if enumeration can finish them.
    pub(super) fn enumerable(&self, length: usize) -> Option<u64> {
        // Each window has a cost of its own, however little of it a shard has.
        Some(self.space.total(length))
            .filter(|total| total / self.shard.count.min(1 << 12) <= ENUMERABLE)
            .map(|total| total.div_ceil(self.shard.count))
    }

    fn open(&self, length: usize, start: u64) -> OpenWindow {
        let most = if self.is_eager { start.max(FIRST_WINDOW) } else { FULL_WINDOW };
        let stretch = self.space.stretch(length, start, most);
        let share = self.space.share(stretch, self.shard);
        let members = (0..stretch.size.div_ceil(64)).map(|_| AtomicU64::new(0)).collect();
        OpenWindow { stretch, pending: share.clone(), share, members, decided: Mutex::default() }
    }

    fn advance(&self, window: &mut OpenWindow, inputs: u64, memory: usize) -> Result<Batch, Stop> {
        let Range { start, end } = window.pending;
        let range = start..end.min(start.saturating_add(inputs));
        // The symbolic method may have filled the memory, but a process has some to spare.
        let max_memory = memory.max(self.budget.memory() / 8);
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
        let inputs = range.end - range.start;
        Ok(Batch { inputs, fuel: fuel / inputs.clamp(1, jobs as u64) })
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
            self.listener.tell(&Progress::Inputs { length, done, total });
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
