//! Goes through the lengths of a survey, and decides each by the method that finishes first.

use std::ops::RangeInclusive;

use consfree_base::{Limit, Unfinished};
use consfree_datalog::Stats;
use consfree_diagrams::WordSet;
use num_bigint::BigUint;

use super::all_at_once::{AllAtOnce, Solver};
use super::enumerator::{Enumerator, OpenWindow};
use super::pace::Pace;
use super::space::FULL_WINDOW;
use super::window::Window;
use crate::engine::{Method, Progress, Stop};

/// Enumeration cannot finish a length that has more inputs than this.
const ENUMERABLE: u64 = 1 << 32;
/// The first window, for a reader who may need only the first few inputs.
const FIRST_WINDOW: u64 = 16;
/// What holding one word takes in any method, for each letter.
const BYTES_PER_LETTER: usize = 128;

/// What is learnt of one length. Its windows come in order, and a set may come in place of the last few.
pub(crate) enum Part {
    Window {
        window: Window,
        is_last: bool,
    },
    /// All of the length, with what its windows have had.
    Set {
        set: WordSet,
        count: BigUint,
    },
}

pub(crate) struct Scan<'a> {
    enumerator: Enumerator<'a>,
    solver: Option<Solver<'a>>,
    method: Method,
    /// Whether the reader may stop early. Windows then start small, and grow.
    is_eager: bool,
    /// The lengths that are left.
    lengths: RangeInclusive<usize>,
    /// How far the first of them has come.
    race: Option<Race>,
}

struct Race {
    is_symbolic: bool,
    is_enumerating: bool,
    pace: Pace,
    /// The rank at which the next window starts.
    start: u64,
    window: Option<OpenWindow>,
}

impl<'a> Scan<'a> {
    /// With no `symbolic` task it enumerates, whatever the method.
    pub fn new(
        enumerator: Enumerator<'a>,
        symbolic: Option<AllAtOnce<'a>>,
        method: Method,
        lengths: RangeInclusive<usize>,
        is_eager: bool,
    ) -> Self {
        let method = if symbolic.is_some() { method } else { Method::Enumerate };
        Self {
            enumerator,
            solver: symbolic.map(Solver::new),
            method,
            is_eager,
            lengths,
            race: None,
        }
    }

    /// The length of the next part, if there is one.
    pub fn length(&self) -> Option<usize> {
        (!self.lengths.is_empty()).then(|| *self.lengths.start())
    }

    /// The next part. There must be one.
    pub fn advance(&mut self) -> Result<Part, Stop> {
        let (length, budget) = (*self.lengths.start(), self.enumerator.budget);
        budget
            .check(length.saturating_mul(BYTES_PER_LETTER))
            .map_err(|it| Stop::within(budget, it))?;
        let mut race = self.race.take().unwrap_or_else(|| self.begin(length));
        let part = self.run(&mut race, length);
        if let Ok(Part::Window { is_last: true, .. } | Part::Set { .. }) = part {
            self.lengths.next();
        } else {
            self.race = Some(race);
        }
        part
    }

    /// After a stop, the window that it cut short.
    pub fn unfinished(&mut self) -> Option<Window> {
        Some(self.race.take()?.window?.close())
    }

    pub fn stats(&self) -> Option<Stats> {
        let mut stats = self.enumerator.stats.as_ref()?.lock().ok()?.clone();
        self.solver.iter().for_each(|solver| stats.add(&solver.stats()));
        Some(stats)
    }

    /// About how many inputs of this length the shard has, if enumeration can finish them.
    pub fn enumerable(&self, length: usize) -> Option<u64> {
        let Enumerator { space, shard, .. } = self.enumerator;
        // Each window has a cost of its own, however little of it a shard has.
        Some(space.total(length))
            .filter(|total| total / shard.count.min(1 << 12) <= ENUMERABLE)
            .map(|total| total.div_ceil(shard.count))
    }

    fn begin(&self, length: usize) -> Race {
        let total = self.enumerable(length);
        self.enumerator.listener.tell(Progress::Inputs { length, done: 0, total: 1 });
        Race {
            is_symbolic: self.method != Method::Enumerate,
            is_enumerating: match self.method {
                Method::Auto => self.is_eager || total.is_some(),
                Method::Enumerate => true,
                Method::Symbolic => false,
            },
            pace: Pace::new(total.filter(|_| !self.is_eager), self.enumerator.workers.count()),
            start: 0,
            window: None,
        }
    }

    /// The methods take turns until one has a part. One that runs out of memory leaves the race.
    fn run(&mut self, race: &mut Race, length: usize) -> Result<Part, Stop> {
        let Enumerator { budget, space, .. } = self.enumerator;
        let may_fall_back = self.method == Method::Auto && self.enumerable(length).is_some();
        let is_own_memory = |limit| limit == Limit::Memory && budget.check(0).is_ok();
        loop {
            let fuel = if race.is_enumerating { race.pace.allowance() } else { u64::MAX };
            if let Some(solver) = self.solver.as_mut().filter(|_| race.is_symbolic && fuel > 0) {
                match solver.reach(length, fuel).map_err(Unfinished::limit) {
                    Ok(Some((set, count))) => return Ok(Part::Set { set, count }),
                    Ok(None) => {}
                    Err(limit) if may_fall_back && is_own_memory(limit) => {
                        (race.is_symbolic, race.is_enumerating) = (false, true);
                    }
                    Err(limit) => return Err(Stop::within(budget, limit)),
                }
            }
            let most = if self.is_eager { race.start.max(FIRST_WINDOW) } else { FULL_WINDOW };
            let open = || self.enumerator.open(space.stretch(length, race.start, most));
            let window = race.window.get_or_insert_with(open);
            let inputs = if race.is_symbolic { race.pace.turn() } else { u64::MAX };
            // The symbolic method may have filled the memory, but a process has some to spare.
            let taken = self.solver.as_ref().map_or(0, Solver::bytes).min(budget.memory() / 8 * 7);
            match self.enumerator.advance(window, inputs, taken) {
                Ok(work) => race.pace.add(work),
                Err(stop) if race.is_symbolic && is_own_memory(stop.limit()) => {
                    race.is_enumerating = false;
                }
                Err(stop) => return Err(stop),
            }
            if let Some(window) = race.window.take_if(|it| it.is_done()).map(OpenWindow::close) {
                race.start = window.stretch.end();
                return Ok(Part::Window { window, is_last: race.start == space.total(length) });
            }
        }
    }
}
