//! Goes through the lengths of a survey, and decides each by the method that finishes first.

use std::ops::RangeInclusive;

use consfree_datalog::Stats;

use super::all_at_once::{AllAtOnce, Solver};
use super::enumerator::{Enumerator, Windows};
use super::window::{Part, Window};
use crate::engine::{Method, MethodRace, Progress, Stop};

/// What holding one word takes in any method, for each letter.
const BYTES_PER_LETTER: usize = 128;

pub(crate) struct Scan<'a> {
    windows: Windows<'a>,
    solver: Option<Solver<'a>>,
    method: Method,
    /// The lengths that are left.
    lengths: RangeInclusive<usize>,
    /// That for the first of them, once it has begun.
    race: Option<MethodRace<'a>>,
}

impl<'a> Scan<'a> {
    /// With no `symbolic` task it enumerates, whatever the method.
    pub fn new(
        enumerator: Enumerator<'a>,
        symbolic: Option<AllAtOnce<'a>>,
        method: Method,
        lengths: RangeInclusive<usize>,
    ) -> Self {
        let method = if symbolic.is_some() { method } else { Method::Enumerate };
        let (windows, solver) = (Windows::new(enumerator), symbolic.map(Solver::new));
        Self { windows, solver, method, lengths, race: None }
    }

    /// The length of the next part, if there is one.
    pub fn length(&self) -> Option<usize> {
        (!self.lengths.is_empty()).then(|| *self.lengths.start())
    }

    /// The next part. There must be one.
    pub fn advance(&mut self) -> Result<Part, Stop> {
        let (length, budget) = (*self.lengths.start(), self.windows.task.budget);
        budget
            .check(length.saturating_mul(BYTES_PER_LETTER))
            .map_err(|it| Stop::within(budget, it))?;
        let mut race = self.race.take().unwrap_or_else(|| self.begin(length));
        let part = loop {
            if let Some(part) = race.turn(&mut self.windows, self.solver.as_mut()).transpose() {
                break part;
            }
        };
        if let Ok(Part::Window { is_last: true, .. } | Part::Set { .. }) = part {
            self.lengths.next();
        } else {
            self.race = Some(race);
        }
        part
    }

    /// After a stop, the window that it cut short.
    pub fn unfinished(&mut self) -> Option<Window> {
        self.race.take().and_then(|_| self.windows.close())
    }

    pub fn stats(&self) -> Option<Stats> {
        let mut stats = self.windows.task.stats.as_ref()?.lock().ok()?.clone();
        self.solver.iter().for_each(|solver| stats.add(&solver.stats()));
        Some(stats)
    }

    /// Whether enumeration could finish this length.
    pub fn is_enumerable(&self, length: usize) -> bool {
        self.windows.task.enumerable(length).is_some()
    }

    fn begin(&mut self, length: usize) -> MethodRace<'a> {
        let Enumerator { budget, listener, is_eager, .. } = self.windows.task;
        listener.tell(Progress::Inputs { length, done: 0, total: 1 });
        self.windows.begin(length);
        self.solver.iter_mut().for_each(|solver| solver.begin(length));
        match self.windows.task.enumerable(length) {
            _ if is_eager => MethodRace::new(self.method, None, budget),
            None if self.method == Method::Auto => MethodRace::new(Method::Symbolic, None, budget),
            total => MethodRace::new(self.method, total, budget),
        }
    }
}
