//! The relation `called`: each call is one row, with all that is known of it beside its key.

use consfree_program::{RowHash, ValueId};
use consfree_syntax::id;
use rustc_hash::FxHashMap;

use super::call_index::CallIndex;
use super::results::ResultSlot;
use crate::lower::{Code, FunctionId};

id!(
    /// The offset of a call's row, so newer calls have greater ids.
    pub(crate) CallId
);

/// A row is these words and then its arguments.
const FUNCTION: usize = 0;
const RESULTS: usize = 1;
const TAIL_CALLER: usize = 2;
const ARGUMENTS: usize = 3;

/// Flags in the low bits of the word that holds the function.
const AWAITED: u32 = 1;
const FRESH: u32 = 2;
const BYPASSED: u32 = 4;
const FLAG_BITS: u32 = 3;

impl CallId {
    /// No row starts here.
    pub const NONE: Self = Self(0);
}

pub(crate) struct Calls {
    words: Vec<u32>,
    index: CallIndex,
    /// For a bypassed call that is made again: the row that keeps its results.
    renewals: FxHashMap<CallId, CallId>,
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
        Self { words: vec![0], index: CallIndex::default(), renewals: FxHashMap::default() }
    }

    pub fn bytes(&self) -> usize {
        4 * self.words.len() + self.index.bytes() + 20 * self.renewals.len()
    }

    /// An id above those of all calls so far.
    pub fn end(&self) -> CallId {
        CallId::new(self.words.len())
    }

    #[inline]
    fn is(&self, call: CallId, function: FunctionId, arguments: &[ValueId]) -> bool {
        self.function(call) == function
            && self.arguments(call, arguments.len()).zip(arguments).all(|(a, &b)| a == b)
    }

    pub fn find(&self, function: FunctionId, arguments: &[ValueId]) -> Option<CallId> {
        let (newest, hash) = key(function, arguments);
        self.index.find(newest, hash, |call| self.is(call, function, arguments))
    }

    /// The call, and whether it is new.
    #[inline]
    pub fn intern(
        &mut self,
        code: &Code,
        function: FunctionId,
        arguments: &[ValueId],
    ) -> (CallId, bool) {
        let (newest, row) = key(function, arguments);
        if let Some(call) = self.index.find(newest, row, |call| self.is(call, function, arguments))
        {
            return if self.has(call, BYPASSED) {
                self.renew(call, arguments)
            } else {
                (call, false)
            };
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
    fn renew(&mut self, bypassed: CallId, arguments: &[ValueId]) -> (CallId, bool) {
        if let Some(&call) = self.renewals.get(&bypassed) {
            return (call, false);
        }
        let call = self.add(self.function(bypassed), arguments);
        self.set_awaited(call);
        self.renewals.insert(bypassed, call);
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
    pub fn all<'a>(&'a self, code: &'a Code) -> impl Iterator<Item = CallId> + 'a {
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
    }

    /// From now on, the call's results go to its tail caller and are not kept.
    pub fn bypass(&mut self, call: CallId) {
        self.words[call.index() + FUNCTION] |= BYPASSED;
    }

    /// The call, or the nearest of its tail callers that is not bypassed. It shortens the way there.
    #[inline]
    pub fn keeper(&mut self, mut call: CallId) -> CallId {
        while self.has(call, BYPASSED) {
            let caller = CallId(self.words[call.index() + TAIL_CALLER]);
            if self.has(caller, BYPASSED) {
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

    /// Whether `waiting` has, or is about to get, a tuple for this call.
    #[inline]
    pub fn is_awaited(&self, call: CallId) -> bool {
        self.has(call, AWAITED)
    }

    #[inline]
    pub fn set_awaited(&mut self, call: CallId) {
        self.words[call.index() + FUNCTION] |= AWAITED;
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
    }
}
