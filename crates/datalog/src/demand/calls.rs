//! The relation `called`: each call is one row, with all that is known of it beside its key.

use consfree_program::{IdTable, RowHash, ValueId};
use consfree_syntax::id;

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
const FLAG_BITS: u32 = 2;

/// No row starts here.
const NONE: CallId = CallId(0);

pub(crate) struct Calls {
    words: Vec<u32>,
    /// By value: the first call whose newest argument it is. Such a call is not hashed, so
    /// recursion down a list or a chain of closures makes no random access.
    first_on: Vec<CallId>,
    /// The other calls, by function, so that a small hot table stays in the cache.
    hashed: Vec<IdTable<CallId>>,
    hashed_count: usize,
}

enum Vacancy {
    FirstOn(ValueId),
    Hashed(RowHash),
}

impl Calls {
    pub fn new(code: &Code) -> Self {
        let hashed = vec![IdTable::default(); code.functions.len()];
        Self { words: vec![0], first_on: Vec::new(), hashed, hashed_count: 0 }
    }

    pub fn bytes(&self) -> usize {
        4 * (self.words.len() + self.first_on.len())
            + self.hashed_count * IdTable::<CallId>::BYTES_PER_ENTRY
    }

    #[inline]
    fn is(&self, call: CallId, function: FunctionId, arguments: &[ValueId]) -> bool {
        self.function(call) == function
            && self.arguments(call, arguments.len()).zip(arguments).all(|(a, &b)| a == b)
    }

    #[inline]
    fn locate(&self, function: FunctionId, arguments: &[ValueId]) -> Result<CallId, Vacancy> {
        if let Some(&newest) = arguments.iter().max() {
            match self.first_on.get(newest.index()) {
                None | Some(&NONE) => return Err(Vacancy::FirstOn(newest)),
                Some(&call) if self.is(call, function, arguments) => return Ok(call),
                Some(_) => {}
            }
        }
        let hash = RowHash::of(arguments.iter().map(|argument| argument.0));
        let found =
            self.hashed[function.index()].find(hash, |call| self.is(call, function, arguments));
        found.ok_or(Vacancy::Hashed(hash))
    }

    pub fn find(&self, function: FunctionId, arguments: &[ValueId]) -> Option<CallId> {
        self.locate(function, arguments).ok()
    }

    /// The call, and whether it is new.
    #[inline]
    pub fn intern(&mut self, function: FunctionId, arguments: &[ValueId]) -> (CallId, bool) {
        let vacancy = match self.locate(function, arguments) {
            Ok(call) => return (call, false),
            Err(vacancy) => vacancy,
        };
        let call = self.add(function, arguments);
        match vacancy {
            Vacancy::FirstOn(value) => {
                if self.first_on.len() <= value.index() {
                    self.first_on.resize(value.index() + 64, NONE);
                }
                self.first_on[value.index()] = call;
            }
            Vacancy::Hashed(hash) => {
                self.hashed[function.index()].insert(hash, call);
                self.hashed_count += 1;
            }
        }
        (call, true)
    }

    /// Adds a row that no look-up finds, as the goal's needs none.
    #[inline]
    pub fn add(&mut self, function: FunctionId, arguments: &[ValueId]) -> CallId {
        let call = CallId::new(self.words.len());
        self.words.extend([function.0 << FLAG_BITS, ResultSlot::EMPTY.0, NONE.0]);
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
        Some(CallId(self.words[call.index() + TAIL_CALLER])).filter(|&caller| caller != NONE)
    }

    #[inline]
    pub fn set_tail_caller(&mut self, call: CallId, caller: CallId) {
        self.words[call.index() + TAIL_CALLER] = caller.0;
    }

    /// Whether `waiting` has, or is about to get, a tuple for this call.
    #[inline]
    pub fn is_awaited(&self, call: CallId) -> bool {
        self.words[call.index() + FUNCTION] & AWAITED != 0
    }

    #[inline]
    pub fn set_awaited(&mut self, call: CallId) {
        self.words[call.index() + FUNCTION] |= AWAITED;
    }

    /// Whether the call's one result has yet to be joined with `waiting`.
    #[inline]
    pub fn is_fresh(&self, call: CallId) -> bool {
        self.words[call.index() + FUNCTION] & FRESH != 0
    }

    #[inline]
    pub fn set_fresh(&mut self, call: CallId, fresh: bool) {
        let word = &mut self.words[call.index() + FUNCTION];
        *word = *word & !FRESH | if fresh { FRESH } else { 0 };
    }
}
