//! The tables of one fixpoint, and the ways in which a rule adds a tuple to them.

use std::collections::VecDeque;

use consfree_program::{Head, Input, InstanceId, Query, ValueId, Values};

use super::call_id::CallId;
use super::calls::Calls;
use super::frames::{FrameId, Frames};
use super::recorder::{Recorder, TailCaller};
use super::results::{Block, Results};
use crate::direct::{Direct, Searches, TaskId};
use crate::events::Events;
use crate::graphs::{ClosureId, Graphs};
use crate::lower::{Bytecode, FunctionId, Point, SiteId, Stage};

/// Who receives the results of a call: the second column of `waiting`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Waiter {
    /// A frame that has more rules to try. It is resumed once, and then freed.
    Once(FrameId),
    Frame(FrameId),
    /// A call that made this one in tail position, and so has the same results.
    TailCaller(TailCaller),
    /// A closure whose graph lists them.
    Graph(ClosureId),
}

#[derive(Clone, Copy)]
pub(crate) enum Job {
    Enter(CallId),
    Deliver(Waiter, Block),
    /// Demand the closure's call on the next argument in its domain.
    Probe(ClosureId),
    /// Go on with the direct evaluation that stands in for this call.
    Resume(TaskId, CallId),
    /// Run a function for this root, on the arguments that have this ticket.
    Visit(FunctionId, u32, CallId),
}

/// Where a frame stands: its call, and its point. Its live values are in the registers.
pub(super) type Position = (CallId, Point);

pub(crate) struct DemandState<'c, R> {
    pub query: &'c Query<'c>,
    pub code: &'c Bytecode,
    pub values: Values,
    pub calls: Calls,
    pub results: Results,
    pub graphs: Graphs<CallId>,
    pub direct: Direct<'c>,
    pub searches: Searches,
    /// The rows of direct evaluations that were put aside.
    pub stand_ins: Vec<CallId>,
    pub recorder: R,
    pub frames: Frames,
    pub registers: Vec<ValueId>,
    /// The arguments of the call that is being made.
    pub arguments: Vec<ValueId>,
    pub agenda: VecDeque<Job>,
    /// The tuples for `waiting` that this round has derived.
    pub new_waiting: Vec<(CallId, Waiter)>,
    /// The work done so far, in a unit that does not depend on timing.
    pub fuel: u64,
    /// The events that leave no trace in the tables.
    pub events: Events,
}

impl<'c, R: Recorder> DemandState<'c, R> {
    pub fn new(
        query: &'c Query<'c>,
        code: &'c Bytecode,
        input: Input,
        first_capacity: usize,
    ) -> Self {
        let Input { mut values, arguments } = input;
        let registers = code.registers(&mut values);
        Self {
            query,
            code,
            direct: Direct::new(code, registers.clone(), first_capacity),
            searches: Searches::new(code, values.count(), first_capacity),
            registers,
            values,
            calls: Calls::new(),
            results: Results::default(),
            graphs: Graphs::new(arguments, Vec::new()),
            stand_ins: Vec::new(),
            recorder: R::default(),
            frames: Frames::new(code),
            arguments: Vec::new(),
            agenda: VecDeque::new(),
            new_waiting: Vec::new(),
            fuel: 0,
            events: Events::default(),
        }
    }

    pub fn bytes(&self) -> usize {
        let tables =
            self.values.bytes() + self.calls.bytes() + self.results.bytes() + self.frames.bytes();
        tables
            + self.graphs.bytes()
            + self.direct.bytes()
            + self.searches.bytes()
            + self.recorder.bytes()
            + self.agenda.capacity() * size_of::<Job>()
    }

    pub fn count_events(&self, events: &mut Events) {
        self.calls.count_events(self.code, events);
        events.hashed_blocks += self.results.hashed_blocks();
        events.placeholders += usize::from(self.values.find(Head::Placeholder, &[]).is_some());
        events.suspended_calls += self.direct.suspensions;
        events.blocked_calls += self.direct.blocks;
        for (_, visits, is_shared) in self.searches.work() {
            events.visits += visits as usize;
            events.searches_given_up += usize::from(is_shared);
        }
        for memo in self.direct.events().chain(self.searches.events()) {
            events.tables_forgotten += memo.forgotten;
            events.tables_given_up += memo.given_up;
            events.tables_enlarged += memo.enlarged;
            events.walked += memo.walked;
        }
        events.branch_splits += self.events.branch_splits;
        events.overdue_releases += self.events.overdue_releases;
    }

    /// D1: `called(c) :- query(c).`
    pub fn ask(&mut self, arguments: &[ValueId]) -> CallId {
        let call = self.calls.add(self.code.function(InstanceId::GOAL, arguments.len()), arguments);
        self.agenda.push_front(Job::Enter(call));
        call
    }

    pub fn results_of(&self, call: CallId) -> impl Iterator<Item = ValueId> {
        self.results.of(&self.calls, call)
    }

    pub fn has_result(&self, call: CallId, value: ValueId) -> bool {
        self.results_of(call).any(|result| result == value)
    }

    pub fn arguments_of(&self, call: CallId) -> impl Iterator<Item = ValueId> {
        self.calls.arguments(call, self.code[self.calls.function(call)].arity as usize)
    }

    /// D3: `frame(k) :- called(c), k = c at the start of its rules.`
    #[inline]
    pub fn enter(&mut self, call: CallId, function: FunctionId) -> Option<Position> {
        let Stage::Rules(start) = self.code[function].stage else {
            self.register_closure(call, function);
            return None;
        };
        self.registers
            .iter_mut()
            .zip(&self.arguments)
            .for_each(|(register, &value)| *register = value);
        self.recorder.entered(call);
        Some((call, start))
    }

    fn register_closure(&mut self, call: CallId, function: FunctionId) {
        let Stage::Graph(ty) = self.code[function].stage else {
            unreachable!("named closures are not tabled")
        };
        let id = self.graphs.add(call, ty, self.query, &mut self.values, &mut self.fuel);
        self.agenda.push_back(Job::Probe(id));
    }

    /// The running frame as a waiter. Returns `None` if an equal one waits at the site already.
    #[inline]
    pub fn suspend(&mut self, id: SiteId, caller: CallId) -> Option<Waiter> {
        let site = &self.code[id];
        if site.to.is_none() {
            return Some(Waiter::TailCaller(self.recorder.tail_caller(caller)));
        }
        let saved = self.frames.save_distinct(id, site, caller, &self.registers);
        let frame = saved.map_err(|equal| self.recorder.met_again(equal)).ok()?;
        self.recorder.saved(frame);
        Some(Waiter::Frame(frame))
    }

    /// The same where many results may come. In a search, the rest of the rule would run for each of
    /// them once for every root. So the site's function goes back to rows, which the roots share.
    #[inline]
    pub fn suspend_for_many(&mut self, id: SiteId, caller: CallId) -> Option<Waiter> {
        let site = &self.code[id];
        if site.to.is_some() {
            self.searches.give_up(site.owner);
        }
        self.suspend(id, caller)
    }

    /// Derives `waiting(callee, waiter)`. The half of D6 that joins it with the stable results is
    /// a look-up in their index, and is done here.
    #[inline]
    pub fn wait(&mut self, callee: CallId, waiter: Waiter, is_new: bool) {
        debug_assert!(!self.calls.is_bypassed(callee), "a waiter would miss results");
        if !self.calls.is_settled(callee) {
            self.calls.set_awaited(callee);
            self.new_waiting.push((callee, waiter));
        }
        if !is_new {
            self.results.for_each_stable(&self.calls, callee, |block| {
                self.agenda.push_back(Job::Deliver(waiter, block))
            });
        }
    }

    /// Gives the running frame the one result of its site.
    #[inline]
    pub fn go_on(&mut self, id: SiteId, caller: CallId, value: ValueId) -> Option<Point> {
        let site = &self.code[id];
        let Some(to) = site.to else {
            self.confirm(caller, Block::of(value));
            return None;
        };
        self.registers[to.index()] = value;
        self.recorder.passed(id, value);
        Some(site.next)
    }

    /// D5: `result(c, v) :- frame(k), k has finished c with v.`
    /// D7: `result(c, v) :- result(d, v), tail_caller(d) = c.`
    #[inline]
    pub fn confirm(&mut self, origin: CallId, mut block: Block) {
        self.recorder.derived(origin, block);
        let mut call = origin;
        loop {
            call = self.calls.keeper(call);
            let Some(new) = self.results.add(&mut self.calls, call, block) else { return };
            self.recorder.confirmed(call, origin, new);
            let Some(caller) = self.calls.tail_caller(call) else { return };
            if self.results.is_wide(&self.calls, call) {
                self.unchain(call, caller);
            }
            (call, block) = (caller, new);
        }
    }

    /// Passing n results one by one up a chain of n tail calls is quadratic. So if only its tail
    /// caller wants them, a call stops keeping them; and otherwise they go by the join, in blocks.
    fn unchain(&mut self, call: CallId, caller: CallId) {
        if self.calls.is_awaited(call) || !self.code.may_bypass {
            self.calls.set_awaited(call);
            self.calls.set_tail_caller(call, CallId::NONE);
            let waiter = self.recorder.unchained(call, caller);
            self.new_waiting.push((call, Waiter::TailCaller(waiter)));
        } else {
            self.calls.bypass(call);
        }
    }
}
