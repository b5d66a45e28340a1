//! The relation `called`: each call is one row, with all that is known of it beside its key.

use consfree_base::RowHash;
use consfree_program::ValueId;
use rustc_hash::FxHashMap;

use super::call_id::CallId;
use super::call_index::CallIndex;
use super::result_slot::ResultSlot;
use crate::events::Events;
use crate::lower::{Bytecode, FunctionId};

/// A row is these words and then its arguments.
const FUNCTION: usize = 0;
const RESULTS: usize = 1;
const TAIL_CALLER: usize = 2;
const ARGUMENTS: usize = 3;

// Flags, in the low bits of the word that holds the function. A call has none, `AWAITED`,
// `AWAITED | FRESH` or `BYPASSED`. `Calls::check` holds each row to this whenever it changes.

/// The call's new results must go through the join, since `waiting` has or will get a tuple for
/// it. It is never cleared. Results from before it was set are stable, so a waiter looks them up.
const AWAITED: u32 = 1;
/// The call has exactly one result, which the join has yet to see. A new waiter must not look it
/// up, or it would get it twice. Only an awaited call has it; a set marks its own fresh members.
const FRESH: u32 = 2;
/// The call's results go to its tail caller, so those in its row are incomplete and never change.
/// It is never cleared. Such a call has a tail caller and a set of results, and is not awaited,
/// then or later: `Calls::intern` gives out an awaited re-evaluation in its place.
const BYPASSED: u32 = 4;
const FLAG_BITS: u32 = 3;

pub(crate) struct Calls {
    words: Vec<u32>,
    index: CallIndex,
    /// For a bypassed call that is made again: the row that keeps its results.
    reevaluations: FxHashMap<CallId, CallId>,
    /// The calls before this one are finished: their results and flags no longer change.
    settled: CallId,
    settled_reevaluations: usize,
}

/// Where the index has a call. One without arguments is filed under the oldest value.
#[inline]
fn key(function: FunctionId, arguments: &[ValueId]) -> (ValueId, RowHash) {
    let newest = arguments.iter().fold(ValueId::NIL, |newest, &it| newest.max(it));
    (newest, hash(function.0, arguments.iter().map(|it| it.0)))
}

#[inline]
fn hash(function: u32, arguments: impl Iterator<Item = u32>) -> RowHash {
    RowHash::of([function].into_iter().chain(arguments))
}

impl Calls {
    pub fn new() -> Self {
        Self {
            words: vec![0],
            index: CallIndex::default(),
            reevaluations: FxHashMap::default(),
            settled: CallId::NONE,
            settled_reevaluations: 0,
        }
    }

    pub fn bytes(&self) -> usize {
        4 * self.words.len() + self.index.bytes() + 20 * self.reevaluations.len()
    }

    pub fn count_events(&self, code: &Bytecode, events: &mut Events) {
        events.reevaluations += self.reevaluations.len();
        events.settled_reevaluations += self.settled_reevaluations;
        for call in self.all(code) {
            events.bypasses += usize::from(self.is_bypassed(call));
            events.switches += usize::from(code.starts_with_switch(self.function(call)));
        }
    }

    /// An id above those of all calls so far.
    pub fn end(&self) -> CallId {
        CallId::new(self.words.len())
    }

    /// Says that no call so far can get another result.
    pub fn settle(&mut self) {
        self.settled = self.end();
    }

    #[inline]
    pub fn is_settled(&self, call: CallId) -> bool {
        call < self.settled
    }

    /// The invariants of a row that has just changed.
    #[inline]
    fn check(&self, call: CallId) {
        if !cfg!(debug_assertions) {
            return;
        }
        debug_assert!(!self.is_settled(call), "a settled call has changed");
        debug_assert!(
            self.tail_caller(call).is_none_or(|caller| caller < call),
            "a tail caller is older than its callee, so that each chain ends"
        );
        if self.is_fresh(call) {
            debug_assert!(self.is_awaited(call), "a fresh call is awaited");
            debug_assert!(self.results(call).only().is_some(), "a fresh call has one result");
        }
        if self.is_bypassed(call) {
            debug_assert!(!self.is_awaited(call), "a bypassed call is not awaited");
            debug_assert!(self.tail_caller(call).is_some(), "a bypassed call has a tail caller");
            debug_assert!(self.results(call).set().is_some(), "a bypassed call has a set");
        }
    }

    #[inline]
    fn is(&self, call: CallId, function: FunctionId, arguments: &[ValueId]) -> bool {
        self.function(call) == function
            && self.arguments(call, arguments.len()).zip(arguments).all(|(a, &b)| a == b)
    }

    /// The row from which a caller got the results of this call, unless it was chained to it.
    pub fn find(&self, function: FunctionId, arguments: &[ValueId]) -> Option<CallId> {
        let (newest, hash) = key(function, arguments);
        let call = self.index.find(newest, hash, |call| self.is(call, function, arguments))?;
        Some(self.reevaluations.get(&call).copied().unwrap_or(call))
    }

    /// The call, and whether it is new.
    #[inline]
    pub fn intern(
        &mut self,
        code: &Bytecode,
        function: FunctionId,
        arguments: &[ValueId],
    ) -> (CallId, bool) {
        let (newest, row) = key(function, arguments);
        if let Some(call) = self.index.find(newest, row, |call| self.is(call, function, arguments))
        {
            if self.is_bypassed(call) {
                return self.reevaluate(call, arguments);
            }
            return (call, false);
        }
        let call = self.add(function, arguments);
        self.index.insert(newest, call, row, |other| {
            let row = &self.words[other.index()..];
            let function = FunctionId(row[FUNCTION] >> FLAG_BITS);
            hash(function.0, row[ARGUMENTS..][..code[function].arity as usize].iter().copied())
        });
        (call, true)
    }

    /// A bypassed call has lost results, so it starts again. Being awaited, it does so only once.
    #[cold]
    fn reevaluate(&mut self, bypassed: CallId, arguments: &[ValueId]) -> (CallId, bool) {
        if let Some(&call) = self.reevaluations.get(&bypassed) {
            return (call, false);
        }
        let call = self.add(self.function(bypassed), arguments);
        self.set_awaited(call);
        self.reevaluations.insert(bypassed, call);
        self.settled_reevaluations += usize::from(self.is_settled(bypassed));
        (call, true)
    }

    /// Adds a row that no look-up finds, as the goal's needs none.
    #[inline]
    pub fn add(&mut self, function: FunctionId, arguments: &[ValueId]) -> CallId {
        let call = self.end();
        self.words.extend([function.0 << FLAG_BITS, ResultSlot::EMPTY.0, CallId::NONE.0]);
        self.words.extend(arguments.iter().map(|argument| argument.0));
        call
    }

    /// All calls, oldest first.
    pub fn all<'a>(&'a self, code: &'a Bytecode) -> impl Iterator<Item = CallId> + 'a {
        let row_at = |offset| (offset < self.words.len()).then_some(CallId::new(offset));
        std::iter::successors(row_at(1), move |&call| {
            row_at(call.index() + ARGUMENTS + code[self.function(call)].arity as usize)
        })
    }

    #[inline]
    pub fn function(&self, call: CallId) -> FunctionId {
        FunctionId(self.words[call.index() + FUNCTION] >> FLAG_BITS)
    }

    #[inline]
    pub fn arguments(&self, call: CallId, arity: usize) -> impl Iterator<Item = ValueId> {
        self.words[call.index() + ARGUMENTS..][..arity].iter().map(|&word| ValueId(word))
    }

    #[inline]
    pub fn results(&self, call: CallId) -> ResultSlot {
        ResultSlot(self.words[call.index() + RESULTS])
    }

    #[inline]
    pub fn set_results(&mut self, call: CallId, results: ResultSlot) {
        self.words[call.index() + RESULTS] = results.0;
        self.check(call);
    }

    /// The call that first made this one, if it did so in tail position.
    #[inline]
    pub fn tail_caller(&self, call: CallId) -> Option<CallId> {
        Some(CallId(self.words[call.index() + TAIL_CALLER]))
            .filter(|&caller| caller != CallId::NONE)
    }

    #[inline]
    pub fn set_tail_caller(&mut self, call: CallId, caller: CallId) {
        self.words[call.index() + TAIL_CALLER] = caller.0;
        self.check(call);
    }

    /// From now on, the call's results go to its tail caller and are not kept.
    pub fn bypass(&mut self, call: CallId) {
        self.words[call.index() + FUNCTION] |= BYPASSED;
        self.check(call);
    }

    /// The call, or the nearest of its tail callers that is not bypassed. It shortens the way there.
    #[inline]
    pub fn keeper(&mut self, mut call: CallId) -> CallId {
        while self.is_bypassed(call) {
            let caller = CallId(self.words[call.index() + TAIL_CALLER]);
            if self.is_bypassed(caller) {
                self.words[call.index() + TAIL_CALLER] = self.words[caller.index() + TAIL_CALLER];
            }
            call = CallId(self.words[call.index() + TAIL_CALLER]);
        }
        call
    }

    #[inline]
    fn has(&self, call: CallId, flag: u32) -> bool {
        self.words[call.index() + FUNCTION] & flag != 0
    }

    #[inline]
    pub fn is_bypassed(&self, call: CallId) -> bool {
        self.has(call, BYPASSED)
    }

    /// Whether `waiting` has, or is about to get, a tuple for this call.
    #[inline]
    pub fn is_awaited(&self, call: CallId) -> bool {
        self.has(call, AWAITED)
    }

    #[inline]
    pub fn set_awaited(&mut self, call: CallId) {
        self.words[call.index() + FUNCTION] |= AWAITED;
        self.check(call);
    }

    /// Whether the call's one result has yet to be joined with `waiting`.
    #[inline]
    pub fn is_fresh(&self, call: CallId) -> bool {
        self.has(call, FRESH)
    }

    #[inline]
    pub fn set_fresh(&mut self, call: CallId, fresh: bool) {
        let word = &mut self.words[call.index() + FUNCTION];
        *word = *word & !FRESH | if fresh { FRESH } else { 0 };
        self.check(call);
    }
}
