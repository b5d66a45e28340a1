//! The rules that are maps (D1 to D5, and D7): each takes one tuple to others, so they all run to
//! their end within a round. What they add to `waiting` and `result` is left for the join.

use consfree_program::{Head, ValueId};

use super::call_id::CallId;
use super::recorder::Recorder;
use super::result_slot::ResultSlot;
use super::results::Block;
use super::state::{DemandState, Job, Position, Waiter};
use crate::direct::{Evaluation, TaskId, Visit};
use crate::lower::{FunctionId, Op, Point, SiteId, Stage};

impl<R: Recorder> DemandState<'_, R> {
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
                Job::Visit(function, ticket, root) => {
                    self.arguments = self.searches.fetch(ticket);
                    self.enter(root, function)
                }
                Job::Probe(closure) => self.probe(closure),
                Job::Resume(task, call) => {
                    self.resume(task, call, limit);
                    None
                }
            };
            if let Some(position) = position {
                self.run(position, limit);
            }
        }
    }

    /// The head of D6: `k' = k continued with v`, for the first value of `block`.
    #[inline]
    fn deliver(&mut self, waiter: Waiter, block: Block) -> Option<Position> {
        let frame = match waiter {
            Waiter::Once(frame) | Waiter::Frame(frame) => frame,
            Waiter::TailCaller(waiter) => {
                let call = self.recorder.resumed(waiter);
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
                    registers[to.index()] =
                        self.values.pair(registers[left.index()], registers[right.index()]);
                    continue;
                }
                Op::Matched { rule } => {
                    self.recorder.matched(caller, rule);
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
                Op::Fail => return,
                // `match_and_jump` has done these. They do not panic, to keep that out of the loop.
                Op::Jump(_) | Op::Move { .. } | Op::Part { .. } | Op::Match { .. } => return,
                Op::Switch { .. } | Op::Branch { .. } | Op::Equal { .. } => return,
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
                Op::Equal { left, right, otherwise } => {
                    if registers[left.index()] != registers[right.index()] {
                        *point = otherwise;
                    }
                }
                Op::Fail | Op::Return(_) | Op::Pair { .. } | Op::Matched { .. } => return op,
                Op::Fork(_) | Op::Call(..) | Op::Apply(..) => return op,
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
        if function.single_valued {
            match self.direct.call(id, &self.arguments, &mut self.values, &mut self.fuel, limit) {
                Evaluation::Result(value) => {
                    return Some((caller, self.go_on(site, caller, value)?));
                }
                Evaluation::Unfinished(task) => return self.wait_for_task(task, id, site, caller),
                Evaluation::Failed if R::FOLLOWS_FAILURES => {}
                Evaluation::Failed => return None,
            }
        }
        if self.code[site].to.is_none() && matches!(function.stage, Stage::Rules(_)) {
            match self.searches.visit(id, &self.arguments, caller.0) {
                Visit::Due if self.fuel < limit => return self.enter(caller, id),
                Visit::Due => {
                    let ticket = self.searches.park(&self.arguments);
                    self.agenda.push_back(Job::Visit(id, ticket, caller));
                    return None;
                }
                Visit::Done => return None,
                Visit::Shared => {}
            }
        }
        let (callee, is_new) = self.calls.intern(self.code, id, &self.arguments);
        let results = self.calls.results(callee);
        self.recorder.called(caller, callee, results != ResultSlot::EMPTY);
        if self.calls.is_settled(callee) && results.set().is_none() {
            return Some((caller, self.go_on(site, caller, results.only()?)?));
        }
        if self.code[site].to.is_none()
            && is_new
            && !self.calls.is_awaited(callee)
            && !matches!(function.stage, Stage::Graph(_))
        {
            self.calls.set_tail_caller(callee, caller);
            self.recorder.chained(callee, caller);
        } else {
            let waiter = self.suspend_for_many(site, caller)?;
            self.wait(callee, waiter, is_new);
        }
        if is_new && self.fuel >= limit {
            self.agenda.push_back(Job::Enter(callee));
            return None;
        }
        if is_new { self.enter(callee, id) } else { None }
    }

    /// A long direct evaluation gets a row after all, so that its caller waits as for any call, and
    /// other branches have their turns.
    #[cold]
    fn wait_for_task(
        &mut self,
        task: TaskId,
        id: FunctionId,
        site: SiteId,
        caller: CallId,
    ) -> Option<Position> {
        let call = self.calls.add(id, &self.arguments);
        self.stand_ins.push(call);
        self.recorder.called(caller, call, false);
        self.agenda.push_back(Job::Resume(task, call));
        let waiter = self.suspend(site, caller)?;
        self.wait(call, waiter, true);
        None
    }

    fn resume(&mut self, task: TaskId, call: CallId, limit: u64) {
        match self.direct.resume(task, &mut self.values, &mut self.fuel, limit) {
            Evaluation::Result(value) => self.confirm(call, Block::of(value)),
            Evaluation::Unfinished(task) => self.agenda.push_back(Job::Resume(task, call)),
            Evaluation::Failed if R::FOLLOWS_FAILURES => self.agenda.push_back(Job::Enter(call)),
            Evaluation::Failed => {}
        }
    }
}
