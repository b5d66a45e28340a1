//! Goes through the lengths of a survey, and decides each by the method that finishes first.

use std::ops::RangeInclusive;

use consfree_automata::Language;
use consfree_base::portfolio::Contender;
use consfree_datalog as datalog;

use super::all_at_once::AllAtOnce;
use super::by_automaton::ByAutomaton;
use super::enumerator::Enumerator;
use super::task::Task;
use super::window::{Part, Window};
use crate::engine::{Front, Journal, Method, MethodRace, Standings, Stats, Stop};

/// What holding one word takes in any method, for each letter.
const BYTES_PER_LETTER: usize = 128;

pub(crate) struct Scan<'a> {
    enumerator: Enumerator<'a>,
    all_at_once: Option<AllAtOnce<'a>>,
    by_automaton: Option<ByAutomaton<'a>>,
    method: Method,
    /// The lengths that are left.
    lengths: RangeInclusive<usize>,
    /// The race for the first of those lengths, once it has begun.
    race: Option<MethodRace<'a>>,
    journal: Option<Journal>,
}

impl<'a> Scan<'a> {
    /// Without `all_at_once` it enumerates, whatever the method.
    pub fn new(
        enumerator: Enumerator<'a>,
        all_at_once: Option<AllAtOnce<'a>>,
        by_automaton: Option<ByAutomaton<'a>>,
        method: Method,
        lengths: RangeInclusive<usize>,
        journal: Option<Journal>,
    ) -> Self {
        let method = if all_at_once.is_some() { method } else { Method::Enumerate };
        let by_automaton = by_automaton.filter(|_| method == Method::Auto);
        Self { enumerator, all_at_once, by_automaton, method, lengths, race: None, journal }
    }

    pub fn task(&self) -> Task<'a> {
        self.enumerator.task
    }

    /// The length of the next part, if there is one.
    pub fn length(&self) -> Option<usize> {
        (!self.lengths.is_empty()).then(|| *self.lengths.start())
    }

    /// The words that it looks for at every length, once their automaton is built.
    pub fn language(&self) -> Option<&Language> {
        self.by_automaton.as_ref()?.language()
    }

    /// The next part. There must be one.
    pub fn advance(&mut self) -> Result<Part, Stop> {
        let (length, budget) = (*self.lengths.start(), self.task().budget);
        budget
            .check(length.saturating_mul(BYTES_PER_LETTER))
            .map_err(|it| Stop::within(budget, it))?;
        let mut race = self.race.take().unwrap_or_else(|| self.begin(length));
        let part = loop {
            let automaton =
                self.by_automaton.as_mut().map(|it| it as &mut dyn Contender<Answer = _>);
            match race.turn(&mut self.enumerator, self.all_at_once.as_mut(), automaton).transpose()
            {
                Some(part) => break part,
                None if race.is_report_due() => self.tell(&race),
                None => {}
            }
        };
        match &part {
            Ok(last @ (Part::Window { is_last: true, .. } | Part::Set { .. })) => {
                if let Some(mut journal) = self.journal.take() {
                    journal.finish(&self.standings(&race, Some(last)));
                    self.journal = Some(journal);
                }
                self.lengths.next();
                return part;
            }
            Ok(_) => {}
            Err(_) => self.tell(&race),
        }
        self.race = Some(race);
        part
    }

    /// After a stop, the window that it cut short.
    pub fn unfinished(&mut self) -> Option<Window> {
        self.race.as_ref().and_then(|_| self.enumerator.close())
    }

    pub fn stats(&self) -> Option<Stats> {
        let mut journal = self.journal.clone()?;
        self.race.iter().for_each(|race| journal.add(&self.standings(race, None)));
        journal.into_stats()
    }

    /// Tells the listener how an undecided race stands.
    fn tell(&self, race: &MethodRace) {
        self.journal.iter().for_each(|journal| journal.tell(&self.standings(race, None)));
    }

    /// For the length that is under way, with the part that finishes it if there is one.
    fn standings(&self, race: &MethodRace, last: Option<&Part>) -> Standings {
        let enumerated = self
            .enumerator
            .stats
            .as_ref()
            .and_then(|it| Some(it.lock().ok()?.clone()))
            .unwrap_or_default();
        let symbolic = self.all_at_once.as_ref().map(AllAtOnce::stats).unwrap_or_default();
        let leader = race.front();
        let has_won = leader == Front::Automaton && last.is_some();
        let automaton = datalog::Stats::of_automaton(race.automaton(), has_won);
        let (mut front, mut rival): (datalog::Stats, datalog::Stats) = Default::default();
        for (method, stats) in [
            (Front::Enumeration, enumerated),
            (Front::Symbolic, symbolic),
            (Front::Automaton, automaton),
        ] {
            if method == leader {
                front = stats;
            } else if method == Front::Enumeration {
                rival = stats;
            } else {
                // The calls of a fixpoint that lost would count the same calls again.
                let datalog::Stats { attempts, peak_bytes, .. } = stats;
                rival.add(&datalog::Stats { attempts, peak_bytes, ..Default::default() });
            }
        }
        Standings { length: self.length(), is_decided: last.is_some(), front, rival }
    }

    /// Whether enumeration could finish this length.
    pub fn is_enumerable(&self, length: usize) -> bool {
        self.enumerator.enumerable(length).is_some()
    }

    fn begin(&mut self, length: usize) -> MethodRace<'a> {
        let Task { budget, is_eager, .. } = self.task();
        self.enumerator.begin(length);
        self.all_at_once.iter_mut().for_each(|it| it.begin(length));
        let mut race = match self.enumerator.enumerable(length) {
            _ if is_eager => MethodRace::new(self.method, None, budget),
            None if self.method == Method::Auto => MethodRace::new(Method::Symbolic, None, budget),
            total => MethodRace::new(self.method, total, budget),
        };
        if let Some(lead) = self.by_automaton.as_mut().and_then(|it| it.begin(length)) {
            race.admit_automaton(lead);
        }
        race
    }
}
