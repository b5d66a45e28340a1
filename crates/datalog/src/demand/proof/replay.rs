//! Turns a trace into a proof, by running the rules again with the recorded choices.
//!
//! A single-valued call has no choices, and so no trace: it is simply run again.

use consfree_base::{Budget, Limit};
use consfree_program::{Head, Proof, ProofStep, ProofSteps, ValueId, Values};

use super::obligations::{ObligationId, Obligations, Proved};
use super::placeholders::{FILLS_A_PLACEHOLDER, fill};
use super::trace::{Choices, Trace};
use super::witnesses::{Witnesses, open};
use crate::demand::call_id::CallId;
use crate::demand::state::DemandState;
use crate::lower::{Op, Point, Register, SiteId, Stage};

/// A proof that the `goal` call reaches `result`, which the state has confirmed.
pub(super) fn replay(
    state: DemandState<Trace>,
    goal: CallId,
    result: ValueId,
    budget: &Budget,
) -> Result<Proof, Limit> {
    let (mut obligations, arguments) =
        (Obligations::default(), Vec::from_iter(state.arguments_of(goal)));
    let obligation = obligations.intern(state.calls.function(goal), &arguments, Some(result));
    let derivation = state.recorder.derivation(goal, result);
    let (witnesses, callers, live, premises) = Default::default();
    let mut replay = Replay { state, witnesses, obligations, callers, live, premises };
    let result = replay.prove(obligation, derivation, budget)?;

    let (values, steps, premises) = replay.into_parts();
    let mut proof = Proof { values, steps, result, premises };
    if let Some(placeholder) = proof.values.find(Head::Placeholder, &[]) {
        let (steps, indices) = fill(&proof.steps, &mut proof.values, placeholder, budget)?;
        proof.premises.iter_mut().for_each(|step| *step = indices[*step]);
        proof.steps = steps;
    }
    Ok(proof.trimmed())
}

/// A call whose rule is being run.
struct Activation {
    obligation: ObligationId,
    point: Point,
    /// The recorded choices still to be made, last first.
    choices: Choices,
    /// The choices of the chain of tail calls that it ends in, the next one last.
    tail_calls: Vec<Choices>,
    /// The result of its tail call.
    returned: Option<ValueId>,
    ends_in_call: bool,
    rule: usize,
    first_premise: u32,
}

enum Event {
    Needs(SiteId, ObligationId),
    Returns(ValueId),
}

struct Replay<'c> {
    /// Its store also takes the witnesses and the real closures, and its registers hold witnesses.
    state: DemandState<'c, Trace>,
    witnesses: Witnesses,
    obligations: Obligations,
    callers: Vec<(Activation, SiteId)>,
    /// The live values of the callers, and the premises so far of those and of the running rule.
    live: Vec<ValueId>,
    premises: Vec<usize>,
}

impl Replay<'_> {
    /// Returns the goal's result, and leaves its premises.
    fn prove(
        &mut self,
        goal: ObligationId,
        derivation: Vec<Choices>,
        budget: &Budget,
    ) -> Result<ValueId, Limit> {
        let (code, mut running) = (self.state.code, self.start(goal, derivation));
        let (tables, mut events) = (self.state.bytes() - self.state.values.bytes(), 0u64);
        loop {
            if events.is_multiple_of(64) {
                budget.check(tables + self.bytes())?;
            }
            events += 1;
            match self.run(&mut running) {
                Event::Needs(site, obligation) => {
                    let is_chained = code[site].to.is_none() && !running.tail_calls.is_empty();
                    let derivation = if is_chained {
                        std::mem::take(&mut running.tail_calls)
                    } else {
                        self.derivation(obligation)
                    };
                    let registers = &self.state.registers;
                    self.live.extend(code[site].live.iter().map(|it| registers[it.index()]));
                    let caller =
                        std::mem::replace(&mut running, self.start(obligation, derivation));
                    self.callers.push((caller, site));
                }
                Event::Returns(witness) => {
                    let Some((caller, site)) = self.callers.pop() else { return Ok(witness) };
                    let proved = self.record(std::mem::replace(&mut running, caller), witness);
                    let live = self.live.drain(self.live.len() - code[site].live.len()..);
                    for (register, value) in code[site].live.iter().zip(live) {
                        self.state.registers[register.index()] = value;
                    }
                    self.resume(&mut running, site, proved.witness, Some(proved.step));
                }
            }
        }
    }

    fn bytes(&self) -> usize {
        let stacks = size_of_val(&self.callers[..]) + 4 * self.live.len() + 8 * self.premises.len();
        self.state.values.bytes() + self.witnesses.bytes() + self.obligations.bytes() + stacks
    }

    fn into_parts(self) -> (Values, ProofSteps, Vec<usize>) {
        (self.state.values, self.obligations.into_steps(), self.premises)
    }

    fn derivation(&self, obligation: ObligationId) -> Vec<Choices> {
        let Some(result) = self.obligations.result(obligation) else { return Vec::new() };
        let engine =
            self.obligations.arguments(obligation).map(|it| self.witnesses.meaning(it).engine);
        let call =
            self.state.calls.find(self.obligations.function(obligation), &Vec::from_iter(engine));
        self.state.recorder.derivation(call.expect("a recorded call was tabled"), result)
    }

    fn start(&mut self, obligation: ObligationId, mut tail_calls: Vec<Choices>) -> Activation {
        let Stage::Rules(point) = self.state.code[self.obligations.function(obligation)].stage
        else {
            unreachable!("only rules are replayed")
        };
        let parameters =
            self.state.registers.iter_mut().zip(self.obligations.arguments(obligation));
        parameters.for_each(|(register, value)| *register = value);
        Activation {
            obligation,
            point,
            choices: tail_calls.pop().unwrap_or_default(),
            tail_calls,
            returned: None,
            ends_in_call: false,
            rule: FILLS_A_PLACEHOLDER,
            first_premise: self.premises.len() as u32,
        }
    }

    /// Runs up to the rule's end, or to a call that is not proved yet.
    fn run(&mut self, running: &mut Activation) -> Event {
        let code = self.state.code;
        loop {
            if let Some(witness) = running.returned {
                return Event::Returns(witness);
            }
            let op = self.state.match_and_jump(&mut running.point);
            let DemandState { registers, arguments, values, query, .. } = &mut self.state;
            let register = |register: Register| registers[register.index()];
            arguments.clear();
            let (function, site) = match op {
                Op::Return(value) => return Event::Returns(register(value)),
                Op::Matched { rule } => {
                    running.rule = rule as usize;
                    continue;
                }
                Op::Fork(site) => {
                    if running.choices.pop_if(|choice| choice.0 == site).is_some() {
                        running.point = code[site].next;
                    }
                    continue;
                }
                Op::Pair { to, left, right } => {
                    registers[to.index()] =
                        self.witnesses.pair([left, right].map(register), values);
                    continue;
                }
                Op::Call(function, site) => {
                    arguments.extend(code[site].arguments.iter().map(|&it| register(it)));
                    (function, site)
                }
                Op::Apply(_, site) => {
                    let (instance, captured) = open(register(code[site].arguments[0]), values);
                    arguments.extend(captured.chain([register(code[site].arguments[1])]));
                    (code.function(instance, arguments.len()), site)
                }
                Op::Fail => unreachable!("the recorded frame did not fail"),
                Op::Jump(_)
                | Op::Move { .. }
                | Op::Part { .. }
                | Op::Match { .. }
                | Op::Switch { .. }
                | Op::Branch { .. }
                | Op::Equal { .. } => unreachable!("`match_and_jump` has done these"),
            };
            let recorded = running.choices.pop_if(|choice| choice.0 == site).map(|choice| choice.1);
            let result = if code[site].to.is_some() {
                recorded
            } else {
                self.obligations.result(running.obligation)
            };
            let result = result.filter(|_| !code[function].single_valued);
            if !matches!(code[function].stage, Stage::Rules(_)) {
                let instance = code[function].instance;
                let closure = self.witnesses.closure(query, instance, arguments, result, values);
                self.resume(running, site, closure, None);
                continue;
            }
            let obligation = self.obligations.intern(function, arguments, result);
            match self.obligations.proved(obligation) {
                Some(proved) => self.resume(running, site, proved.witness, Some(proved.step)),
                None => return Event::Needs(site, obligation),
            }
        }
    }

    fn resume(
        &mut self,
        running: &mut Activation,
        site: SiteId,
        witness: ValueId,
        step: Option<u32>,
    ) {
        let site = &self.state.code[site];
        match site.to {
            Some(to) => self.state.registers[to.index()] = witness,
            None => (running.returned, running.ends_in_call) = (Some(witness), step.is_some()),
        }
        running.point = site.next;
        self.premises.extend(step.map(|step| step as usize));
    }

    fn record(&mut self, finished: Activation, witness: ValueId) -> Proved {
        let Activation { obligation, rule, first_premise, ends_in_call, .. } = finished;
        let DemandState { code, query, arguments, .. } = &mut self.state;
        let instance = code[self.obligations.function(obligation)].instance;
        let symbol = query[instance].symbol.expect("nothing calls the goal");
        let real = |witness| self.witnesses.meaning(witness).real;
        arguments.clear();
        arguments.extend(self.obligations.arguments(obligation).map(real));
        let premises = &self.premises[first_premise as usize..];
        let step =
            ProofStep { symbol, arguments, result: real(witness), rule, premises, ends_in_call };
        let proved = self.obligations.prove(obligation, witness, step);
        self.premises.truncate(first_premise as usize);
        proved
    }
}
