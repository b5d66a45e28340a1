//! Where the work went.

use std::cmp::Reverse;
use std::time::Duration;

use consfree_datalog::{self as datalog, Attempt};
use consfree_host::clock::Stopwatch;
use consfree_program::{SymbolId, SymbolWork};

use super::control::Listener;
use super::options::Options;
use crate::load::{Helper, Program};

/// The work behind an answer. [`crate::Options::stats`] asks for it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stats {
    /// Those with most calls first.
    pub symbols: Vec<SymbolStats>,
    /// The iterations of the engine's fixpoint, which are not those of [`crate::Rounds`]. For the
    /// reducer, the depths that it tried.
    pub rounds: u64,
    /// Whether some closures were held as graphs.
    pub used_graphs: bool,
    /// The most bytes that the engine's tables held at once.
    pub peak_memory: usize,
    /// How long the job took.
    pub elapsed: Duration,
    /// For a survey one for each length, and for a run one. Only [`crate::Engine::Demand`] has any.
    pub races: Vec<Race>,
}

/// The ways that were tried for one length, or for one query.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Race {
    /// The length or size; `None` for a query.
    pub length: Option<usize>,
    /// The way that gave the answer; `None` if none has.
    pub winner: Option<Attempt>,
    /// The other ways. Without a winner, the one in front comes first. The rest are in the order of
    /// their work, most first. A way that never had a turn has no work, or is left out.
    pub others: Vec<Attempt>,
    /// The symbol that took most of the work of the winner, or of the one in front. Enumeration's
    /// work is measured in calls.
    pub busiest: Option<SymbolStats>,
    /// Its part of that work, from 0 to 1.
    pub busiest_share: f64,
}

/// The work on one defined symbol.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SymbolStats {
    /// The symbol.
    pub name: String,
    /// Set if the symbol stands for a lambda, a `case`, a binding or guards.
    pub helper: Option<Helper>,
    /// How many of its calls were evaluated.
    pub calls: u64,
    /// How many results those had together.
    pub results: u64,
    /// How many closures it headed.
    pub closures: u64,
    /// Whether it was also evaluated in place. Such calls are not counted.
    pub inlined: bool,
    /// The symbolic method's work on its calls, in the unit of [`Attempt::work`].
    pub symbolic_work: u64,
}

fn symbols(program: &Program, stats: &datalog::Stats) -> Vec<SymbolStats> {
    let of_symbol = |(&id, work): (&SymbolId, &SymbolWork)| {
        let &SymbolWork { calls, results, closures, inlined, symbolic_work } = work;
        let (name, helper) = (program.checked[id].name.clone(), program.helper(id));
        SymbolStats { name, helper, calls, results, closures, inlined, symbolic_work }
    };
    let mut symbols: Vec<_> = stats.symbols.iter().map(of_symbol).collect();
    symbols.sort_by_key(|it| Reverse((it.calls, it.closures)));
    symbols
}

/// How a race stands.
pub(crate) struct Standings {
    pub length: Option<usize>,
    pub is_decided: bool,
    /// The work of the method that won or is in front, and of the other one.
    pub front: datalog::Stats,
    pub rival: datalog::Stats,
}

impl Standings {
    /// For one query, which has only one method.
    pub fn of_run(front: datalog::Stats, is_decided: bool) -> Self {
        Self { length: None, is_decided, front, rival: datalog::Stats::default() }
    }

    /// `None` if nothing has raced.
    fn race(&self, program: &Program) -> Option<Race> {
        let mut others = self.front.attempts.clone();
        let best = others.remove(self.front.best_attempt()?);
        others.extend_from_slice(&self.rival.attempts);
        others.sort_by_key(|it| Reverse(it.work));

        let work =
            |it: &SymbolStats| if best.order.is_some() { it.symbolic_work } else { it.calls };
        let symbols = symbols(program, &self.front);
        let total: u64 = symbols.iter().map(work).sum();
        let busiest = symbols.into_iter().min_by_key(|it| Reverse(work(it))).filter(|_| total > 0);
        let busiest_share = busiest.as_ref().map_or(0.0, |it| work(it) as f64 / total as f64);
        if !self.is_decided {
            others.insert(0, best.clone());
        }
        Some(Race {
            length: self.length,
            winner: self.is_decided.then_some(best),
            others,
            busiest,
            busiest_share,
        })
    }
}

/// Gathers the statistics of one job, and tells its listener of each race.
#[derive(Clone)]
pub(crate) struct Journal {
    program: Program,
    listener: Listener<Race>,
    keeps_stats: bool,
    started: Stopwatch,
    total: datalog::Stats,
    races: Vec<Race>,
}

impl Journal {
    /// `None` if nobody has asked for any of it.
    pub fn new(program: &Program, options: &Options) -> Option<Self> {
        (options.stats || options.race_listener.0.is_some()).then(|| Self {
            program: program.clone(),
            listener: options.race_listener.clone(),
            keeps_stats: options.stats,
            started: Stopwatch::start(),
            total: datalog::Stats::default(),
            races: Vec::new(),
        })
    }

    pub fn tell(&self, standings: &Standings) {
        if self.listener.0.is_some() {
            standings.race(&self.program).inspect(|race| self.listener.tell(race));
        }
    }

    /// Adds a race that has just ended, and tells the listener.
    pub fn finish(&mut self, standings: &Standings) {
        let earlier = self.races.len();
        self.add(standings);
        self.races[earlier..].iter().for_each(|race| self.listener.tell(race));
    }

    /// Adds a race to the statistics only.
    pub fn add(&mut self, standings: &Standings) {
        self.races.extend(standings.race(&self.program));
        self.total.add(&standings.front);
        self.total.add(&standings.rival);
    }

    pub fn into_stats(self) -> Option<Stats> {
        let Self { program, total, races, started, .. } = self;
        self.keeps_stats.then(|| Stats {
            symbols: symbols(&program, &total),
            rounds: total.rounds,
            used_graphs: total.by_graph,
            peak_memory: total.peak_bytes,
            elapsed: started.elapsed(),
            races,
        })
    }
}
