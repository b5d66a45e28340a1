//! What one function remembers of its calls: as much as is seen to pay.
//!
//! A table of all calls keeps the running time polynomial, but most functions never need it:
//!
//! ```text
//! last (_ :: xs@(_ :: _)) -> last xs          -- no call comes twice, so a table only costs time
//! f (_ :: xs)             -> f xs == f xs     -- exponential without a table; a small one will do
//! ```
//!
//! So a memo adapts. It has two tables: new calls go into `young`, and when that holds `capacity`
//! calls it becomes `old`, whose calls are forgotten. At that moment, if many hits came from `old`,
//! the capacity doubles instead. If there were hardly any hits at all, the memo turns itself off.
//!
//! Forgetting can be a mistake, which the [`RecomputationMeter`] notices. The memo then turns on
//! again, with four times the capacity. Each mistake costs about one table's worth of calls, and
//! tables grow geometrically, so all of them together cost a constant factor. An endless loop
//! recomputes too, so its table grows until it finds a call that is open within itself.

use consfree_program::ValueId;

use super::recomputation::RecomputationMeter;
use super::table::{CallTable, Status, hash};

/// Two tables of this many calls fit a processor's cache.
pub(crate) const FIRST_CAPACITY: usize = 1 << 12;
const FIRST_SLOTS: usize = 16;
/// From this many slots on, a table is fuller and grows more slowly.
const LARGE: usize = 1 << 18;

/// How many evaluations are put up with for every two distinct calls. Without a table, an evaluation
/// costs much less, so more are.
const TOLERANCE_WITH_TABLE: u64 = 3;
const TOLERANCE_WITHOUT: u64 = 6;

/// How often each of these happened.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct MemoEvents {
    pub forgotten: usize,
    pub given_up: usize,
    pub enlarged: usize,
    /// The calls that walks have passed over, unseen by the tables and the meter.
    pub walked: u64,
}

/// Where an open call's entry was put, so that closing it needs no look-up. The row is right only
/// as long as the memo's epoch is this one.
#[derive(Clone, Copy)]
pub(super) struct Ticket {
    pub epoch: u32,
    pub row: u32,
}

#[derive(Default)]
pub(super) struct Memo {
    pub is_on: bool,
    pub meter: RecomputationMeter,
    young: CallTable,
    old: CallTable,
    /// When `young` has this many calls, it must grow or become `old`.
    full_at: usize,
    /// Goes up whenever rows move.
    epoch: u32,
    /// The epochs at which `old` and `young` began.
    began: [u32; 2],
    /// Since `young` began: all hits, and those in `old`.
    hits: usize,
    old_hits: usize,
    pub capacity: usize,
    /// How often the meter has found too much recomputation. Each time makes it slower to turn off.
    lapses: u32,
    pub arity: usize,
    /// How many of the calls with an entry had no result.
    pub failures: u64,
    pub events: MemoEvents,
}

impl Memo {
    pub fn new(arity: usize, capacity: usize) -> Self {
        let meter = RecomputationMeter::new(capacity);
        Self { is_on: true, meter, capacity, arity, ..Self::default() }
    }

    /// It counts a table that is about to be made, since that may be larger than all the rest.
    pub fn bytes(&self) -> usize {
        let is_nearly_full = self.young.count + self.young.count / 8 > self.full_at;
        self.young.bytes() * if is_nearly_full { 3 } else { 1 }
            + self.old.bytes()
            + self.meter.bytes()
    }

    /// What is known of the call. If that is nothing, it gets the entry `open`, unless the memo has
    /// just been turned off.
    #[inline(always)]
    pub fn find_or_open(
        &mut self,
        hash: u64,
        arguments: &[ValueId],
        open: Status,
    ) -> Result<Status, Option<Ticket>> {
        let (mut row, found) = self.young.find(hash, arguments);
        if let Some(entry) = found {
            self.hits += 1;
            return Ok(entry);
        }
        if self.young.count >= self.full_at {
            self.make_room();
            if !self.is_on {
                return Err(None);
            }
            (row, _) = self.young.find(hash, arguments);
        }
        if self.old.count > 0
            && let (_, Some(entry)) = self.old.find(hash, arguments)
        {
            (self.hits, self.old_hits) = (self.hits + 1, self.old_hits + 1);
            // An open entry stays in one place, where its task will find it.
            if entry.as_open().is_none() {
                self.young.fill(row, arguments, entry);
            }
            return Ok(entry);
        }
        self.young.fill(row, arguments, open);
        Err(Some(Ticket { epoch: self.epoch, row: (row / (arguments.len() + 1)) as u32 }))
    }

    /// Whether the entry of this ticket may still be in a table.
    pub fn keeps(&self, ticket: Ticket) -> bool {
        self.is_on && ticket.epoch >= self.began[0]
    }

    /// Gives an open call its outcome.
    #[inline(always)]
    pub fn close(&mut self, ticket: Ticket, arguments: &[ValueId], entry: Status) {
        if ticket.epoch == self.epoch {
            self.young.set(ticket.row as usize * (arguments.len() + 1), entry);
        } else if self.is_on {
            self.close_moved(arguments, entry);
        }
    }

    /// Closes a call whose row has moved. If it was forgotten meanwhile, it took long, and so is
    /// worth a new entry.
    #[inline(never)]
    fn close_moved(&mut self, arguments: &[ValueId], entry: Status) {
        let hash = hash(arguments);
        for table in [&mut self.young, &mut self.old] {
            if let (row, Some(_)) = table.find(hash, arguments) {
                return table.set(row, entry);
            }
        }
        let _ = self.find_or_open(hash, arguments, entry);
    }

    /// To be called when the meter's `count` says so.
    #[cold]
    pub fn check_recomputation(&mut self, hash: u64) {
        let tolerance = if self.is_on { TOLERANCE_WITH_TABLE } else { TOLERANCE_WITHOUT };
        if self.meter.is_excessive(hash, tolerance, self.capacity) {
            self.events.enlarged += 1;
            (self.is_on, self.lapses) = (true, self.lapses + 1);
            self.capacity = self.capacity.saturating_mul(4);
            self.meter.refill(self.capacity);
        }
    }

    /// `young` is full. Gives it more slots, or makes it `old`, or turns the memo off.
    #[cold]
    fn make_room(&mut self) {
        self.epoch += 1;
        if self.young.count >= self.capacity {
            // Hits on calls that are about to be forgotten are a sign that older ones are missed.
            if 8 * self.old_hits > self.young.count {
                self.capacity = self.capacity.saturating_mul(2);
            } else if self.hits.saturating_mul(16 << (4 * self.lapses).min(24)) < self.young.count {
                return self.turn_off();
            } else {
                return self.forget_old();
            }
        }
        let slots = match self.young.slots() {
            0 => FIRST_SLOTS,
            slots if slots < LARGE => (4 * slots).min(3 * self.capacity).max(slots + 2),
            slots => 2 * slots,
        };
        self.set_young(self.young.resized(slots, self.arity));
    }

    fn forget_old(&mut self) {
        self.events.forgotten += usize::from(self.old.count > 0);
        let mut spare = std::mem::replace(&mut self.old, std::mem::take(&mut self.young));
        if spare.slots() == self.old.slots() {
            spare.clear();
        } else {
            spare = CallTable::new(self.old.slots(), self.arity);
        }
        self.set_young(spare);
        (self.began, self.hits, self.old_hits) = ([self.began[1], self.epoch], 0, 0);
    }

    pub fn turn_off(&mut self) {
        self.events.given_up += 1;
        (self.is_on, self.old) = (false, CallTable::default());
        self.set_young(CallTable::default());
        (self.began, self.hits, self.old_hits) = ([self.epoch; 2], 0, 0);
    }

    fn set_young(&mut self, table: CallTable) {
        let slots = table.slots();
        let most = if slots < LARGE { slots / 2 } else { slots / 8 * 5 };
        (self.young, self.full_at) = (table, most.min(self.capacity));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A memo of 64 calls after these, which each give their argument.
    fn after(calls: impl Iterator<Item = u32>) -> Memo {
        let mut memo = Memo::new(1, 64);
        for call in calls.map(|it| [ValueId(it)]) {
            let result = Status::result(call[0]);
            match memo.is_on.then(|| memo.find_or_open(hash(&call), &call, result)) {
                Some(Ok(known)) => assert!(known == result),
                _ if memo.meter.count(hash(&call)) => memo.check_recomputation(hash(&call)),
                _ => {}
            }
        }
        memo
    }

    #[test]
    fn it_keeps_as_many_calls_as_pay() {
        let never_again = after(0..10_000);
        assert!(!never_again.is_on);
        let at_once_again = after((0..10_000).map(|it| it / 2));
        assert_eq!((at_once_again.capacity, at_once_again.meter.evaluations), (64, 5000));
        let round_and_round = after((0..100_000).map(|it| it % 1000));
        assert!(round_and_round.is_on && round_and_round.meter.evaluations < 8 * 1000);
    }
}
