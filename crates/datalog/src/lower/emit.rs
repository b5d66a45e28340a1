//! Right-hand sides to steps.

use consfree_program::{InstanceId, Query, Rule, TermId, TermKind, TypeId, Typing, ValueId};
use consfree_syntax::deep;
use rustc_hash::FxHashMap;

use super::inlining::Inlining;
use super::matching::Candidate;
use super::order::Order;
use super::single_valued::SingleValued;
use super::{
    Code, Function, FunctionId, Op, Point, Register, Representation, Site, SiteId, Stage, liveness,
};

/// Inlining ends when the code is this long, so that a huge program is lowered in linear time.
const MAX_OPS_FOR_INLINING: usize = 200_000;

/// Without `optimise`, each call of the source is tabled, and waited for in a frame.
pub(crate) fn lower(query: &Query, representation: &Representation, optimise: bool) -> Code {
    let single_valued = SingleValued::new(query, representation, optimise);
    let mut emitter = Emitter {
        query,
        inlining: optimise.then(|| Inlining::new(query, &single_valued)),
        code: functions(query, representation, &single_valued),
        single_valued,
        labels: vec![Point::FAIL],
        constant_registers: FxHashMap::default(),
        has_branched: false,
    };
    emitter.emit(Op::Fail);
    let widest = query.instances().map(|instance| query.arity(instance)).max();
    emitter.registers(widest.unwrap_or(0));
    for instance in query.instances() {
        let arguments: Vec<_> = (0..query.arity(instance)).map(Register::new).collect();
        let function = emitter.code.function(instance, arguments.len());
        emitter.code.functions[function.index()].stage =
            Stage::Rules(Point::new(emitter.code.ops.len()));
        emitter.rules(instance, &arguments, Target::Return, true);
    }
    let mut code = emitter.resolve_labels();
    liveness::annotate(&mut code);
    code
}

fn functions(query: &Query, representation: &Representation, single_valued: &SingleValued) -> Code {
    let mut code = Code { inlined: vec![false; query.instances().len()], ..Code::default() };
    for instance in query.instances() {
        code.first_function.push(FunctionId::new(code.functions.len()));
        let mut ty = query[instance].ty;
        for arity in 0..query.arity(instance) as u32 {
            let stage = if representation.by_graph(ty) { Stage::Graph(ty) } else { Stage::Named };
            code.functions.push(Function {
                instance,
                arity,
                stage,
                single_valued: stage == Stage::Named,
            });
            ty = query.types().after(ty, 1);
        }
        let (arity, stage) = (query.arity(instance) as u32, Stage::Rules(Point::FAIL));
        code.functions.push(Function {
            instance,
            arity,
            stage,
            single_valued: single_valued.call(instance),
        });
    }
    code
}

/// A point that may not be placed yet. Until labels are resolved, steps hold these as their points.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Label(pub Point);

impl Label {
    pub const FAIL: Self = Self(Point::FAIL);
}

/// What becomes of a term's value.
#[derive(Clone, Copy, PartialEq)]
enum Target {
    Return,
    Register(Register),
    /// Go on if it is `true`, and to the label if it is `false`.
    Test(Label),
}

/// A rule whose patterns have matched.
struct Scope<'q> {
    rule: &'q Rule,
    typing: &'q Typing,
    is_goal: bool,
    pattern_registers: Vec<Register>,
    constants: Vec<Option<ValueId>>,
    order: Order,
}

pub(super) struct Emitter<'q> {
    query: &'q Query<'q>,
    single_valued: SingleValued,
    /// `None` when optimisations are off.
    inlining: Option<Inlining>,
    pub code: Code,
    labels: Vec<Point>,
    constant_registers: FxHashMap<ValueId, Register>,
    /// Whether the current rule has passed a call with several results.
    has_branched: bool,
}

impl<'q> Emitter<'q> {
    pub fn emit(&mut self, op: Op) {
        self.code.ops.push(op);
    }

    pub fn label(&mut self) -> Label {
        self.labels.push(Point::FAIL);
        Label(Point::new(self.labels.len() - 1))
    }

    pub fn place(&mut self, label: Label) {
        self.labels[label.0.index()] = Point::new(self.code.ops.len());
    }

    /// The first of `count` new registers.
    pub fn registers(&mut self, count: usize) -> Register {
        self.code.register_count += count;
        Register::new(self.code.register_count - count)
    }

    fn site(&mut self, arguments: Vec<Register>, to: Option<Register>, next: Label) -> SiteId {
        let may_repeat = self.has_branched;
        self.code.sites.push(Site { arguments, to, next: next.0, live: Vec::new(), may_repeat });
        SiteId::new(self.code.sites.len() - 1)
    }

    /// The rules of `instance`: as a function of its own, or else inlined.
    fn rules(
        &mut self,
        instance: InstanceId,
        arguments: &[Register],
        target: Target,
        own_function: bool,
    ) {
        let rules: Vec<_> = self.query.rules(instance).collect();
        let candidates =
            rules.iter().enumerate().map(|(at, (rule, _))| Candidate::new(at, rule, arguments));
        let end = self.label();
        self.matching(candidates.collect(), &mut |this, candidate, other_rules| {
            this.has_branched &= !own_function;
            if this.single_valued.has_overlap(instance) && other_rules != Label::FAIL {
                let site = this.site(Vec::new(), None, other_rules);
                this.emit(Op::Fork(site));
            }
            if this.inlining.is_none() {
                this.emit(Op::Matched { rule: candidate.index as u32 });
            }
            let (rule, typing) = rules[candidate.index];
            let scope = Scope {
                rule,
                typing,
                is_goal: instance == InstanceId::GOAL,
                pattern_registers: candidate.registers,
                constants: this.code.constant_values.constants(rule),
                order: Order::new(rule),
            };
            this.term(&scope, rule.body(), target);
            this.leave(target, end);
        });
        self.place(end);
    }

    fn leave(&mut self, target: Target, end: Label) {
        if target != Target::Return {
            self.emit(Op::Jump(end.0));
        }
    }

    /// The register that already holds the value of `term`, if it takes no evaluation.
    fn atom(&mut self, scope: &Scope, term: TermId) -> Option<Register> {
        if let Some(value) = scope.constants[term.index()] {
            if !self.constant_registers.contains_key(&value) {
                let register = self.registers(1);
                self.constant_registers.insert(value, register);
                self.code.constants.push((register, value));
            }
            return Some(self.constant_registers[&value]);
        }
        let pattern = match scope.rule[term].kind {
            TermKind::Variable(variable) => scope.rule.variables[variable.index()].term,
            _ => scope.rule[term].reuses?,
        };
        Some(scope.pattern_registers[pattern.index()])
    }

    fn operands(&mut self, scope: &Scope, terms: &[TermId]) -> Vec<Register> {
        let mut registers = vec![Register(0); terms.len()];
        for at in scope.order.of(terms) {
            registers[at] = self.atom(scope, terms[at]).unwrap_or_else(|| {
                let register = self.registers(1);
                self.term(scope, terms[at], Target::Register(register));
                register
            });
        }
        registers
    }

    fn term(&mut self, scope: &Scope, term: TermId, target: Target) {
        if let (Target::Test(otherwise), Some(truth)) = (target, scope.constants[term.index()]) {
            return self
                .code
                .ops
                .extend((truth == ValueId::FALSE).then_some(Op::Jump(otherwise.0)));
        }
        match self.atom(scope, term) {
            Some(register) => self.deliver(register, target),
            None => deep(|| self.compound(scope, term, target)),
        }
    }

    fn compound(&mut self, scope: &Scope, term: TermId, target: Target) {
        let children = scope.rule.children(term);
        if scope.rule[term].kind == TermKind::If {
            let (otherwise, end) = (self.label(), self.label());
            self.term(scope, children[0], Target::Test(otherwise));
            self.term(scope, children[1], target);
            self.leave(target, end);
            self.place(otherwise);
            self.term(scope, children[2], target);
            return self.place(end);
        }
        let operands = self.operands(scope, children);
        match scope.rule[term].kind {
            TermKind::Pair => {
                let to = self.register_for(target);
                self.emit(Op::Pair { to, left: operands[0], right: operands[1] });
                self.deliver(to, target);
            }
            TermKind::Apply => {
                self.apply(operands[0], scope.typing.ty(children[0]), &operands[1..], target)
            }
            _ => {
                let callee = scope.typing.callee(term);
                let (own, extra) = operands.split_at(self.query.arity(callee).min(operands.len()));
                if extra.is_empty() {
                    return self.call(
                        callee,
                        own,
                        target,
                        scope.is_goal && term == scope.rule.body(),
                    );
                }
                let function = self.registers(1);
                self.call(callee, own, Target::Register(function), false);
                self.apply(
                    function,
                    self.query.types().after(self.query[callee].ty, own.len()),
                    extra,
                    target,
                );
            }
        }
    }

    fn call(
        &mut self,
        callee: InstanceId,
        arguments: &[Register],
        target: Target,
        is_whole_goal: bool,
    ) {
        let in_place = arguments.len() == self.query.arity(callee)
            && self.code.ops.len() < MAX_OPS_FOR_INLINING
            && self.inlining.as_ref().is_some_and(|it| {
                match self.single_valued.has_overlap(callee) {
                    true => target == Target::Return && it.applies_in_tail_position(callee),
                    false => it.applies(callee, is_whole_goal),
                }
            });
        if in_place {
            self.code.inlined[callee.index()] = true;
            return self.rules(callee, arguments, target, false);
        }
        let function = self.code.function(callee, arguments.len());
        self.wait(arguments.to_vec(), target, |site| Op::Call(function, site));
        self.has_branched |= !self.code[function].single_valued;
    }

    /// Applies a function value to its arguments one at a time.
    fn apply(
        &mut self,
        mut function: Register,
        mut ty: TypeId,
        arguments: &[Register],
        target: Target,
    ) {
        for (at, &argument) in arguments.iter().enumerate() {
            let rest = self.registers(1);
            let target = if at + 1 == arguments.len() { target } else { Target::Register(rest) };
            self.wait(vec![function, argument], target, |site| Op::Apply(ty, site));
            self.has_branched |= !self.single_valued.application(ty);
            (function, ty) = (rest, self.query.types().after(ty, 1));
        }
    }

    fn wait(&mut self, arguments: Vec<Register>, target: Target, op: impl FnOnce(SiteId) -> Op) {
        if target == Target::Return && self.inlining.is_some() {
            let site = self.site(arguments, None, Label::FAIL);
            return self.emit(op(site));
        }
        let (to, next) = (self.register_for(target), self.label());
        let site = self.site(arguments, Some(to), next);
        self.emit(op(site));
        self.place(next);
        self.deliver(to, target);
    }

    fn register_for(&mut self, target: Target) -> Register {
        match target {
            Target::Register(register) => register,
            _ => self.registers(1),
        }
    }

    fn deliver(&mut self, value: Register, target: Target) {
        match target {
            Target::Return => self.emit(Op::Return(value)),
            Target::Register(to) if to == value => {}
            Target::Register(to) => self.emit(Op::Move { to, from: value }),
            Target::Test(otherwise) => self.emit(Op::Branch { on: value, otherwise: otherwise.0 }),
        }
    }

    /// Turns labels into points. A jump to a jump goes straight to the end of the chain.
    fn resolve_labels(self) -> Code {
        let Self { mut code, labels, .. } = self;
        let resolve = |ops: &[Op], label: Point| {
            let point = labels[label.index()];
            if let Op::Jump(further) = ops[point.index()] { further } else { point }
        };
        // Backwards, so that the jumps ahead are resolved already.
        for at in (0..code.ops.len()).rev() {
            let mut op = code.ops[at];
            if let Op::Jump(to)
            | Op::Match { otherwise: to, .. }
            | Op::Switch { otherwise: to, .. }
            | Op::Branch { otherwise: to, .. } = &mut op
            {
                *to = resolve(&code.ops, *to);
            }
            code.ops[at] = op;
        }
        let in_sites = code.sites.iter_mut().map(|site| &mut site.next);
        let in_switches = code.switches.iter_mut().flatten().map(|(_, point)| point);
        in_sites.chain(in_switches).for_each(|to| *to = resolve(&code.ops, *to));
        code
    }
}
