//! Evaluates single-valued calls, each as a *task* with a stack of its own.
//!
//! Most tasks finish at once, so to the fixpoint they are one more map. A task that runs out of fuel
//! is put aside, so that other branches get their turns. So is one that needs a call which another
//! task has *open*: begun, but not finished.

use consfree_program::{ValueId, Values};

use super::instructions::{Instruction, instructions};
use super::interpreter::{Interpreter, TaskExit};
use super::memo::{Memo, MemoEvents};
use super::table::TaskId;
use super::task::Task;
use crate::lower::{Bytecode, FunctionId};

#[derive(Clone, Copy)]
pub(crate) enum Evaluation {
    Result(ValueId),
    /// The call is stuck, or never ends.
    Failed,
    /// It is put aside, until [`Direct::resume`].
    Unfinished(TaskId),
}

enum TaskState {
    Free,
    Aside(Box<Task>),
    /// It has ended, perhaps in the turn of a task that needed it, and its result is not fetched yet.
    Finished(Option<ValueId>),
}

pub(crate) struct Direct<'c> {
    code: &'c Bytecode,
    /// By function. They and the instructions are made at the first call.
    memos: Vec<Memo>,
    instructions: Vec<Instruction>,
    first_capacity: usize,
    registers: Vec<ValueId>,
    /// By task.
    tasks: Vec<TaskState>,
    free: Vec<TaskId>,
    /// The state of a new task, which has the last free id. Most finish without being put aside.
    spare: Task,
    /// How often a task was put aside, and how often one met the open call of another.
    pub suspensions: usize,
    pub blocks: usize,
}

impl<'c> Direct<'c> {
    /// `registers` holds the constants.
    pub fn new(code: &'c Bytecode, registers: Vec<ValueId>, first_capacity: usize) -> Self {
        let (memos, instructions, tasks, free, spare, suspensions, blocks) = Default::default();
        Self {
            code,
            memos,
            instructions,
            first_capacity,
            registers,
            tasks,
            free,
            spare,
            suspensions,
            blocks,
        }
    }

    pub fn bytes(&self) -> usize {
        let tasks = self.tasks.iter().map(|state| match state {
            TaskState::Aside(task) => size_of::<Task>() + task.bytes(),
            _ => size_of::<TaskState>(),
        });
        self.memos.iter().map(Memo::bytes).chain(tasks).sum::<usize>() + self.spare.bytes()
    }

    /// For each function: how many calls it evaluated, and how many of those are known to have failed.
    pub fn work(&self) -> impl Iterator<Item = (FunctionId, u64, u64)> {
        let numbered = self.memos.iter().enumerate();
        numbered.map(|(at, memo)| {
            (FunctionId::new(at), memo.meter.evaluations + memo.events.walked, memo.failures)
        })
    }

    pub fn events(&self) -> impl Iterator<Item = MemoEvents> {
        self.memos.iter().map(|memo| memo.events)
    }

    /// Evaluates a single-valued call, until `fuel` reaches `limit`.
    pub fn call(
        &mut self,
        function: FunctionId,
        arguments: &[ValueId],
        values: &mut Values,
        fuel: &mut u64,
        limit: u64,
    ) -> Evaluation {
        if self.memos.is_empty() {
            let memo = |arity| Memo::new(arity as usize, self.first_capacity);
            self.memos = self.code.functions.iter().map(|it| memo(it.arity)).collect();
            self.instructions = instructions(self.code);
            self.registers.push(ValueId::TRUE);
        }
        if self.free.is_empty() {
            self.free.push(TaskId::new(self.tasks.len()));
            self.tasks.push(TaskState::Free);
        }
        let id = self.free[self.free.len() - 1];
        self.spare.next = Some(function);
        self.spare.arguments.clear();
        self.spare.arguments.extend_from_slice(arguments);
        match self.run(id, values).until(fuel, limit).0 {
            TaskExit::Finished(result) => result.map_or(Evaluation::Failed, Evaluation::Result),
            TaskExit::OutOfFuel | TaskExit::Blocked(_) => {
                self.suspensions += 1;
                self.free.pop();
                self.tasks[id.index()] = TaskState::Aside(std::mem::take(&mut self.spare).into());
                Evaluation::Unfinished(id)
            }
        }
    }

    fn run<'r>(&'r mut self, id: TaskId, values: &'r mut Values) -> Interpreter<'r> {
        let Self { code, instructions, memos, registers, tasks, spare, .. } = self;
        let task = if let TaskState::Aside(task) = &mut tasks[id.index()] { task } else { spare };
        Interpreter {
            code,
            instructions,
            memos,
            registers,
            values,
            task,
            id,
            calls_left: 0,
            exit: TaskExit::Finished(None),
        }
    }

    /// Goes on with a task. While it needs an open call of another, that one gets its turn.
    pub fn resume(
        &mut self,
        id: TaskId,
        values: &mut Values,
        fuel: &mut u64,
        limit: u64,
    ) -> Evaluation {
        let mut running = id;
        // The tasks that were found blocked since any of them last took a step.
        let mut stalled = Vec::new();
        while let TaskState::Aside(_) = self.tasks[id.index()] {
            if !matches!(self.tasks[running.index()], TaskState::Aside(_)) {
                running = id;
            }
            let (exit, has_moved) = self.run(running, values).until(fuel, limit);
            if has_moved {
                stalled.clear();
            }
            match exit {
                TaskExit::Finished(result) => {
                    self.tasks[running.index()] = TaskState::Finished(result);
                    stalled.clear();
                }
                // Each of them needs the next, so this is one endless loop.
                TaskExit::Blocked(other) if stalled.contains(&other) => {
                    let state = &mut self.tasks[running.index()];
                    if let TaskState::Aside(task) = state {
                        task.fail(&mut self.memos);
                    }
                    *state = TaskState::Finished(None);
                    stalled.clear();
                }
                TaskExit::Blocked(other) if !has_moved || *fuel < limit => {
                    self.blocks += 1;
                    stalled.push(std::mem::replace(&mut running, other));
                }
                TaskExit::Blocked(_) | TaskExit::OutOfFuel => return Evaluation::Unfinished(id),
            }
        }
        self.free.push(id);
        match std::mem::replace(&mut self.tasks[id.index()], TaskState::Free) {
            TaskState::Finished(Some(result)) => Evaluation::Result(result),
            _ => Evaluation::Failed,
        }
    }
}
