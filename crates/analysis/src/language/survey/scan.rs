//! Goes through the lengths of a survey, and decides each by the method that finishes first.

use std::ops::RangeInclusive;

use consfree_datalog as datalog;

use super::all_at_once::{AllAtOnce, Solver};
use super::enumerator::{Enumerator, Windows};
use super::window::{Part, Window};
use crate::engine::{Journal, Method, MethodRace, Progress, Standings, Stats, Stop};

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
    journal: Option<Journal>,
}

impl<'a> Scan<'a> {
    /// With no `symbolic` task it enumerates, whatever the method.
    pub fn new(
        enumerator: Enumerator<'a>,
        symbolic: Option<AllAtOnce<'a>>,
        method: Method,
        lengths: RangeInclusive<usize>,
        journal: Option<Journal>,
    ) -> Self {
        let method = if symbolic.is_some() { method } else { Method::Enumerate };
        let (windows, solver) = (Windows::new(enumerator), symbolic.map(Solver::new));
        Self { windows, solver, method, lengths, race: None, journal }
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
            match race.turn(&mut self.windows, self.solver.as_mut()).transpose() {
                Some(part) => break part,
                None if race.is_report_due() => self.tell(&race, None),
                None => {}
            }
        };
        match &part {
            Ok(last @ (Part::Window { is_last: true, .. } | Part::Set { .. })) => {
                self.tell(&race, Some(last));
                if let Some(mut journal) = self.journal.take() {
                    journal.add(&self.standings(&race, Some(last)));
                    self.journal = Some(journal);
                }
                self.lengths.next();
                return part;
            }
            Ok(_) => {}
            Err(_) => self.tell(&race, None),
        }
        self.race = Some(race);
        part
    }

    /// After a stop, the window that it cut short.
    pub fn unfinished(&mut self) -> Option<Window> {
        self.race.as_ref().and_then(|_| self.windows.close())
    }

    pub fn stats(&self) -> Option<Stats> {
        let mut journal = self.journal.clone()?;
        self.race.iter().for_each(|race| journal.add(&self.standings(race, None)));
        journal.into_stats()
    }

    fn tell(&self, race: &MethodRace, last: Option<&Part>) {
        self.journal.iter().for_each(|journal| journal.tell(&self.standings(race, last)));
    }

    /// For the length that is under way, with the part that finishes it if there is one.
    fn standings(&self, race: &MethodRace, last: Option<&Part>) -> Standings {
        let enumerated = self.windows.stats();
        let symbolic = self.solver.as_ref().map(Solver::stats).unwrap_or_default();
        let is_symbolic =
            last.map_or(race.is_symbolic_in_front(), |it| matches!(it, Part::Set { .. }));
        let (front, rival) = if is_symbolic {
            (symbolic, enumerated)
        } else {
            // The calls of a fixpoint that lost would count the same calls again.
            let datalog::Stats { attempts, peak_bytes, .. } = symbolic;
            (enumerated, datalog::Stats { attempts, peak_bytes, ..Default::default() })
        };
        Standings { length: self.length(), is_decided: last.is_some(), front, rival }
    }

    /// Whether enumeration could finish this length.
    pub fn is_enumerable(&self, length: usize) -> bool {
        self.windows.task.enumerable(length).is_some()
    }

    fn begin(&mut self, length: usize) -> MethodRace<'a> {
        let Enumerator { budget, listener, is_eager, .. } = self.windows.task;
        listener.tell(&Progress::Inputs { length, done: 0, total: 1 });
        self.windows.begin(length);
        self.solver.iter_mut().for_each(|solver| solver.begin(length));
        match self.windows.task.enumerable(length) {
            _ if is_eager => MethodRace::new(self.method, None, budget),
            None if self.method == Method::Auto => MethodRace::new(Method::Symbolic, None, budget),
            total => MethodRace::new(self.method, total, budget),
        }
    }
}
