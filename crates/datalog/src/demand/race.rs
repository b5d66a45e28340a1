//! The race between closures by name and by graph.
//!
//! Names are cheap, but `go f -> go (\x -> f x)` makes a new one in every call, for ever. Graphs
//! always stop, but can be exponentially slower. Where names may not stop, both fixpoints run with
//! equal shares. Once the race is long enough to pay for a thread, the second gets one.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{self, Scope, ScopedJoinHandle};

use consfree_base::portfolio::{Contender, Portfolio, Turn, Usage};
use consfree_base::{Budget, Unfinished};
use consfree_host::threads::spawn_scoped;
use consfree_program::{Datum, Input, ValueId, Values};

use super::call_id::CallId;
use super::fixpoint::{Fixpoint, MAX_SLICE};
use super::plan::Plan;
use super::recorder::Recorder;
use super::solution::Solution;
use super::state::DemandState;
use crate::attempt::Attempt;
use crate::lower::Bytecode;
use crate::stats::Stats;

/// The fuel from which a second thread pays: about half a millisecond of work.
const THREAD_FROM: u64 = 1 << 13;

/// What a fixpoint starts from.
#[derive(Clone)]
struct Start<'c> {
    plan: &'c Plan<'c>,
    code: &'c Bytecode,
    input: Input,
    /// A result that ends the race as soon as it is confirmed.
    wanted: Option<&'c Datum>,
}

impl Plan<'_> {
    /// Runs until a fixpoint is reached or confirms `wanted`.
    pub(super) fn race<'c, R: Recorder>(
        &'c self,
        input: Input,
        wanted: Option<&'c Datum>,
        budget: &Budget,
    ) -> Solution<'c, R> {
        let start = |code, input| Start { plan: self, code, input, wanted };
        // A fixpoint cannot change threads, so the second will start again on its own.
        let mut second = self.codes().nth(1).map(|code| start(code, input.clone()));
        thread::scope(|scope| {
            let starts = [start(self.first(), input)].into_iter().chain(second.clone());
            let mut lanes = Vec::from_iter(starts.map(|it| Lane::Here(Runner::new(it).into())));
            let mut portfolio = Portfolio::new(lanes.len(), budget);
            let stop = loop {
                let next = portfolio.furthest_behind();
                let usage = lanes[next].usage();
                if let Some(start) = second.take_if(|_| usage.fuel >= THREAD_FROM)
                    && portfolio.running().count() == 2
                    && let Some(remote) = Remote::spawn(scope, start, lanes[1].usage())
                {
                    lanes[1] = Lane::Away(remote);
                }
                match portfolio.turn(&mut lanes, next) {
                    Ok(()) => break None,
                    Err(Unfinished::TurnOver) => self.report(&mut portfolio, &lanes),
                    Err(why) => break Some(why.limit()),
                }
            };
            let first_left = lanes.iter().position(|it| !matches!(it, Lane::Retired(_)));
            let kept = portfolio.winner.or(first_left).expect("the last lane is not retired");
            let mut finished = lanes.remove(kept).finish();
            (finished.stop, finished.peak_bytes) = (stop, portfolio.peak_bytes);
            finished.attempts = self.attempts(&portfolio);
            if let Some(other) = lanes.pop().filter(|_| stop.is_some()) {
                other.salvage().add_to(&mut finished);
            }
            finished
        })
    }

    fn attempts(&self, portfolio: &Portfolio) -> Vec<Attempt> {
        let attempt =
            |(at, code)| Attempt::new(code, portfolio.standings[at], portfolio.winner == Some(at));
        self.codes().enumerate().map(attempt).collect()
    }

    /// The calls are those of the first lane, as the second may be on another thread.
    fn report<R: Recorder>(&self, portfolio: &mut Portfolio, lanes: &[Lane<R>]) {
        let Some(observe) = self.observer.as_ref().filter(|_| portfolio.is_report_due()) else {
            return;
        };
        let mut stats = Stats { attempts: self.attempts(portfolio), ..Stats::default() };
        if let Lane::Here(runner) = &lanes[0] {
            let Fixpoint { state, join, .. } = &runner.fixpoint;
            stats.count(state, join.rounds, portfolio.peak_bytes, &[]);
        }
        observe(&stats);
    }
}

/// One fixpoint on one input.
struct Runner<'c, R> {
    fixpoint: Fixpoint<'c, R>,
    goal: CallId,
    wanted: Option<ValueId>,
    is_fixpoint: bool,
    /// The fuel of all its turns so far. The fixpoint can stop only between steps, so a turn of 100
    /// may use 103. The scheduler is then told 100, and the next turn is 3 shorter.
    granted: u64,
}

impl<'c, R: Recorder> Runner<'c, R> {
    fn new(Start { plan, code, input, wanted }: Start<'c>) -> Self {
        let arguments = input.arguments.clone();
        let mut state = DemandState::new(plan.query, code, input, plan.first_capacity);
        let wanted = wanted.map(|datum| datum.intern(&mut state.values));
        let goal = state.ask(&arguments);
        Self { fixpoint: Fixpoint::new(state), goal, wanted, is_fixpoint: false, granted: 0 }
    }

    /// Returns whether it is done.
    fn advance(&mut self, fuel: u64) -> bool {
        self.granted += fuel.min(MAX_SLICE);
        let left = self.granted.saturating_sub(self.fixpoint.state.fuel);
        self.is_fixpoint = self.fixpoint.advance(left);
        let is_confirmed = |wanted| self.fixpoint.state.has_result(self.goal, wanted);
        self.is_fixpoint || self.wanted.is_some_and(is_confirmed)
    }

    fn usage(&self) -> Usage {
        Usage { fuel: self.granted.min(self.fixpoint.state.fuel), bytes: self.fixpoint.bytes() }
    }

    fn finish(self) -> Solution<'c, R> {
        let Self { fixpoint: Fixpoint { state, join, .. }, goal, is_fixpoint, .. } = self;
        Solution {
            state,
            goal,
            is_fixpoint,
            rounds: join.rounds,
            salvaged: Vec::new(),
            stop: None,
            peak_bytes: 0,
            attempts: Vec::new(),
        }
    }
}

/// A runner on a thread of its own. It works one turn ahead, while its rival has the main thread.
struct Remote<'s, 'c, R> {
    turns: Sender<u64>,
    /// For each turn: whether it is done, and what it has used.
    reports: Receiver<(bool, Usage)>,
    thread: ScopedJoinHandle<'s, Solution<'c, R>>,
    /// With the turn that is under way.
    usage: Usage,
}

impl<'s, 'c: 's, R: Recorder> Remote<'s, 'c, R> {
    /// Its first turn takes it back to `usage`. `None` if the host has no thread to give.
    fn spawn(scope: &'s Scope<'s, '_>, start: Start<'c>, usage: Usage) -> Option<Self> {
        let ((turns, given), (report, reports)) = (channel(), channel());
        let work = move || {
            let mut runner = Runner::new(start);
            // Nobody listens any more if the other lane has won.
            let _ = given
                .iter()
                .try_for_each(|fuel| report.send((runner.advance(fuel), runner.usage())));
            runner.finish()
        };
        let thread = spawn_scoped(scope, work)?;
        turns.send(usage.fuel).ok()?;
        Some(Self { turns, reports, thread, usage })
    }

    /// Returns whether its last turn has left it done. If not, it starts on `fuel` more.
    fn advance(&mut self, fuel: u64) -> bool {
        let (is_done, usage) = self.reports.recv().expect("it reports on each turn");
        self.usage = usage;
        if !is_done {
            self.turns.send(fuel).expect("it runs until it is finished");
            self.usage.fuel += fuel.min(MAX_SLICE);
        }
        is_done
    }
}

/// A contender in this race.
enum Lane<'s, 'c, R> {
    Here(Box<Runner<'c, R>>),
    Away(Remote<'s, 'c, R>),
    Retired(Salvage),
}

impl<'s, 'c: 's, R: Recorder> Contender for Lane<'s, 'c, R> {
    type Answer = ();

    fn advance(&mut self, turn: Turn) -> Result<(), Unfinished> {
        let is_done = match self {
            Self::Here(runner) => runner.advance(turn.fuel),
            Self::Away(remote) => remote.advance(turn.fuel),
            Self::Retired(_) => false,
        };
        if is_done { Ok(()) } else { Err(Unfinished::TurnOver) }
    }

    fn usage(&self) -> Usage {
        match self {
            Self::Here(runner) => runner.usage(),
            Self::Away(remote) => remote.usage,
            Self::Retired(_) => Usage::default(),
        }
    }

    fn retire(&mut self) {
        let lane = std::mem::replace(self, Self::Retired(Salvage::default()));
        *self = Self::Retired(lane.salvage());
    }
}

impl<'c, R: Recorder> Lane<'_, 'c, R> {
    fn finish(self) -> Solution<'c, R> {
        match self {
            Self::Here(runner) => runner.finish(),
            Self::Away(Remote { turns, thread, .. }) => {
                drop(turns);
                thread.join().expect("a runner does not panic")
            }
            Self::Retired(_) => unreachable!("only its results are left"),
        }
    }

    fn salvage(self) -> Salvage {
        if let Self::Retired(salvage) = self {
            return salvage;
        }
        let (finished, mut values) = (self.finish(), Values::default());
        let copies = values.import(&finished.state.values, finished.results(), |head| head);
        Salvage { values, results: finished.results().map(|it| copies[it.index()]).collect() }
    }
}

/// The results that a lane had confirmed when it left the race. They stand, even if a limit stops
/// the other lane before it has found them.
#[derive(Default)]
struct Salvage {
    values: Values,
    results: Vec<ValueId>,
}

impl Salvage {
    fn add_to<R>(self, finished: &mut Solution<R>) {
        let copies = finished.state.values.import(&self.values, self.values.ids(), |head| head);
        finished.salvaged = self.results.iter().map(|result| copies[result.index()]).collect();
    }
}
