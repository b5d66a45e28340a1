//! The semi-naive fixpoint on datafrog. Each round runs the maps, and then the one join.

use std::cmp::Reverse;

use datafrog::{Iteration, Relation, Variable};

use super::calls::CallId;
use super::machine::{Job, Machine, Waiter};
use super::recorder::Recorder;
use super::results::Block;

/// Limits are checked at least this often, in fuel: about every two milliseconds.
pub(super) const MAX_SLICE: u64 = 1 << 15;

/// Newest call first: it is the likeliest to get a result, and a join searches from the front.
type Key = Reverse<CallId>;

pub(crate) struct Fixpoint<'c, R> {
    pub machine: Machine<'c, R>,
    pub rounds: u64,
    iteration: Iteration,
    waiting: Variable<(Key, Waiter)>,
    /// Only its recent tuples stay here. The stable ones are in the machine's index, which has
    /// removed duplicates already.
    result: Variable<(Key, Block)>,
    /// The join's nominal output. Its real tuples go straight to the agenda, unsorted.
    frame: Variable<()>,
    released: Vec<(Key, Block)>,
    waiting_count: usize,
    /// How many tuples of `waiting` have had the one result that they will get.
    spent_count: usize,
}

impl<'c, R: Recorder> Fixpoint<'c, R> {
    pub fn new(machine: Machine<'c, R>) -> Self {
        let mut iteration = Iteration::new();
        Self {
            machine,
            rounds: 0,
            waiting: iteration.variable_indistinct("waiting"),
            result: iteration.variable_indistinct("result"),
            frame: iteration.variable_indistinct("frame"),
            iteration,
            released: Vec::new(),
            waiting_count: 0,
            spent_count: 0,
        }
    }

    pub fn bytes(&self) -> usize {
        // Merging two batches holds both and their union.
        self.machine.bytes()
            + (self.waiting_count + self.machine.new_waiting.len()) * 2 * size_of::<(Key, Waiter)>()
    }

    /// Works for about `fuel` more. Returns whether the fixpoint is reached.
    pub fn advance(&mut self, fuel: u64) -> bool {
        let limit = self.machine.fuel + fuel;
        self.machine.work(limit - fuel / 2);
        // The oldest job gets the second half, so that an endless branch cannot starve the others.
        if let Some(oldest) = self.machine.agenda.pop_front() {
            self.machine.agenda.push_back(oldest);
        }
        loop {
            self.machine.work(limit);
            let Machine { results, calls, agenda, .. } = &mut self.machine;
            results.release(calls, |call, block| self.released.push((Reverse(call), block)));
            if self.released.is_empty() && agenda.is_empty() {
                results.release_wide(|call, block| self.released.push((Reverse(call), block)));
                if self.released.is_empty() && !self.machine.snapshot() {
                    return true;
                }
            }
            if !self.released.is_empty() {
                self.join();
            }
            if self.machine.fuel >= limit {
                return false;
            }
        }
    }

    fn join(&mut self) {
        let machine = &mut self.machine;
        self.rounds += 1;
        machine.fuel += 2;
        self.waiting_count += machine.new_waiting.len();
        self.waiting.extend(
            machine.new_waiting.drain(..).rev().map(|(call, waiter)| (Reverse(call), waiter)),
        );
        self.result.insert(Relation::from_vec(std::mem::take(&mut self.released)));
        self.iteration.changed();

        // D6: frame(k') :- waiting(d, k), result(d, v), k' = k continued with v.
        self.frame.from_join(&self.waiting, &self.result, |&Reverse(d), &k, &v| {
            machine.agenda.push_back(Job::Deliver(k, v));
            self.spent_count += usize::from(machine.code[machine.calls.function(d)].single_valued);
        });

        self.released = std::mem::take(&mut self.result.recent.borrow_mut().elements);
        self.released.clear();
        if self.spent_count > self.waiting_count / 2 + 16 {
            self.retire_spent();
        }
    }

    /// Says that the fixpoint is reached, by name, and that more queries are to come. The calls
    /// so far can get no more results, so nothing need wait for them.
    pub fn settle(&mut self) {
        self.machine.settled = self.machine.calls.end();
        self.machine.new_waiting.clear();
        self.machine.frames.clear();
        self.waiting.stable.borrow_mut().clear();
        self.waiting.recent.borrow_mut().elements.clear();
        (self.waiting_count, self.spent_count) = (0, 0);
    }

    /// Drops the tuples that wait for a single-valued call that has its result.
    fn retire_spent(&mut self) {
        let Machine { code, calls, .. } = &self.machine;
        let is_spent =
            |call| code[calls.function(call)].single_valued && calls.results(call).only().is_some();
        let (mut stable, mut recent) =
            (self.waiting.stable.borrow_mut(), self.waiting.recent.borrow_mut());
        (self.waiting_count, self.spent_count) = (0, 0);
        for batch in stable.iter_mut().chain([&mut *recent]) {
            batch.elements.retain(|&(Reverse(call), _)| !is_spent(call));
            self.waiting_count += batch.len();
        }
        stable.retain(|batch| !batch.is_empty());
    }
}
