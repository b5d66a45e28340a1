//! The rules that are maps: they take a frame to its next call, result or test of an unknown.

use consfree_base::Unfinished;
use consfree_diagrams::Guard;
use consfree_program::{Head, ValueId};

use super::agenda::Frame;
use super::calls::CallId;
use super::fusion::ContinuationId;
use super::guards::Guards;
use super::state::{Caller, Pruning, SymbolicState};
use super::word::unknown;
use crate::lower::{FunctionId, Op, Point, SiteId, Stage};

impl<G: Guards> SymbolicState<'_, G> {
    pub fn run(&mut self, frame: &Frame, guard: Guard) -> Result<(), Unfinished> {
        let (code, call, mut point) = (self.code, frame.call, frame.point.0);
        self.running = call;
        if !self.needs(call) {
            return Ok(());
        }
        for (register, &value) in self.liveness[point].iter().zip(&frame.live) {
            self.registers[register.index()] = value;
        }
        loop {
            let (op, here) = (code.ops[point.index()], point);
            point.0 += 1;
            let (registers, values) = (&mut self.registers, &mut self.values);
            match op {
                Op::Fail => return Ok(()),
                Op::Matched { .. } => {}
                Op::Jump(to) => point = to,
                Op::Move { to, from } => registers[to.index()] = registers[from.index()],
                Op::Pair { to, left, right } => {
                    registers[to.index()] =
                        values.pair(registers[left.index()], registers[right.index()]);
                }
                Op::Part { to, of, index } => {
                    registers[to.index()] = values.parts(registers[of.index()])[index as usize];
                }
                Op::Match { on, tag, parts, otherwise } => {
                    let value = registers[on.index()];
                    registers[parts.index()..][..2].copy_from_slice(&values.two_parts(value));
                    if let Some(position) = unknown(values.tag(value)) {
                        let holds = self.word.has(&mut self.guards, position, tag)?;
                        return self.split(holds, call, [point, otherwise], guard);
                    } else if values.tag(value) != tag {
                        point = otherwise;
                    }
                }
                // An unknown goes through the chain of tests that follows each switch.
                Op::Switch { on, table, otherwise } => {
                    let tag = values.tag(registers[on.index()]);
                    if unknown(tag).is_none() {
                        point = code.switch(table, tag).unwrap_or(otherwise);
                    }
                }
                Op::Branch { on, otherwise } => {
                    let value = registers[on.index()];
                    if let Some(position) = unknown(values.tag(value)) {
                        let tag = values.tag(ValueId::TRUE);
                        let holds = self.word.has(&mut self.guards, position, tag)?;
                        return self.split(holds, call, [point, otherwise], guard);
                    } else if value != ValueId::TRUE {
                        point = otherwise;
                    }
                }
                Op::Equal { left, right, otherwise } => {
                    let pair = [registers[left.index()], registers[right.index()]];
                    match self.word.equal(&mut self.guards, values, pair)? {
                        Guard::ALL => {}
                        Guard::NONE => point = otherwise,
                        holds => return self.split(holds, call, [point, otherwise], guard),
                    }
                }
                Op::Fork(site) => self.park(call, code[site].next, guard)?,
                Op::Return(value) => {
                    let value = registers[value.index()];
                    let caller = self.caller(call, here, None, guard);
                    return self.go_on(caller, value, Guard::ALL);
                }
                Op::Call(function, site) => {
                    let arguments = code[site].arguments.iter().map(|it| registers[it.index()]);
                    let arguments: Vec<_> = arguments.collect();
                    let caller = self.caller(call, here, Some(site), guard);
                    return self.call(function, &arguments, caller);
                }
                Op::Apply(ty, site) => {
                    let [closure, argument] =
                        [0, 1].map(|at| registers[code[site].arguments[at].index()]);
                    let caller = self.caller(call, here, Some(site), guard);
                    let instance = match self.values.head(closure) {
                        Head::InstanceClosure(instance) => instance,
                        Head::GuardedGraph(graph) => {
                            return self.apply_graph(ty, graph, argument, caller);
                        }
                        _ => unreachable!("only a function is applied"),
                    };
                    let arguments = [self.values.parts(closure), &[argument]].concat();
                    return self.call(code.function(instance, arguments.len()), &arguments, caller);
                }
            }
        }
    }

    /// Who gets the value of the step at `point`, which is a call at `site` or else a return. What
    /// ends the loop of a fused call goes to its continuation.
    fn caller(&mut self, call: CallId, point: Point, site: Option<SiteId>, guard: Guard) -> Caller {
        let own = site.filter(|&site| self.code[site].to.is_some());
        let site = own.or_else(|| Some(self.restore(self.pending_continuation(call, point)?)));
        Caller { call, site, guard }
    }

    /// S7: `frame(k', g & t), frame(k'', g & !t) :- frame(k, g), k tests t and goes to k' or k''.`
    fn split(
        &mut self,
        holds: Guard,
        call: CallId,
        sides: [Point; 2],
        guard: Guard,
    ) -> Result<(), Unfinished> {
        for (point, test) in sides.into_iter().zip([holds, !holds]) {
            if point != Point::FAIL {
                let narrower = self.guards.and(guard, test)?;
                self.park(call, point, narrower)?;
            }
        }
        Ok(())
    }

    /// S2: `called(d, g') :- waiting(d, _, g), g' contains g.`
    fn call(
        &mut self,
        id: FunctionId,
        arguments: &[ValueId],
        caller: Caller,
    ) -> Result<(), Unfinished> {
        let function = self.code[id];
        if function.stage == Stage::Named {
            let closure = self.values.intern(Head::InstanceClosure(function.instance), arguments);
            return self.go_on(caller, closure, Guard::ALL);
        }
        let demand = match self.pruning {
            Pruning::None => Guard::ALL,
            Pruning::Entry if caller.call != CallId::GOAL => self.calls[caller.call].demand,
            Pruning::Entry | Pruning::Exact => caller.guard,
        };
        let callee = self.demand(id, arguments, None, demand)?;
        let Some(site) = caller.site else {
            self.calls.note_tail_call(caller.call, callee);
            return self.wait(callee, caller);
        };
        let Some(continuation) = self.worth_fusing(caller.call, callee, site) else {
            return self.wait(callee, caller);
        };
        let fused = self.demand(id, arguments, Some(continuation), demand)?;
        self.wait(fused, Caller { site: None, ..caller })
    }

    /// S3: `frame(k, g) :- called(c, g), k = c at the start of its rules.`
    pub fn demand(
        &mut self,
        function: FunctionId,
        arguments: &[ValueId],
        continuation: Option<ContinuationId>,
        guard: Guard,
    ) -> Result<CallId, Unfinished> {
        let (call, is_new) = self.calls.intern(function, arguments, continuation);
        match self.code[function].stage {
            Stage::Graph(ty) if is_new => self.register_closure(call, ty),
            Stage::Rules(start) if self.pruning == Pruning::None && is_new => {
                self.calls.open(call);
                self.begin(call, start, arguments, Guard::ALL)?;
            }
            // With pruning, a call may always be wanted for more words. So it is never complete.
            Stage::Rules(start) if self.pruning != Pruning::None => {
                let fresh = self.guards.and(guard, !self.calls[call].demand)?;
                let wider = self.guards.widen(self.calls[call].demand, fresh)?;
                self.begin(call, start, arguments, fresh)?;
                self.calls[call].demand = wider;
            }
            _ => {}
        }
        Ok(call)
    }

    fn begin(
        &mut self,
        call: CallId,
        start: Point,
        arguments: &[ValueId],
        guard: Guard,
    ) -> Result<(), Unfinished> {
        // The caller's live values may lie where the arguments go.
        let callers = self.registers[..arguments.len()].to_vec();
        self.registers[..arguments.len()].copy_from_slice(arguments);
        self.park(call, start, guard)?;
        self.registers[..arguments.len()].copy_from_slice(&callers);
        Ok(())
    }
}
