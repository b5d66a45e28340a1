//! Right-hand sides to steps.

use consfree_base::deep;
use consfree_program::{
    Head, InstanceId, Query, Rule, Tag, TermId, TermKind, TypeId, Typing, ValueId,
};
use rustc_hash::FxHashMap;

use super::closures::Representation;
use super::code::{Bytecode, Function, FunctionId, Op, Point, Register, SiteId, Stage};
use super::emitter::{Emitter, Label};
use super::inlining::Inlining;
use super::liveness;
use super::matching::Candidate;
use super::order::ArgumentOrder;
use super::purpose::Purpose;
use super::single_valued::SingleValued;

/// Inlining ends when the code is this long, so that a huge program is lowered in linear time.
const MAX_OPS_FOR_INLINING: usize = 200_000;

pub(crate) fn lower(query: &Query, representation: &Representation, purpose: Purpose) -> Bytecode {
    let single_valued = SingleValued::new(query, representation, purpose.may_forget());
    let mut emitter = Emitter {
        query,
        representation,
        purpose,
        inlining: purpose.inlines().then(|| Inlining::new(query, &single_valued)),
        code: Bytecode {
            may_bypass: purpose.may_forget(),
            may_search: purpose == Purpose::Results,
            ..functions(query, representation, &single_valued)
        },
        single_valued,
        labels: vec![Point::FAIL],
        constant_registers: FxHashMap::default(),
        has_branched: false,
        owner: FunctionId::new(0),
    };
    emitter.emit(Op::Fail);
    let widest = query.instances().map(|instance| query.arity(instance)).max();
    emitter.registers(widest.unwrap_or(0));
    for instance in query.instances().filter(|&it| !purpose.inlines() || !query.is_local(it)) {
        let arguments: Vec<_> = (0..query.arity(instance)).map(Register::new).collect();
        let function = emitter.code.function(instance, arguments.len());
        emitter.code.functions[function.index()].stage =
            Stage::Rules(Point::new(emitter.code.ops.len()));
        emitter.owner = function;
        emitter.function(instance, &arguments);
    }
    let mut code = emitter.resolve_labels();
    liveness::annotate(&mut code);
    code
}

fn functions(
    query: &Query,
    representation: &Representation,
    single_valued: &SingleValued,
) -> Bytecode {
    let mut code =
        Bytecode { inlined: vec![false; query.instances().len()], ..Bytecode::default() };
    for instance in query.instances() {
        code.first_function.push(FunctionId::new(code.functions.len()));
        let mut ty = query[instance].ty;
        for given in 0..=query.arity(instance) {
            let (stage, single_valued) = if given == query.arity(instance) {
                // Its start is filled in when its rules are emitted.
                (Stage::Rules(Point::FAIL), single_valued.call(instance))
            } else if representation.by_graph(ty) {
                (Stage::Graph(ty), false)
            } else {
                (Stage::Named, true)
            };
            code.functions.push(Function { instance, arity: given as u32, stage, single_valued });
            ty = query.types().after(ty, 1);
        }
    }
    code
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
    order: ArgumentOrder,
}

impl Emitter<'_> {
    /// The steps of one function. If it takes a continuation `k`, they do this:
    ///
    /// ```text
    /// if k is the placeholder ?, run the rules
    /// else call itself with ? for k, and on a result (?, a) give k a; give any other as it is
    /// ```
    fn function(&mut self, instance: InstanceId, arguments: &[Register]) {
        let Some((at, ty)) = self.representation.continuation(self.query, instance) else {
            return self.rules(instance, arguments, Target::Return, true);
        };
        let (placeholder, real, plain) = (self.placeholder(), self.label(), self.label());
        self.emit(Op::Equal { left: arguments[at], right: placeholder, otherwise: real.0 });
        self.rules(instance, arguments, Target::Return, true);

        self.place(real);
        self.has_branched = false;
        let function = self.code.function(instance, arguments.len());
        let mut with_placeholder = arguments.to_vec();
        with_placeholder[at] = placeholder;
        let (result, parts) = (self.registers(1), self.registers(2));
        self.wait(with_placeholder, Target::Register(result), |site| Op::Call(function, site));
        let tag = Tag::new(Head::Pair, 2);
        self.emit(Op::Match { on: result, tag, parts, otherwise: plain.0 });
        self.emit(Op::Equal { left: parts, right: placeholder, otherwise: plain.0 });
        let application = vec![arguments[at], Register(parts.0 + 1)];
        self.wait(application, Target::Return, |site| Op::Apply(ty, site));
        self.place(plain);
        self.emit(Op::Return(result));
    }

    fn placeholder(&mut self) -> Register {
        let placeholder = self.code.constant_values.intern(Head::Placeholder, &[]);
        self.constant(placeholder)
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
        let first_match = self.query.is_first_match(instance);
        self.matching(candidates.collect(), first_match, &mut |this, candidate, other_rules| {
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
                order: ArgumentOrder::new(rule),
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
            return Some(self.constant(value));
        }
        Some(scope.pattern_registers[scope.rule.pattern_of(term)?.index()])
    }

    fn constant(&mut self, value: ValueId) -> Register {
        if !self.constant_registers.contains_key(&value) {
            let register = self.registers(1);
            self.constant_registers.insert(value, register);
            self.code.constants.push((register, value));
        }
        self.constant_registers[&value]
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
            if truth == ValueId::FALSE {
                self.emit(Op::Jump(otherwise.0));
            }
            return;
        }
        match self.atom(scope, term) {
            Some(register) => self.deliver(register, target),
            None => deep(|| self.compound(scope, term, target)),
        }
    }

    fn compound(&mut self, scope: &Scope, term: TermId, target: Target) {
        let children = scope.rule.children(term);
        match scope.rule[term].kind {
            TermKind::Variable(_) | TermKind::Constructor(_) => unreachable!("these are atoms"),
            TermKind::If => {
                let (otherwise, end) = (self.label(), self.label());
                self.term(scope, children[0], Target::Test(otherwise));
                self.term(scope, children[1], target);
                self.leave(target, end);
                self.place(otherwise);
                self.term(scope, children[2], target);
                self.place(end);
            }
            TermKind::Pair => {
                let operands = self.operands(scope, children);
                let to = self.register_for(target);
                self.emit(Op::Pair { to, left: operands[0], right: operands[1] });
                self.deliver(to, target);
            }
            TermKind::Equal => {
                let operands = self.operands(scope, children);
                self.equal(operands[0], operands[1], target);
            }
            TermKind::Apply => {
                let operands = self.operands(scope, children);
                self.apply(operands[0], scope.typing.ty(children[0]), &operands[1..], target);
            }
            TermKind::Symbol(_) => self.symbol(scope, term, target),
        }
    }

    /// Calls the symbol that heads `term`, and applies its result to any arguments beyond its arity.
    fn symbol(&mut self, scope: &Scope, term: TermId, target: Target) {
        let operands = self.operands(scope, scope.rule.children(term));
        let callee = scope.typing.callee(term);
        let (own, extra) = operands.split_at(self.query.arity(callee).min(operands.len()));
        if extra.is_empty() {
            return self.call(callee, own, target, scope.is_goal && term == scope.rule.body());
        }
        let function = self.registers(1);
        self.call(callee, own, Target::Register(function), false);
        let ty = self.query.types().after(self.query[callee].ty, own.len());
        self.apply(function, ty, extra, target);
    }

    fn equal(&mut self, left: Register, right: Register, target: Target) {
        if let Target::Test(otherwise) = target {
            return self.emit(Op::Equal { left, right, otherwise: otherwise.0 });
        }
        let (otherwise, end) = (self.label(), self.label());
        let [yes, no] = [ValueId::TRUE, ValueId::FALSE].map(|truth| self.constant(truth));
        self.emit(Op::Equal { left, right, otherwise: otherwise.0 });
        self.deliver(yes, target);
        self.leave(target, end);
        self.place(otherwise);
        self.deliver(no, target);
        self.place(end);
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
        if in_place || (self.inlining.is_some() && self.query.is_local(callee)) {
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
            if target == Target::Return && self.representation.by_placeholder(ty) {
                let (placeholder, real) = (self.placeholder(), self.label());
                self.emit(Op::Equal { left: function, right: placeholder, otherwise: real.0 });
                self.emit(Op::Pair { to: rest, left: placeholder, right: argument });
                self.emit(Op::Return(rest));
                self.place(real);
            }
            self.wait(vec![function, argument], target, |site| Op::Apply(ty, site));
            self.has_branched |= !self.single_valued.application(ty);
            (function, ty) = (rest, self.query.types().after(ty, 1));
        }
    }

    fn wait(&mut self, arguments: Vec<Register>, target: Target, op: impl FnOnce(SiteId) -> Op) {
        if target == Target::Return && self.purpose.has_tail_calls() {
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
}
