//! The tables of one symbolic fixpoint, and the ways in which a rule adds a tuple to them.
//!
//! Any operation on guards may stop at a limit. So each method stores a guard only after the work
//! that follows from it, and a job that was stopped can be done again.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::rc::Rc;

use consfree_base::{Unfinished, id};
use consfree_diagrams::Guard;
use consfree_program::{Query, ValueId, Values};

use super::agenda::{Agenda, Frame};
use super::calls::{CallId, Calls};
use super::fusion::Continuations;
use super::guards::Guards;
use super::slice::{Filter, Slice};
use super::snapshots::Snapshots;
use super::word::{Word, Words};
use crate::graphs::{ClosureId, Graphs};
use crate::lower::{Bytecode, Liveness, Point, Register, SiteId};
use crate::rows::Rows;

/// For which words a call is evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pruning {
    /// All of them, so once. That keeps guards local to the letters that the call reads.
    None,
    /// Those that pass the tests of the entry itself, such as a check of the word's format.
    Entry,
    /// Only those on which it is made.
    Exact,
}

id!(pub(super) WaiterId);

/// A frame that stands at a site, for the words in `guard`. Its live values are in the registers.
#[derive(Clone, Copy)]
pub(super) struct Caller {
    pub call: CallId,
    /// `None` in a tail call, whose results are the caller's own.
    pub site: Option<SiteId>,
    pub guard: Guard,
}

/// Stands for the site of a tail call in a row of words.
const TAIL: u32 = u32::MAX;

/// Who receives the results of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Waiter {
    Frame(WaiterId),
    Graph(ClosureId),
}

pub(super) struct SymbolicState<'c, G> {
    pub query: &'c Query<'c>,
    pub code: &'c Bytecode,
    pub liveness: &'c Liveness,
    pub pruning: Pruning,
    pub guards: G,
    pub values: Values,
    pub word: Word,
    pub calls: Calls,
    pub continuations: Continuations,
    /// Once a rehearsal has found which tuples matter.
    pub filter: Option<Filter>,
    pub graphs: Graphs<CallId>,
    /// The closures that may lack a probe.
    pub unprobed: BTreeSet<ClosureId>,
    pub snapshots: Snapshots,
    pub agenda: Agenda,
    pub registers: Vec<ValueId>,
    /// A callee, a caller, a site, and the values that are live there.
    waiters: Rows,
    waiter_guards: Vec<Guard>,
    /// The tuples for `waiting` that the join has yet to see.
    pub new_waiting: Vec<(CallId, Waiter)>,
    /// The work beside that on guards. It does not depend on their order.
    pub progress: u64,
    /// The call that the latest job was for.
    pub running: CallId,
}

impl<'c, G: Guards> SymbolicState<'c, G> {
    pub fn new(
        query: &'c Query<'c>,
        code: &'c Bytecode,
        pruning: Pruning,
        words: &Words,
        guards: G,
    ) -> Self {
        let mut values = Values::default();
        let word = Word::new(words, &mut values);
        Self {
            query,
            code,
            liveness: code.liveness.get_or_init(|| Liveness::at_tests(code)),
            pruning,
            guards,
            graphs: Graphs::new(vec![word.list], word.letters.clone()),
            word,
            registers: code.registers(&mut values),
            values,
            calls: Calls::default(),
            continuations: Continuations::default(),
            filter: None,
            unprobed: BTreeSet::new(),
            snapshots: Snapshots::default(),
            agenda: Agenda::default(),
            waiters: Rows::default(),
            waiter_guards: Vec::new(),
            new_waiting: Vec::new(),
            progress: (words.length / 4) as u64,
            running: CallId::GOAL,
        }
    }

    /// All but the guards.
    pub fn table_bytes(&self) -> usize {
        let waiters = self.waiters.bytes() + size_of_val(&self.waiter_guards[..]);
        self.values.bytes()
            + self.calls.bytes()
            + self.continuations.bytes()
            + self.filter.as_ref().map_or(0, Filter::bytes)
            + self.graphs.bytes()
            + self.snapshots.bytes()
            + self.agenda.bytes()
            + waiters
    }

    /// Frees the guards that no tuple needs, if that pays.
    pub fn tidy(&mut self) {
        let waiting = self.waiter_guards.iter().enumerate().filter_map(|(number, &guard)| {
            let callee = CallId(self.waiters.row(number)[0]);
            (!self.calls[callee].is_complete).then_some(guard)
        });
        let held = self.calls.guards().chain(self.snapshots.guards()).chain(self.agenda.guards());
        self.guards.tidy(held.chain(waiting));
    }

    /// From now on, derives only what is in the slice. The results that are not are dropped.
    pub fn keep_to(&mut self, slice: Rc<Slice>) {
        let filter = self.filter.insert(Filter::new(slice));
        for call in self.calls.all() {
            for result in Vec::from_iter(self.calls.results(call)) {
                if !filter.needs_result(call, result.value, &self.calls, &self.values) {
                    let id = self.calls.statement(call, result.value);
                    self.calls[id].guard = Guard::NONE;
                }
            }
        }
    }

    pub fn needs(&mut self, call: CallId) -> bool {
        self.filter.as_mut().is_none_or(|it| it.needs_call(call, &self.calls, &self.values))
    }

    /// Derives `frame(k, guard)`, for the frame that is in the registers.
    pub fn park(&mut self, call: CallId, point: Point, guard: Guard) -> Result<(), Unfinished> {
        if guard == Guard::NONE || point == Point::FAIL {
            return Ok(());
        }
        let live = self.liveness[point].iter().map(|it| self.registers[it.index()]).collect();
        self.agenda.add_frame(Frame { call, point: Reverse(point), live }, guard, &mut self.guards)
    }

    /// S5: `result(c, v, g) :- frame(k, g), k has finished c with v.`
    pub fn confirm(
        &mut self,
        call: CallId,
        value: ValueId,
        guard: Guard,
    ) -> Result<(), Unfinished> {
        let is_needed = |it: &mut Filter| it.needs_result(call, value, &self.calls, &self.values);
        if guard == Guard::NONE || !self.filter.as_mut().is_none_or(is_needed) {
            return Ok(());
        }
        debug_assert!(!self.calls[call].is_complete, "a caller would miss this result");
        let id = self.calls.statement(call, value);
        let result = &mut self.calls[id];
        let guard = self.guards.widen(result.guard, guard)?;
        if std::mem::replace(&mut result.guard, guard) != guard
            && std::mem::take(&mut result.is_released)
        {
            self.agenda.add_result(call, value, id);
        }
        Ok(())
    }

    /// Gives the caller one result of its site, which `holds` for some words.
    pub fn go_on(
        &mut self,
        caller: Caller,
        value: ValueId,
        holds: Guard,
    ) -> Result<(), Unfinished> {
        self.progress += 1;
        if !self.needs(caller.call) {
            return Ok(());
        }
        let guard = self.guards.and(caller.guard, holds)?;
        let Some(site) = caller.site else { return self.confirm(caller.call, value, guard) };
        let (site, joins) = (&self.code[site], &mut self.calls[caller.call].joins);
        *joins = joins.saturating_add(1);
        self.registers[site.to.expect("it is no tail call").index()] = value;
        self.park(caller.call, site.next, guard)
    }

    /// S4: `waiting(d, k, g) :- frame(k, g), k stands at a call d.`
    ///
    /// The half of S6 that joins it with the released results is a look-up, and is done here.
    pub fn wait(&mut self, callee: CallId, caller: Caller) -> Result<(), Unfinished> {
        let Caller { call, site, guard } = caller;
        if self.calls[callee].is_complete {
            return self.look_up(callee, caller);
        }
        self.calls.depend_on(callee);
        let live = live_at(self.code, site).iter().map(|it| self.registers[it.index()].0);
        let place = [callee.0, call.0, site.map_or(TAIL, |it| it.0)];
        let (number, is_new) = self.waiters.intern(place.into_iter().chain(live));
        if is_new {
            self.waiter_guards.push(Guard::NONE);
            self.new_waiting.push((callee, Waiter::Frame(WaiterId::new(number))));
        }
        let wider = self.guards.widen(self.waiter_guards[number], guard)?;
        if wider != self.waiter_guards[number] {
            self.look_up(callee, Caller { guard: wider, ..caller })?;
            self.waiter_guards[number] = wider;
        }
        Ok(())
    }

    fn look_up(&mut self, callee: CallId, caller: Caller) -> Result<(), Unfinished> {
        let mut next = self.calls[callee].newest_result;
        while let Some(result) = next.map(|id| self.calls[id]) {
            if result.is_released {
                self.go_on(caller, result.value, result.guard)?;
            }
            next = result.older;
        }
        Ok(())
    }

    /// The head of S6: `frame(k', g & h), k' = k continued with v`.
    pub fn deliver(
        &mut self,
        waiter: Waiter,
        value: ValueId,
        guard: Guard,
    ) -> Result<(), Unfinished> {
        let number = match waiter {
            Waiter::Frame(id) => id.index(),
            Waiter::Graph(closure) => {
                self.graphs.mark_changed(closure);
                return Ok(());
            }
        };
        let row = self.waiters.row(number);
        let (call, site) = (CallId(row[1]), (row[2] != TAIL).then_some(SiteId(row[2])));
        self.running = call;
        for (register, &word) in live_at(self.code, site).iter().zip(&row[3..]) {
            self.registers[register.index()] = ValueId(word);
        }
        self.go_on(Caller { call, site, guard: self.waiter_guards[number] }, value, guard)
    }
}

fn live_at(code: &Bytecode, site: Option<SiteId>) -> &[Register] {
    site.map_or(&[], |site| &code[site].live)
}
