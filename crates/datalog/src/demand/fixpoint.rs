//! The semi-naive fixpoint on datafrog.
//!
//! A rule that makes a call must go on once with each of that call's results, whenever they come.
//! That is D6, the one join; `join.rs` has an example.
//!
//! All other rules take one tuple to others, and run as *jobs* from the state's agenda. A round does
//! some jobs, *releases* the results that they have found into datafrog, and joins those with all
//! that waits. Each match is a new job.
//!
//! When there are no jobs left and nothing to release, the next of these is tried:
//!
//! 1. the jobs of another branch;
//! 2. the results of a *wide* set, which were held back so that they travel in full blocks;
//! 3. a new snapshot of a graph (D9).
//!
//! If none of them gives anything, the fixpoint is reached.

use super::branches::BranchQueue;
use super::call_id::CallId;
use super::recorder::Recorder;
use super::results::Block;
use super::state::{DemandState, Job, Waiter};
use crate::join::Join;

/// Limits are checked at least this often, in fuel: about every two milliseconds.
pub(super) const MAX_SLICE: u64 = 1 << 15;

/// The most fuel between two joins. Without a bound, an endless stream of jobs would keep the results
/// that are already found from ever reaching their callers.
const MAX_ROUND: u64 = 1 << 9;
/// How long a [`Hold`] may last, in fuel.
const MAX_HOLD: u64 = 8 * MAX_SLICE;

pub(crate) struct Fixpoint<'c, R> {
    pub state: DemandState<'c, R>,
    pub join: Join<CallId, Waiter, Block>,
    branches: BranchQueue,
    hold: Hold,
}

/// Tells whether the wide sets that hold results back will get their turns.
///
/// Newer calls go first. If the turns go to calls 9, 8, 7 and so on, that of call 1 is coming, however
/// long it takes. Beside an endless branch they may go to 9, 10, 11, or stop. So the wait is counted
/// from the last turn that reached an older call than any before.
#[derive(Default)]
struct Hold {
    /// In fuel.
    since: u64,
    oldest_released: Option<CallId>,
}

impl<'c, R: Recorder> Fixpoint<'c, R> {
    pub fn new(state: DemandState<'c, R>) -> Self {
        Self { state, join: Join::new(), branches: BranchQueue::default(), hold: Hold::default() }
    }

    pub fn bytes(&self) -> usize {
        self.state.bytes() + self.branches.bytes() + self.join.bytes(self.state.new_waiting.len())
    }

    /// Works for about `fuel` more. Returns whether the fixpoint is reached.
    pub fn advance(&mut self, fuel: u64) -> bool {
        let limit = self.state.fuel + fuel;
        if !self.state.results.holds_back() {
            self.hold = Hold { since: self.state.fuel, oldest_released: None };
        } else if self.state.fuel - self.hold.since > MAX_HOLD {
            self.release_overdue(limit - fuel / 2);
        }
        let has_split = self.branches.rotate(&mut self.state.agenda);
        self.state.events.branch_splits += usize::from(has_split);
        loop {
            self.work(limit);
            let agenda = &mut self.state.agenda;
            if !self.join.has_released() && agenda.is_empty() && !self.branches.succeed(agenda) {
                self.release_wide();
                if !self.join.has_released() && !self.state.snapshot() {
                    return true;
                }
            }
            if self.join.has_released() {
                self.join_released();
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
        results.release(calls, |call, block| self.join.release(call, block));
    }

    #[inline]
    fn release_wide(&mut self) {
        self.state.results.release_wide(|call, block| {
            if self.hold.oldest_released.is_none_or(|oldest| call < oldest) {
                self.hold = Hold { since: self.state.fuel, oldest_released: Some(call) };
            }
            self.join.release(call, block);
        });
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
            if self.join.has_released() {
                self.join_released();
            } else if self.state.agenda.is_empty() {
                break;
            }
        }
        others.append(&mut self.state.agenda);
        self.state.agenda = others;
        self.hold = Hold { since: self.state.fuel, oldest_released: None };
    }

    /// D6: `frame(k') :- waiting(d, k), result(d, v), k' = k continued with v.`
    fn join_released(&mut self) {
        let DemandState { fuel, new_waiting, agenda, .. } = &mut self.state;
        *fuel += 2;
        self.join.round(new_waiting, |k, v| agenda.push_back(Job::Deliver(k, v)));
    }

    /// Prepares a fixpoint that is reached, with closures by name, for more inputs. The calls so far
    /// can get no more results, so all that waits for them is dropped, and later callers look them up.
    pub fn settle(&mut self) {
        debug_assert!(self.state.agenda.is_empty() && !self.state.results.holds_back());
        self.state.calls.settle();
        self.state.new_waiting.clear();
        self.state.frames.clear();
        self.join.forget_waiting();
    }
}
