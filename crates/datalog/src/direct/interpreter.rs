//! The steps of one task.

use consfree_program::{Head, ValueId, Values};

use super::instructions::{Callee, FixedCall, Instruction};
use super::memo::Memo;
use super::table::{Status, TaskId, hash};
use super::task::Task;
use crate::lower::{Bytecode, FunctionId, Op, Point, SiteId, Stage};

/// A call here costs about this fraction of one that the fixpoint tables.
const CALLS_PER_FUEL: u64 = 4;
/// And a step of a walk this fraction of a call here.
const STEPS_PER_CALL: u64 = 8;

#[derive(Clone, Copy)]
pub(super) enum TaskExit {
    Finished(Option<ValueId>),
    OutOfFuel,
    /// It needs a call that this other task is in the middle of.
    Blocked(TaskId),
}

/// A step that ends or pauses the task sets [`Interpreter::exit`] and goes here. So the loop has
/// only one way out, and tests for nothing else.
const EXIT: Point = Point::FAIL;

/// An array, over which loops unroll, or else a slice.
trait ArgumentList: AsRef<[ValueId]> + Copy {}

impl<T: AsRef<[ValueId]> + Copy> ArgumentList for T {}

pub(super) struct Interpreter<'r> {
    pub code: &'r Bytecode,
    pub instructions: &'r [Instruction],
    pub memos: &'r mut [Memo],
    pub registers: &'r mut [ValueId],
    pub values: &'r mut Values,
    pub task: &'r mut Task,
    pub id: TaskId,
    pub calls_left: u64,
    pub exit: TaskExit,
}

impl Interpreter<'_> {
    /// Why it left the loop, and whether it got past its first call.
    pub fn until(&mut self, fuel: &mut u64, limit: u64) -> (TaskExit, bool) {
        let allowed = (limit.saturating_sub(*fuel) + 1) * CALLS_PER_FUEL;
        self.calls_left = allowed;
        let function = self.task.next.take().expect("a task stands at a call");
        let start = self.give_task_arguments(function, None);
        self.interpret(start);
        let calls = allowed - self.calls_left;
        *fuel += calls.div_ceil(CALLS_PER_FUEL);
        if let TaskExit::Finished(None) = self.exit {
            self.task.fail(self.memos);
        }
        (self.exit, calls > 1)
    }

    fn interpret(&mut self, mut point: Point) {
        let instructions = self.instructions;
        loop {
            let mut instruction = &instructions[point.index()];
            // Matches come in runs, and a plain branch is predicted better than a jump table.
            while let &Instruction::Match { on, tag, parts, otherwise } = instruction {
                point = match self.values.parts_if(self.registers[on.index()], tag) {
                    Some([first, second]) => {
                        let to = &mut self.registers[parts.index()..parts.index() + 2];
                        (to[0], to[1]) = (first, second);
                        Point(point.0 + 1)
                    }
                    None => otherwise,
                };
                instruction = &instructions[point.index()];
            }
            let (next, registers) = (Point(point.0 + 1), &mut *self.registers);
            point = match instruction {
                Instruction::Match { .. } => point,
                &Instruction::Compare { pair: [left, right], then, otherwise } => {
                    if registers[left.index()] == registers[right.index()] {
                        then
                    } else {
                        otherwise
                    }
                }
                &Instruction::Select { pair: [left, right], ref from, to, then } => {
                    let differ = registers[left.index()] != registers[right.index()];
                    registers[to.index()] = registers[from[usize::from(differ)].index()];
                    then
                }
                Instruction::Return(value) => {
                    let value = registers[value.index()];
                    self.give_back(value)
                }
                Instruction::Call1(call) => self.call_with(call),
                Instruction::Call2(call) => self.call_with(call),
                Instruction::Call3(call) => self.call_with(call),
                Instruction::Call4(call) => self.call_with(call),
                Instruction::Call5(call) => self.call_with(call),
                Instruction::Call6(call) => self.call_with(call),
                Instruction::Other(op) => match *op {
                    Op::Fail => return,
                    Op::Switch { on, table, otherwise } => {
                        let tag = self.values.tag(registers[on.index()]);
                        self.code.switch(table, tag).unwrap_or(otherwise)
                    }
                    Op::Part { to, of, index } => {
                        registers[to.index()] =
                            self.values.parts(registers[of.index()])[index as usize];
                        next
                    }
                    Op::Pair { to, left, right } => {
                        registers[to.index()] =
                            self.values.pair(registers[left.index()], registers[right.index()]);
                        next
                    }
                    Op::Call(function, site) => self.call_at(function, site),
                    Op::Apply(_, site) => self.apply(site),
                    Op::Fork(_) => unreachable!("there is no choice"),
                    Op::Jump(_)
                    | Op::Matched { .. }
                    | Op::Move { .. }
                    | Op::Match { .. }
                    | Op::Branch { .. }
                    | Op::Equal { .. }
                    | Op::Return(_) => {
                        unreachable!("it has an instruction of its own")
                    }
                },
            };
        }
    }

    #[inline(always)]
    fn call_with<const N: usize>(&mut self, call: &FixedCall<N>) -> Point {
        let mut arguments = [ValueId::NIL; N];
        for (argument, operand) in arguments.iter_mut().zip(&call.operands) {
            *argument = self.registers[operand.index()];
        }
        // Where a table pays, the next call is most likely in it.
        if let Some(walk) = call.walk
            && let memo @ Memo { is_on: false, .. } = &mut self.memos[call.callee.function.index()]
        {
            // Indexing `arguments` itself would keep it out of the processor's registers.
            let mut later = arguments;
            let steps = walk.advance(&mut later, self.values);
            arguments = later;
            memo.events.walked += steps;
            self.calls_left = self.calls_left.saturating_sub(steps / STEPS_PER_CALL);
        }
        self.call(&call.callee, arguments)
    }

    #[inline(never)]
    fn call_at(&mut self, function: FunctionId, id: SiteId) -> Point {
        let site = &self.code[id];
        let (callee, mut few) = (&self.code[function], [ValueId::NIL; 4]);
        if let Some(captured) =
            few.get_mut(..site.arguments.len()).filter(|_| callee.stage == Stage::Named)
        {
            captured
                .iter_mut()
                .zip(&site.arguments)
                .for_each(|(value, it)| *value = self.registers[it.index()]);
            let closure = self.values.intern(Head::InstanceClosure(callee.instance), captured);
            return self.deliver(site.to.map(|_| id), closure);
        }
        self.task.arguments.clear();
        self.task.arguments.extend(site.arguments.iter().map(|it| self.registers[it.index()]));
        self.give_task_arguments(function, site.to.map(|_| id))
    }

    #[inline(never)]
    fn apply(&mut self, id: SiteId) -> Point {
        let site = &self.code[id];
        let (closure, last) = (site.arguments[0], site.arguments[1]);
        let (closure, last) = (self.registers[closure.index()], self.registers[last.index()]);
        let Head::InstanceClosure(instance) = self.values.head(closure) else {
            unreachable!("a single-valued call applies no graph")
        };
        let (captured, site) = (self.values.parts(closure), site.to.map(|_| id));
        let function = self.code.function(instance, captured.len() + 1);
        match *captured {
            [] => self.give(function, [last], site),
            [a] => self.give(function, [a, last], site),
            [a, b] => self.give(function, [a, b, last], site),
            [a, b, c] => self.give(function, [a, b, c, last], site),
            _ => {
                self.task.arguments.clear();
                self.task.arguments.extend(captured.iter().chain([&last]));
                self.give_task_arguments(function, site)
            }
        }
    }

    #[inline(never)]
    fn give_task_arguments(&mut self, function: FunctionId, site: Option<SiteId>) -> Point {
        let arguments = std::mem::take(&mut self.task.arguments);
        let next = self.give(function, &arguments[..], site);
        self.task.arguments = arguments;
        next
    }

    /// Calls the function, or makes a closure if it lacks arguments.
    #[inline(always)]
    fn give(
        &mut self,
        function: FunctionId,
        arguments: impl ArgumentList,
        site: Option<SiteId>,
    ) -> Point {
        let callee = &self.code[function];
        if let Stage::Rules(start) = callee.stage {
            return self.call(&Callee { function, start, site }, arguments);
        }
        let closure =
            self.values.intern(Head::InstanceClosure(callee.instance), arguments.as_ref());
        self.deliver(site, closure)
    }

    #[inline(always)]
    fn call(&mut self, callee: &Callee, arguments: impl ArgumentList) -> Point {
        if self.calls_left == 0 {
            return self.put_aside(callee, arguments, TaskExit::OutOfFuel);
        }
        self.calls_left -= 1;
        if self.memos[callee.function.index()].is_on {
            return self.call_by_table(callee, arguments);
        }
        self.enter(callee, arguments.as_ref(), hash(arguments.as_ref()))
    }

    /// Apart, so that a loop without a table keeps its values in the processor's registers.
    #[inline(never)]
    fn call_by_table(&mut self, callee: &Callee, arguments: impl ArgumentList) -> Point {
        let (row, memo) = (arguments.as_ref(), &mut self.memos[callee.function.index()]);
        let hash = hash(row);
        let ticket = match memo.find_or_open(hash, row, Status::open(self.id)) {
            Ok(entry) => {
                return match (entry.as_result(), entry.as_open()) {
                    (Some(value), _) => self.deliver(callee.site, value),
                    (_, Some(other)) if other != self.id => {
                        self.put_aside(callee, arguments, TaskExit::Blocked(other))
                    }
                    // It has failed before, or it needs its own result.
                    _ => EXIT,
                };
            }
            Err(ticket) => ticket,
        };
        let start = self.enter(callee, row, hash);
        if let Some(ticket) = ticket {
            self.task.note_open(callee.function, row, ticket);
            if self.task.needs_sweep() {
                self.task.sweep(self.memos);
            }
        }
        start
    }

    #[inline(always)]
    fn enter(&mut self, callee: &Callee, arguments: &[ValueId], hash: u64) -> Point {
        self.save_caller(callee.site);
        let parameters = self.registers[..arguments.len()].iter_mut();
        parameters.zip(arguments).for_each(|(register, &value)| *register = value);
        let memo = &mut self.memos[callee.function.index()];
        if memo.meter.count(hash) {
            memo.check_recomputation(hash);
        }
        callee.start
    }

    #[inline(always)]
    fn save_caller(&mut self, site: Option<SiteId>) {
        if let Some(site) = site {
            self.task.push_frame(site, &self.code[site].live, self.registers);
        }
    }

    /// Gives the running call the result of a call that it has made.
    #[inline(always)]
    fn deliver(&mut self, site: Option<SiteId>, value: ValueId) -> Point {
        match site {
            Some(site) => self.go_on(site, value),
            None => self.give_back(value),
        }
    }

    #[inline(always)]
    fn go_on(&mut self, site: SiteId, value: ValueId) -> Point {
        let site = &self.code[site];
        if let Some(to) = site.to {
            self.registers[to.index()] = value;
        }
        site.next
    }

    /// Ends the running call with its result.
    #[inline(never)]
    fn give_back(&mut self, value: ValueId) -> Point {
        self.task.close(self.memos, Status::result(value));
        let Some(site) = self.task.caller() else {
            self.exit = TaskExit::Finished(Some(value));
            return EXIT;
        };
        self.task.pop_frame(&self.code[site].live, self.registers);
        self.go_on(site, value)
    }

    #[cold]
    fn put_aside(
        &mut self,
        callee: &Callee,
        arguments: impl ArgumentList,
        exit: TaskExit,
    ) -> Point {
        let arguments = arguments.as_ref().to_vec();
        self.save_caller(callee.site);
        (self.task.next, self.task.arguments, self.exit) = (Some(callee.function), arguments, exit);
        EXIT
    }
}
