//! The state of one evaluation: who waits for the call that is being made, and which calls are open.

use consfree_program::ValueId;

use super::memo::{Memo, Ticket};
use super::table::Status;
use crate::lower::{FunctionId, Register, SiteId};

/// A loop may leave this many words of open calls before those that were forgotten are dropped.
const FIRST_SWEEP: usize = 1 << 16;

#[derive(Default)]
pub(super) struct Task {
    /// For each caller: its live values, `tail_calls` as it was, and its site.
    frames: Vec<u32>,
    /// For each open call that has an entry: its arguments, its ticket and its function.
    open: Vec<ValueId>,
    /// From this offset on, `open` has the running call and those that reached it by tail calls.
    /// They will all have the same result.
    tail_calls: usize,
    /// How many words those may take before the next [`Self::sweep`].
    sweep_at: usize,
    /// While it is put aside: the call that it makes next.
    pub next: Option<FunctionId>,
    pub arguments: Vec<ValueId>,
}

/// The words of an open call, beside its arguments.
const RECORD: usize = 3;

impl Task {
    pub fn bytes(&self) -> usize {
        4 * (self.frames.len() + self.open.len())
    }

    #[inline(always)]
    pub fn push_frame(&mut self, site: SiteId, live: &[Register], registers: &[ValueId]) {
        self.frames.extend(live.iter().map(|register| registers[register.index()].0));
        self.frames.extend([self.tail_calls as u32, site.0]);
        self.tail_calls = self.open.len();
    }

    /// The site of the newest caller, which is then to be restored.
    #[inline(always)]
    pub fn caller(&self) -> Option<SiteId> {
        self.frames.last().map(|&site| SiteId(site))
    }

    #[inline(always)]
    pub fn pop_frame(&mut self, live: &[Register], registers: &mut [ValueId]) {
        let start = self.frames.len() - live.len() - 2;
        let row = &self.frames[start..];
        for (register, &word) in live.iter().zip(row) {
            registers[register.index()] = ValueId(word);
        }
        self.tail_calls = row[live.len()] as usize;
        self.frames.truncate(start);
    }

    #[inline(always)]
    pub fn note_open(&mut self, function: FunctionId, arguments: &[ValueId], ticket: Ticket) {
        self.open.extend_from_slice(arguments);
        self.open.extend([ticket.epoch, ticket.row, function.0].map(ValueId));
    }

    #[inline(always)]
    pub fn needs_sweep(&self) -> bool {
        self.open.len() - self.tail_calls > self.sweep_at.max(FIRST_SWEEP)
    }

    /// Drops the tail calls whose entries are gone, so that a loop takes no more than its tables.
    #[cold]
    pub fn sweep(&mut self, memos: &[Memo]) {
        let (mut read, mut write) = (self.open.len(), self.open.len());
        while read > self.tail_calls {
            let (function, ticket) = record(&self.open[..read]);
            let size = memos[function].arity + RECORD;
            read -= size;
            if memos[function].keeps(ticket) {
                write -= size;
                self.open.copy_within(read..read + size, write);
            }
        }
        self.open.drain(self.tail_calls..write);
        self.sweep_at = 2 * (self.open.len() - self.tail_calls);
    }

    /// Gives the running call, and those that it is a tail call of, their outcome.
    #[inline(always)]
    pub fn close(&mut self, memos: &mut [Memo], entry: Status) {
        while self.open.len() > self.tail_calls {
            let (function, ticket) = record(&self.open);
            let (memo, end) = (&mut memos[function], self.open.len() - RECORD);
            let start = end - memo.arity;
            memo.close(ticket, &self.open[start..end], entry);
            memo.failures += u64::from(entry == Status::FAILED);
            self.open.truncate(start);
        }
    }

    /// Calls are strict, so when one has no result, neither has any that waits for it.
    pub fn fail(&mut self, memos: &mut [Memo]) {
        self.tail_calls = 0;
        self.close(memos, Status::FAILED);
        self.frames.clear();
    }
}

/// The function and the ticket of the last open call in `words`.
#[inline(always)]
fn record(words: &[ValueId]) -> (usize, Ticket) {
    let &[epoch, row, function] = words.last_chunk().expect("a record is whole");
    (function.index(), Ticket { epoch: epoch.0, row: row.0 })
}
