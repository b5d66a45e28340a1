//! The race between closures by name and by graph.
//!
//! Both fixpoints advance in step, by fuel. Fuel does not depend on timing, so neither does the
//! winner. Once a race is long enough to pay for a thread, the second fixpoint gets one.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{self, Scope, ScopedJoinHandle};

use consfree_base::{Budget, Limit};
use consfree_program::{Datum, Input, Query, ValueId, Values};

use super::call_id::CallId;
use super::fixpoint::{Fixpoint, MAX_SLICE};
use super::recorder::Recorder;
use super::solution::Finished;
use super::state::DemandState;
use crate::lower::Bytecode;

const MIN_SLICE: u64 = 64;
/// The fuel from which a second thread pays: about half a millisecond of work.
const THREAD_FROM: u64 = 1 << 13;

/// What each fixpoint starts from, apart from its code.
#[derive(Clone)]
pub(super) struct Start<'c> {
    pub query: &'c Query<'c>,
    pub input: Input,
    /// A result that ends the race as soon as it is confirmed.
    pub wanted: Option<&'c Datum>,
    pub first_capacity: usize,
}

/// Runs `first`, and `second` if there is one, until either is done.
pub(super) fn race<'c, R: Recorder>(
    start: Start<'c>,
    first: &'c Bytecode,
    second: Option<&'c Bytecode>,
    budget: &Budget,
) -> Finished<'c, R> {
    // A fixpoint cannot change threads, so the second starts again on its own.
    let mut restart = second.map(|code| (start.clone(), code));
    let second = restart.clone().map(|(start, code)| Runner::new(start, code));
    let first = Runner::new(start, first);
    thread::scope(|scope| {
        let mut lanes: Vec<_> =
            [Some(first), second].into_iter().flatten().map(|it| Lane::Here(it.into())).collect();
        let (mut fuel, mut peak_bytes, mut bytes) = (0, 0, [0; 2]);
        let mut salvage = None;
        let (winner, stop) = loop {
            fuel += (fuel / 4).clamp(MIN_SLICE, MAX_SLICE);
            if let Some((start, code)) =
                restart.take_if(|_| fuel >= THREAD_FROM && lanes.len() == 2)
                && let Some(lane) = Lane::spawn(scope, start, code)
            {
                lanes[1] = lane;
            }
            lanes.iter().for_each(|lane| lane.announce(fuel));
            let done = lanes.iter_mut().zip(&mut bytes).position(|(lane, bytes)| {
                let progress = lane.reach(fuel);
                *bytes = progress.bytes;
                progress.is_done
            });
            let total = bytes[..lanes.len()].iter().sum();
            peak_bytes = peak_bytes.max(total);
            match (done, budget.check(total)) {
                (Some(winner), _) => break (winner, None),
                (None, Ok(())) => {}
                (None, Err(stop)) if lanes.len() == 1 => break (0, Some(stop)),
                (None, Err(stop)) => {
                    // The smaller one may yet finish, with the memory to itself.
                    let goes_on = stop == Limit::Memory;
                    let loser = usize::from(!goes_on || bytes[1] > bytes[0]);
                    salvage = Some(Salvage::of(&lanes.remove(loser).finish()));
                    if !goes_on {
                        break (0, Some(stop));
                    }
                }
            }
        };
        let mut run = Finished { stop, peak_bytes, ..lanes.swap_remove(winner).finish() };
        salvage.filter(|_| stop.is_some()).inspect(|it| it.add_to(&mut run));
        run
    })
}

struct Runner<'c, R> {
    fixpoint: Fixpoint<'c, R>,
    goal: CallId,
    wanted: Option<ValueId>,
    is_fixpoint: bool,
}

struct Progress {
    is_done: bool,
    bytes: usize,
}

impl<'c, R: Recorder> Runner<'c, R> {
    fn new(Start { query, input, wanted, first_capacity }: Start<'c>, code: &'c Bytecode) -> Self {
        let arguments = input.arguments.clone();
        let mut state = DemandState::new(query, code, input, first_capacity);
        let wanted = wanted.map(|datum| datum.intern(&mut state.values));
        let goal = state.ask(&arguments);
        Self { fixpoint: Fixpoint::new(state), goal, wanted, is_fixpoint: false }
    }

    fn reach(&mut self, fuel: u64) -> Progress {
        self.is_fixpoint = self.fixpoint.advance(fuel.saturating_sub(self.fixpoint.state.fuel));
        let is_done = self.is_fixpoint
            || self.wanted.is_some_and(|wanted| self.fixpoint.state.has_result(self.goal, wanted));
        Progress { is_done, bytes: self.fixpoint.bytes() }
    }

    fn finish(self) -> Finished<'c, R> {
        let Fixpoint { state, rounds, .. } = self.fixpoint;
        Finished {
            state,
            goal: self.goal,
            is_fixpoint: self.is_fixpoint,
            rounds,
            salvaged: Vec::new(),
            stop: None,
            peak_bytes: 0,
        }
    }
}

enum Lane<'s, 'c, R> {
    Here(Box<Runner<'c, R>>),
    Away {
        fuel: Sender<u64>,
        progress: Receiver<Progress>,
        thread: ScopedJoinHandle<'s, Finished<'c, R>>,
    },
}

impl<'s, 'c: 's, R: Recorder> Lane<'s, 'c, R> {
    /// `None` if the system has no thread to give.
    fn spawn(scope: &'s Scope<'s, '_>, start: Start<'c>, code: &'c Bytecode) -> Option<Self> {
        let ((fuel, announced), (report, progress)) = (channel(), channel());
        let work = move || {
            let mut runner = Runner::new(start, code);
            // Nobody listens any more if the other lane has won.
            let _ = announced.iter().try_for_each(|fuel| report.send(runner.reach(fuel)));
            runner.finish()
        };
        let thread = thread::Builder::new().spawn_scoped(scope, work).ok()?;
        Some(Self::Away { fuel, progress, thread })
    }

    /// Lets a lane on another thread set out for the next [`Self::reach`].
    fn announce(&self, target: u64) {
        if let Self::Away { fuel, .. } = self {
            fuel.send(target).expect("a lane runs until it is finished");
        }
    }

    fn reach(&mut self, target: u64) -> Progress {
        match self {
            Self::Here(runner) => runner.reach(target),
            Self::Away { progress, .. } => {
                progress.recv().expect("a lane answers each announcement")
            }
        }
    }

    fn finish(self) -> Finished<'c, R> {
        match self {
            Self::Here(runner) => runner.finish(),
            Self::Away { fuel, thread, .. } => {
                drop(fuel);
                thread.join().expect("a lane does not panic")
            }
        }
    }
}

/// The results that a lane had confirmed when it left the race.
struct Salvage {
    values: Values,
    results: Vec<ValueId>,
}

impl Salvage {
    fn of<R: Recorder>(run: &Finished<R>) -> Self {
        let mut values = Values::default();
        let copies = values.import(&run.state.values, run.results(), |head| head);
        Self { values, results: run.results().map(|result| copies[result.index()]).collect() }
    }

    fn add_to<R>(&self, run: &mut Finished<R>) {
        let copies = run.state.values.import(&self.values, self.values.ids(), |head| head);
        run.salvaged = self.results.iter().map(|result| copies[result.index()]).collect();
    }
}
