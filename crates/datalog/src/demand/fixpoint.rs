//! The semi-naive fixpoint on datafrog.
//!
//! A rule that makes a call must go on once with each of that call's results, whenever they come:
//!
//! ```text
//! start xs -> null (suffix xs)
//! waiting(suffix [true], null _)  and  result(suffix [true], [])  give the frame  null []
//! ```
//!
//! That is D6, the one join. All other rules take one tuple to others, and run as *jobs* from the
//! state's agenda. A round does some jobs, *releases* the results that they have found into datafrog,
//! and joins those with all that waits. Each match is a new job.
//!
//! When there are no jobs left and nothing to release, the next of these is tried:
//!
//! 1. the jobs of another branch;
//! 2. the results of a *wide* set, which were held back so that they travel in full blocks;
//! 3. a new snapshot of a graph (D9).
//!
//! If none of them gives anything, the fixpoint is reached.

use std::cmp::Reverse;

use datafrog::{Iteration, Relation, Variable};

use super::branches::BranchQueue;
use super::call_id::CallId;
use super::recorder::Recorder;
use super::results::Block;
use super::state::{DemandState, Job, Waiter};

/// Limits are checked at least this often, in fuel: about every two milliseconds.
pub(super) const MAX_SLICE: u64 = 1 << 15;

/// The most fuel between two joins. Without a bound, an endless stream of jobs would keep the results
/// that are already found from ever reaching their callers.
const MAX_ROUND: u64 = 1 << 9;
/// How long wide sets may hold their results back, in fuel.
const MAX_HOLD: u64 = 8 * MAX_SLICE;

/// Newest call first: it is the likeliest to get a result, and a join searches from the front.
type Key = Reverse<CallId>;

pub(crate) struct Fixpoint<'c, R> {
    pub state: DemandState<'c, R>,
    pub rounds: u64,
    branches: BranchQueue,
    /// The last time, in fuel, at which no results were held back.
    unheld_at: u64,
    iteration: Iteration,
    waiting: Variable<(Key, Waiter)>,
    /// Only its recent tuples stay here. The stable ones are in the state's index, which has
    /// removed duplicates already.
    result: Variable<(Key, Block)>,
    /// datafrog wants a variable for a join's output. It gets only `()`, since the real tuples go
    /// straight to the agenda, which spares sorting them.
    frame: Variable<()>,
    /// The results for the next join.
    released: Vec<(Key, Block)>,
    /// How many tuples `waiting` has.
    waiting_count: usize,
}

impl<'c, R: Recorder> Fixpoint<'c, R> {
    pub fn new(state: DemandState<'c, R>) -> Self {
        let mut iteration = Iteration::new();
        Self {
            state,
            rounds: 0,
            branches: BranchQueue::default(),
            unheld_at: 0,
            waiting: iteration.variable_indistinct("waiting"),
            result: iteration.variable_indistinct("result"),
            frame: iteration.variable_indistinct("frame"),
            iteration,
            released: Vec::new(),
            waiting_count: 0,
        }
    }

    pub fn bytes(&self) -> usize {
        // Merging two batches holds both and their union.
        self.state.bytes()
            + self.branches.bytes()
            + (self.waiting_count + self.state.new_waiting.len()) * 2 * size_of::<(Key, Waiter)>()
    }

    /// Works for about `fuel` more. Returns whether the fixpoint is reached.
    pub fn advance(&mut self, fuel: u64) -> bool {
        let limit = self.state.fuel + fuel;
        if !self.state.results.holds_back() {
            self.unheld_at = self.state.fuel;
        } else if self.state.fuel - self.unheld_at > MAX_HOLD {
            self.release_overdue(limit - fuel / 2);
        }
        let has_split = self.branches.rotate(&mut self.state.agenda);
        self.state.events.branch_splits += usize::from(has_split);
        loop {
            self.work(limit);
            let agenda = &mut self.state.agenda;
            if self.released.is_empty() && agenda.is_empty() && !self.branches.succeed(agenda) {
                self.release_wide();
                if self.released.is_empty() && !self.state.snapshot() {
                    return true;
                }
            }
            if !self.released.is_empty() {
                self.join();
            }
            if self.state.fuel >= limit {
                return false;
            }
        }
    }

    /// Runs the maps, and releases the results that are not held back.
    #[inline]
    fn work(&mut self, limit: u64) {
        self.state.work(limit.min(self.state.fuel + MAX_ROUND));
        let DemandState { results, calls, .. } = &mut self.state;
        results.release(calls, |call, block| self.released.push((Reverse(call), block)));
    }

    #[inline]
    fn release_wide(&mut self) {
        self.state.results.release_wide(|call, block| self.released.push((Reverse(call), block)));
    }

    /// Wide sets hold their results back until there are no jobs, and beside an endless branch there
    /// always are. So after [`MAX_HOLD`] the agenda is set aside, and only those results, and the
    /// jobs that they lead to, are worked on.
    fn release_overdue(&mut self, limit: u64) {
        self.state.events.overdue_releases += 1;
        let mut others = std::mem::take(&mut self.state.agenda);
        while self.state.fuel < limit {
            self.work(limit);
            while self.state.results.holds_back() {
                self.release_wide();
            }
            if !self.released.is_empty() {
                self.join();
            } else if self.state.agenda.is_empty() {
                break;
            }
        }
        others.append(&mut self.state.agenda);
        self.state.agenda = others;
        self.unheld_at = self.state.fuel;
    }

    fn join(&mut self) {
        let state = &mut self.state;
        self.rounds += 1;
        state.fuel += 2;
        self.waiting_count += state.new_waiting.len();
        self.waiting.extend(
            state.new_waiting.drain(..).rev().map(|(call, waiter)| (Reverse(call), waiter)),
        );
        self.result.insert(Relation::from_vec(std::mem::take(&mut self.released)));
        self.iteration.changed();

        // D6: frame(k') :- waiting(d, k), result(d, v), k' = k continued with v.
        self.frame.from_join(&self.waiting, &self.result, |_d, &k, &v| {
            state.agenda.push_back(Job::Deliver(k, v));
        });

        // The recent results are not to become stable here. Their buffer serves the next round.
        self.released = std::mem::take(&mut self.result.recent.borrow_mut().elements);
        self.released.clear();
    }

    /// Prepares a fixpoint that is reached, with closures by name, for more inputs. The calls so far
    /// can get no more results, so all that waits for them is dropped, and later callers look them up.
    pub fn settle(&mut self) {
        debug_assert!(self.state.agenda.is_empty() && !self.state.results.holds_back());
        self.state.calls.settle();
        self.state.new_waiting.clear();
        self.state.frames.clear();
        self.waiting.stable.borrow_mut().clear();
        self.waiting.recent.borrow_mut().elements.clear();
        self.waiting_count = 0;
    }
}
