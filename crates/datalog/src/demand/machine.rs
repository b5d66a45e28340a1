//! The rules that are maps (D1 to D5, and D7): each takes one tuple to others, so they all run to
//! their end within a round. What they add to `waiting` and `result` is left for the join.

use std::collections::VecDeque;

use consfree_program::{Head, Input, InstanceId, Query, ValueId, Values};

use super::calls::{CallId, Calls};
use super::frames::{FrameId, Frames};
use super::graphs::{ClosureId, Graphs};
use super::recorder::Recorder;
use super::results::{Block, ResultSlot, Results};
use crate::lower::{Code, FunctionId, Op, Point, SiteId, Stage};

/// Who receives the results of a call: the second column of `waiting`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Waiter {
    /// A frame that is resumed once, and then freed.
    Once(FrameId),
    Frame(FrameId),
    /// A call that made this one in tail position, and so has the same results.
    TailCaller(CallId),
    /// A closure whose graph lists them.
    Graph(ClosureId),
}

#[derive(Clone, Copy)]
pub(crate) enum Job {
    Enter(CallId),
    Deliver(Waiter, Block),
    /// Demand the closure's call on the next argument in its domain.
    Probe(ClosureId),
}

/// Where a frame stands: its call, and its point. Its live values are in the registers.
type Position = (CallId, Point);

pub(crate) struct Machine<'c, R> {
    pub query: &'c Query<'c>,
    pub code: &'c Code,
    pub values: Values,
    pub calls: Calls,
    pub results: Results,
    pub graphs: Graphs,
    pub recorder: R,
    pub frames: Frames,
    pub registers: Vec<ValueId>,
    /// The arguments of the call that is being made.
    pub arguments: Vec<ValueId>,
    pub agenda: VecDeque<Job>,
    /// The tuples for `waiting` that this round has derived.
    pub new_waiting: Vec<(CallId, Waiter)>,
    /// The calls before this one have all their results.
    pub settled: CallId,
    /// The work done so far, in a unit that does not depend on timing.
    pub fuel: u64,
}

impl<'c, R: Recorder> Machine<'c, R> {
    pub fn new(query: &'c Query<'c>, code: &'c Code, input: Input) -> Self {
        let Input { mut values, arguments } = input;
        Self {
            query,
            code,
            registers: code.registers(&mut values),
            values,
            calls: Calls::new(),
            results: Results::default(),
            graphs: Graphs::new(arguments),
            recorder: R::default(),
            frames: Frames::new(code),
            arguments: Vec::new(),
            agenda: VecDeque::new(),
            new_waiting: Vec::new(),
            settled: CallId::NONE,
            fuel: 0,
        }
    }

    pub fn bytes(&self) -> usize {
        let tables =
            self.values.bytes() + self.calls.bytes() + self.results.bytes() + self.frames.bytes();
        tables
            + self.graphs.bytes()
            + self.recorder.bytes()
            + self.agenda.capacity() * size_of::<Job>()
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

    /// Does jobs, newest first, until none is left or the fuel reaches `limit`.
    #[inline]
    pub fn work(&mut self, limit: u64) {
        while self.fuel < limit
            && let Some(job) = self.agenda.pop_back()
        {
            self.fuel += 1;
            let position = match job {
                Job::Enter(call) => {
                    let function = self.calls.function(call);
                    self.arguments.clear();
                    self.arguments
                        .extend(self.calls.arguments(call, self.code[function].arity as usize));
                    self.enter(call, function)
                }
                Job::Deliver(waiter, block) => self.deliver(waiter, block),
                Job::Probe(closure) => self.probe(closure),
            };
            if let Some(position) = position {
                self.run(position, limit);
            }
        }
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

    /// The head of D6: `k' = k continued with v`, for the first value of `block`.
    #[inline]
    fn deliver(&mut self, waiter: Waiter, block: Block) -> Option<Position> {
        let frame = match waiter {
            Waiter::Once(frame) | Waiter::Frame(frame) => frame,
            Waiter::TailCaller(call) => {
                self.confirm(call, block);
                return None;
            }
            Waiter::Graph(closure) => {
                self.graphs.mark_changed(closure);
                return None;
            }
        };
        if let Some(rest) = block.rest() {
            self.agenda.push_back(Job::Deliver(waiter, rest));
        }
        let (site, caller) = self.frames.restore(frame, self.code, &mut self.registers);
        self.recorder.restored(frame);
        if matches!(waiter, Waiter::Once(_)) {
            self.frames.free(frame, site);
        }
        let site_info = &self.code[site];
        if let Some(to) = site_info.to {
            self.registers[to.index()] = block.first();
        }
        self.recorder.passed(site, block.first());
        Some((caller, site_info.next))
    }

    /// Takes a frame through its steps, and on into the calls that it is first to make.
    fn run(&mut self, (mut caller, mut point): Position, limit: u64) {
        let code = self.code;
        loop {
            let op = self.match_and_jump(&mut point);
            let registers = &mut self.registers[..];
            let (function, site) = match op {
                Op::Pair { to, left, right } => {
                    let parts = [registers[left.index()], registers[right.index()]];
                    registers[to.index()] = self.values.intern(Head::Pair, &parts);
                    continue;
                }
                Op::Matched { .. } => {
                    self.recorder.matched(caller);
                    continue;
                }
                Op::Fork(site) => {
                    let frame = self.frames.save(site, &code[site], caller, registers);
                    self.recorder.saved(frame);
                    self.agenda
                        .push_back(Job::Deliver(Waiter::Once(frame), Block::of(ValueId::NIL)));
                    continue;
                }
                Op::Return(value) => {
                    let value = registers[value.index()];
                    return self.confirm(caller, Block::of(value));
                }
                Op::Call(function, site) => {
                    self.arguments.clear();
                    self.arguments
                        .extend(code[site].arguments.iter().map(|it| registers[it.index()]));
                    (function, site)
                }
                Op::Apply(ty, site) => {
                    let operand = |at: usize| registers[code[site].arguments[at].index()];
                    let (closure, argument) = (operand(0), operand(1));
                    let Head::InstanceClosure(instance) = self.values.head(closure) else {
                        let Some(next) = self.apply_graph(ty, closure, argument, site, caller)
                        else {
                            return;
                        };
                        point = next;
                        continue;
                    };
                    self.arguments.clear();
                    self.arguments.extend(self.values.parts(closure).iter().copied());
                    self.arguments.push(argument);
                    (code.function(instance, self.arguments.len()), site)
                }
                _ => return,
            };
            let Some(next) = self.call(function, site, caller, limit) else { return };
            (caller, point) = next;
        }
    }

    /// Does the steps that only read values, and returns the first other one, with `point` past it.
    #[inline(always)]
    pub fn match_and_jump(&mut self, point: &mut Point) -> Op {
        let (code, values, registers) = (self.code, &self.values, &mut self.registers[..]);
        loop {
            let op = code.ops[point.index()];
            point.0 += 1;
            match op {
                Op::Jump(to) => *point = to,
                Op::Move { to, from } => registers[to.index()] = registers[from.index()],
                Op::Match { on, tag, parts, otherwise } => {
                    let value = registers[on.index()];
                    if values.tag(value) == tag {
                        registers[parts.index()..][..2].copy_from_slice(&values.two_parts(value));
                    } else {
                        *point = otherwise;
                    }
                }
                Op::Part { to, of, index } => {
                    registers[to.index()] = values.parts(registers[of.index()])[index as usize]
                }
                Op::Switch { on, table, otherwise } => {
                    *point =
                        code.switch(table, values.tag(registers[on.index()])).unwrap_or(otherwise);
                }
                Op::Branch { on, otherwise } => {
                    if registers[on.index()] != ValueId::TRUE {
                        *point = otherwise;
                    }
                }
                _ => return op,
            }
        }
    }

    /// D4: `waiting(d, k) :- frame(k), k stands at a call d.`
    /// D2: `called(d) :- waiting(d, _).`
    ///
    /// Returns the frame to run next: the caller if its result is known, the callee if it is new.
    #[inline]
    fn call(
        &mut self,
        id: FunctionId,
        site: SiteId,
        caller: CallId,
        limit: u64,
    ) -> Option<Position> {
        self.fuel += 1;
        let function = &self.code[id];
        if function.stage == Stage::Named {
            let closure =
                self.values.intern(Head::InstanceClosure(function.instance), &self.arguments);
            return Some((caller, self.go_on(site, caller, closure)?));
        }
        let (callee, is_new) = self.calls.intern(self.code, id, &self.arguments);
        self.recorder.called(caller, callee);
        let (results, is_settled) = (self.calls.results(callee), callee < self.settled);
        if let Some(value) = results.only().filter(|_| function.single_valued || is_settled) {
            return Some((caller, self.go_on(site, caller, value)?));
        }
        if is_settled && results == ResultSlot::EMPTY {
            return None;
        }
        if self.code[site].to.is_some() {
            let waiter = self.suspend(site, caller, function.single_valued)?;
            self.wait(callee, waiter, is_new);
        } else if is_new
            && !self.calls.is_awaited(callee)
            && !matches!(function.stage, Stage::Graph(_))
        {
            self.calls.set_tail_caller(callee, caller);
        } else {
            self.wait(callee, Waiter::TailCaller(caller), is_new);
        }
        if is_new && self.fuel >= limit {
            self.agenda.push_back(Job::Enter(callee));
            return None;
        }
        if is_new { self.enter(callee, id) } else { None }
    }

    /// Saves the running frame. Returns `None` if an equal one waits at the site already.
    #[inline]
    pub fn suspend(&mut self, site: SiteId, caller: CallId, resumed_once: bool) -> Option<Waiter> {
        let (frames, site_info) = (&mut self.frames, &self.code[site]);
        let frame = match resumed_once {
            true => frames.save(site, site_info, caller, &self.registers),
            false => frames.save_distinct(site, site_info, caller, &self.registers)?,
        };
        self.recorder.saved(frame);
        Some(if resumed_once { Waiter::Once(frame) } else { Waiter::Frame(frame) })
    }

    /// Derives `waiting(callee, waiter)`. The half of D6 that joins it with the stable results is
    /// a look-up in their index, and is done here.
    #[inline]
    pub fn wait(&mut self, callee: CallId, waiter: Waiter, is_new: bool) {
        if callee >= self.settled {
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
    pub fn confirm(&mut self, mut call: CallId, mut block: Block) {
        loop {
            call = self.calls.keeper(call);
            let Some(new) = self.results.add(&mut self.calls, call, block) else { return };
            self.recorder.confirmed(call, new.first());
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
        if self.calls.is_awaited(call) {
            self.calls.set_tail_caller(call, CallId::NONE);
            self.new_waiting.push((call, Waiter::TailCaller(caller)));
        } else {
            self.calls.bypass(call);
        }
    }
}
