//! The relations `called` and `result`, and which calls can get no more results.
//!
//! A caller of such a *complete* call only looks its results up, and need not be kept as a waiter. If
//! `f` calls `g` and `g` calls `f`, neither is complete before the other. So calls are completed a
//! strongly connected component at a time, as in tabled Prolog, and a *leader* is the oldest call of one.

use std::ops::IndexMut;

use consfree_base::{id, index};
use consfree_diagrams::Guard;
use consfree_program::ValueId;

use super::fusion::ContinuationId;
use crate::lower::FunctionId;
use crate::rows::Rows;

id!(pub(super) CallId);
id!(pub(super) ResultId);

impl CallId {
    pub const GOAL: Self = Self(0);
}

/// The calls that one call has made in tail position.
#[derive(Clone, Copy, PartialEq)]
enum TailCalls {
    None,
    One(CallId),
    Several,
}

pub(super) struct Call {
    /// What it goes on with, if it is [fused](super::fusion).
    pub continuation: Option<ContinuationId>,
    /// With pruning: the words for which it is called.
    pub demand: Guard,
    /// Whether all its results are released, so that nothing need wait for it.
    pub is_complete: bool,
    pub newest_result: Option<ResultId>,
    pub result_count: u32,
    tail_calls: TailCalls,
    /// How many results of other calls its rules have gone on with.
    pub joins: u32,
    /// Once it is complete, and if its tail calls form one chain: the calls and joins in that.
    pub loop_steps: Option<u32>,
}

/// `result(call, value, guard)`. A call has one for each value, whose guard grows.
#[derive(Clone, Copy)]
pub(super) struct Statement {
    pub value: ValueId,
    pub guard: Guard,
    /// Whether the join has seen this guard.
    pub is_released: bool,
    pub older: Option<ResultId>,
}

#[derive(Default)]
pub(super) struct Calls {
    /// A function, its arguments, and a fused call's continuation.
    keys: Rows,
    calls: Vec<Call>,
    /// A call and a value.
    result_keys: Rows,
    results: Vec<Statement>,
    /// The calls that are not complete, oldest first.
    open: Vec<CallId>,
    /// Ascending. The open calls from one of these on wait for no older open call.
    leaders: Vec<CallId>,
}

impl Calls {
    pub fn intern(
        &mut self,
        function: FunctionId,
        arguments: &[ValueId],
        continuation: Option<ContinuationId>,
    ) -> (CallId, bool) {
        let row = [function.0].into_iter().chain(arguments.iter().map(|it| it.0));
        let (number, is_new) = self.keys.intern(row.chain(continuation.map(|it| it.0)));
        if is_new {
            self.calls.push(Call {
                continuation,
                demand: Guard::NONE,
                is_complete: false,
                newest_result: None,
                result_count: 0,
                tail_calls: TailCalls::None,
                joins: 0,
                loop_steps: None,
            });
        }
        (CallId::new(number), is_new)
    }

    pub fn all(&self) -> impl Iterator<Item = CallId> + use<> {
        (0..self.calls.len()).map(CallId::new)
    }

    pub fn function(&self, call: CallId) -> FunctionId {
        FunctionId(self.keys.row(call.index())[0])
    }

    pub fn arguments(&self, call: CallId) -> impl Iterator<Item = ValueId> {
        self.keys.row(call.index())[1..].iter().copied().map(ValueId)
    }

    /// The statement that `call` reaches `value`; on no word, if it is new.
    pub fn statement(&mut self, call: CallId, value: ValueId) -> ResultId {
        let (number, is_new) = self.result_keys.intern([call.0, value.0]);
        if is_new {
            self[call].result_count += 1;
            let older = self[call].newest_result.replace(ResultId::new(number));
            self.results.push(Statement { value, guard: Guard::NONE, is_released: true, older });
        }
        ResultId::new(number)
    }

    pub fn results(&self, call: CallId) -> impl Iterator<Item = Statement> {
        let at = |id: Option<ResultId>| id.map(|id| self[id]);
        std::iter::successors(at(self[call].newest_result), move |result| at(result.older))
            .filter(|result| result.guard != Guard::NONE)
    }

    pub fn note_tail_call(&mut self, caller: CallId, callee: CallId) {
        let made = &mut self[caller].tail_calls;
        let is_only = [TailCalls::None, TailCalls::One(callee)].contains(made);
        *made = if is_only { TailCalls::One(callee) } else { TailCalls::Several };
    }

    /// Lets a new call become complete, once it and all that it waits for have no work left.
    pub fn open(&mut self, call: CallId) {
        self.open.push(call);
        self.leaders.push(call);
    }

    /// Says that the running call waits for `callee`, so no call after that is complete before it.
    pub fn depend_on(&mut self, callee: CallId) {
        while self.leaders.pop_if(|leader| *leader > callee).is_some() {}
    }

    /// Says that the running call waits for a graph, which may grow at any time.
    pub fn depend_on_graph(&mut self) {
        self.leaders.clear();
        self.open.clear();
    }

    /// Says that no call newer than `busy` has work left.
    pub fn complete_after(&mut self, busy: Option<CallId>) {
        while let Some(leader) = self.leaders.pop_if(|leader| Some(*leader) > busy) {
            while let Some(call) = self.open.pop_if(|call| *call >= leader) {
                self[call].is_complete = true;
                let later = match self[call].tail_calls {
                    TailCalls::None => Some(0),
                    TailCalls::One(next) => self[next].loop_steps,
                    TailCalls::Several => None,
                };
                self[call].loop_steps =
                    later.and_then(|it| it.checked_add(self[call].joins)?.checked_add(1));
            }
        }
    }

    pub fn guards(&self) -> impl Iterator<Item = Guard> {
        self.calls.iter().map(|it| it.demand).chain(self.results.iter().map(|it| it.guard))
    }

    pub fn bytes(&self) -> usize {
        let rows = size_of_val(&self.calls[..]) + size_of_val(&self.results[..]);
        rows + self.keys.bytes() + self.result_keys.bytes() + 8 * self.open.len()
    }
}

index!(Calls[CallId]: Call = calls);

impl IndexMut<CallId> for Calls {
    fn index_mut(&mut self, id: CallId) -> &mut Call {
        &mut self.calls[id.index()]
    }
}

index!(Calls[ResultId]: Statement = results);

impl IndexMut<ResultId> for Calls {
    fn index_mut(&mut self, id: ResultId) -> &mut Statement {
        &mut self.results[id.index()]
    }
}
