//! Turns a trace into a proof, by running the rules again with the recorded choices.
//!
//! Several closures may share one graph, so a recorded result says only that *any* closures with
//! those graphs reach it. The replay therefore computes with *witnesses*: values whose functions
//! are real closures, each followed by the graph, if any, that stood for it. Applying one replays
//! the call by which the entry came into that graph.

use consfree_program::{Budget, Head, InstanceId, Proof, Step, Stop, SymbolId, ValueId, Values};
use rustc_hash::FxHashMap;

use super::calls::CallId;
use super::machine::Machine;
use super::trace::Trace;
use crate::lower::{FunctionId, Op, Point, Register, SiteId, Stage};

/// A proof that the `goal` call reaches `result`, which the machine has confirmed.
pub(super) fn replay(
    machine: Machine<Trace>,
    goal: CallId,
    result: ValueId,
    budget: &Budget,
) -> Result<Proof, Stop> {
    let (function, arguments) =
        (machine.calls.function(goal), machine.arguments_of(goal).collect());
    let mut replay = Replay {
        machine,
        meanings: FxHashMap::default(),
        done: FxHashMap::default(),
        steps: Vec::new(),
        step_ids: FxHashMap::default(),
    };
    let mut running = replay.start(goal, Claim { function, arguments, result });
    let mut callers: Vec<(Activation, SiteId, Vec<ValueId>)> = Vec::new();
    loop {
        budget.check(replay.machine.bytes() + 256 * (replay.done.len() + callers.len()))?;
        match replay.run(&mut running) {
            Event::Needs(site, claim) => {
                let engine: Vec<_> =
                    claim.arguments.iter().map(|&it| replay.meaning(it).engine).collect();
                let call = replay
                    .machine
                    .calls
                    .find(claim.function, &engine)
                    .expect("a recorded call was tabled");
                let live = replay.machine.code[site]
                    .live
                    .iter()
                    .map(|it| replay.machine.registers[it.index()])
                    .collect();
                callers.push((
                    std::mem::replace(&mut running, replay.start(call, claim)),
                    site,
                    live,
                ));
            }
            Event::Returns(witness) => {
                let Some((caller, site, live)) = callers.pop() else {
                    return Ok(replay.finish(witness, running.premises));
                };
                let proved = replay.record(std::mem::replace(&mut running, caller), witness);
                let registers = replay.machine.code[site].live.iter();
                registers.zip(live).for_each(|(register, value)| {
                    replay.machine.registers[register.index()] = value
                });
                replay.resume(&mut running, site, proved.witness, Some(proved.step));
            }
        }
    }
}

/// That a function on these witnesses reaches the engine's value `result`.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Claim {
    function: FunctionId,
    arguments: Vec<ValueId>,
    result: ValueId,
}

#[derive(Clone, Copy)]
struct Proved {
    witness: ValueId,
    step: usize,
}

/// What a witness stands for in the engine, and in the proof. For data, both are the witness.
#[derive(Clone, Copy)]
struct Meaning {
    engine: ValueId,
    real: ValueId,
}

struct Activation {
    claim: Claim,
    point: Point,
    /// The recorded choices still to be made, last first.
    choices: Vec<(SiteId, ValueId)>,
    rule: usize,
    premises: Vec<usize>,
}

enum Event {
    Needs(SiteId, Claim),
    Returns(ValueId),
}

struct Replay<'c> {
    /// Its store also takes the witnesses and the real closures, and its registers hold witnesses.
    machine: Machine<'c, Trace>,
    meanings: FxHashMap<ValueId, Meaning>,
    done: FxHashMap<Claim, Proved>,
    steps: Vec<Step>,
    step_ids: FxHashMap<(SymbolId, Vec<ValueId>, ValueId), usize>,
}

impl Replay<'_> {
    fn meaning(&self, witness: ValueId) -> Meaning {
        self.meanings.get(&witness).copied().unwrap_or(Meaning { engine: witness, real: witness })
    }

    fn real(&self, witnesses: &[ValueId]) -> Vec<ValueId> {
        witnesses.iter().map(|&witness| self.meaning(witness).real).collect()
    }

    fn start(&mut self, call: CallId, claim: Claim) -> Activation {
        let Stage::Rules(point) = self.machine.code[claim.function].stage else {
            unreachable!("only rules are replayed")
        };
        self.machine.registers[..claim.arguments.len()].copy_from_slice(&claim.arguments);
        let choices = self.machine.recorder.choices(call, claim.result);
        Activation { claim, point, choices, rule: 0, premises: Vec::new() }
    }

    /// Runs up to the rule's end, or to a call that is not proved yet.
    fn run(&mut self, running: &mut Activation) -> Event {
        let code = self.machine.code;
        loop {
            let op = self.machine.match_and_jump(&mut running.point);
            let register = |register: Register| self.machine.registers[register.index()];
            let (function, site, arguments): (_, _, Vec<_>) = match op {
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
                    self.machine.registers[to.index()] =
                        self.pair([register(left), register(right)]);
                    continue;
                }
                Op::Call(function, site) => {
                    (function, site, code[site].arguments.iter().map(|&it| register(it)).collect())
                }
                Op::Apply(_, site) => {
                    let (instance, mut arguments) =
                        self.open_closure(register(code[site].arguments[0]));
                    arguments.push(register(code[site].arguments[1]));
                    (code.function(instance, arguments.len()), site, arguments)
                }
                _ => unreachable!("the recorded frame did not fail"),
            };
            let (_, result) = running.choices.pop().expect("each site has a recorded choice");
            if !matches!(code[function].stage, Stage::Rules(_)) {
                let closure = self.closure(code[function].instance, arguments, result);
                self.resume(running, site, closure, None);
                continue;
            }
            let claim = Claim { function, arguments, result };
            match self.done.get(&claim) {
                Some(&proved) => self.resume(running, site, proved.witness, Some(proved.step)),
                None => return Event::Needs(site, claim),
            }
        }
    }

    fn resume(
        &mut self,
        running: &mut Activation,
        site: SiteId,
        witness: ValueId,
        step: Option<usize>,
    ) {
        let site = &self.machine.code[site];
        let to = site.to.expect("unoptimised code has no tail calls");
        self.machine.registers[to.index()] = witness;
        running.point = site.next;
        running.premises.extend(step);
    }

    fn pair(&mut self, parts: [ValueId; 2]) -> ValueId {
        let [a, b] = parts.map(|part| self.meaning(part));
        let [witness, engine, real] = [parts, [a.engine, b.engine], [a.real, b.real]]
            .map(|parts| self.machine.values.intern(Head::Pair, &parts));
        self.meanings.insert(witness, Meaning { engine, real });
        witness
    }

    fn closure(
        &mut self,
        instance: InstanceId,
        mut parts: Vec<ValueId>,
        engine: ValueId,
    ) -> ValueId {
        let (head, real_parts) = (Head::InstanceClosure(instance), self.real(&parts));
        let values = &mut self.machine.values;
        let real = values.intern(self.machine.query.source_head(head), &real_parts);
        parts.extend((values.head(engine) == Head::Graph).then_some(engine));
        let witness = values.intern(head, &parts);
        self.meanings.insert(witness, Meaning { engine, real });
        witness
    }

    fn open_closure(&self, witness: ValueId) -> (InstanceId, Vec<ValueId>) {
        let values = &self.machine.values;
        let Head::InstanceClosure(instance) = values.head(witness) else {
            unreachable!("only functions are applied")
        };
        let captured =
            values.parts(witness).iter().filter(|&&part| values.head(part) != Head::Graph);
        (instance, captured.copied().collect())
    }

    /// Claims that differ in the engine may be one step in the source; the first proof stays.
    fn record(&mut self, finished: Activation, witness: ValueId) -> Proved {
        let Activation { claim, rule, premises, .. } = finished;
        let instance = self.machine.code[claim.function].instance;
        let symbol = self.machine.query[instance].symbol.expect("nothing calls the goal");
        let (arguments, result) = (self.real(&claim.arguments), self.meaning(witness).real);
        let step = *self.step_ids.entry((symbol, arguments.clone(), result)).or_insert_with(|| {
            self.steps.push(Step { symbol, arguments, result, rule, premises });
            self.steps.len() - 1
        });
        let proved = Proved { witness, step };
        self.done.insert(claim, proved);
        proved
    }

    /// Keeps the steps that the query needs, and the values that they mention.
    fn finish(self, result: ValueId, mut premises: Vec<usize>) -> Proof {
        let mut needed = vec![false; self.steps.len()];
        premises.iter().for_each(|&step| needed[step] = true);
        for (index, step) in self.steps.iter().enumerate().rev() {
            if needed[index] {
                step.premises.iter().for_each(|&step| needed[step] = true);
            }
        }
        let renumbered: Vec<usize> = needed
            .iter()
            .scan(0, |next, &kept| Some(std::mem::replace(next, *next + usize::from(kept))))
            .collect();
        let mut steps: Vec<Step> = self
            .steps
            .into_iter()
            .zip(needed)
            .filter_map(|(step, kept)| kept.then_some(step))
            .collect();

        let mut values = Values::default();
        let mentioned =
            steps.iter().flat_map(|step| step.arguments.iter().copied().chain([step.result]));
        let copies = values.import(&self.machine.values, mentioned.chain([result]), |head| head);
        for step in &mut steps {
            step.arguments
                .iter_mut()
                .chain([&mut step.result])
                .for_each(|id| *id = copies[id.index()]);
        }
        let all_premises =
            steps.iter_mut().flat_map(|step| &mut step.premises).chain(&mut premises);
        all_premises.for_each(|step| *step = renumbered[*step]);
        Proof { values, steps, result: copies[result.index()], premises }
    }
}
