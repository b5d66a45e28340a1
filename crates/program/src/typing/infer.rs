//! Type inference, one group of mutually recursive symbols at a time.

use consfree_syntax::{Code, Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::program::{arguments, shown};
use crate::types::TypePrinter;
use crate::unify::{Reading, Shape, Slot, Unifier};
use crate::{
    Components, ConstructorId, Program, Rule, SymbolId, TermId, TermKind, Type, TypeId, Types,
};

/// The most type nodes that inference may make for one program or query.
const MAX_TYPE_NODES: usize = 50_000_000;

/// Gives every symbol and term its type. Returns the symbols, each after those that it uses.
pub(crate) fn infer_program(program: &mut Program, errors: &mut Vec<Diagnostic>) -> Vec<SymbolId> {
    let mut types = std::mem::replace(&mut program.types, Types::new());
    let groups = recursive_groups(program, &types);
    let mut nodes_left = MAX_TYPE_NODES;
    for group in &groups {
        match Inference::new(program, &mut types, errors, nodes_left).group(group) {
            Ok(inferred) => {
                nodes_left = inferred.nodes_left;
                for (&id, (ty, rule_types)) in group.iter().zip(inferred.symbols) {
                    let symbol = &mut program.symbols[id.index()];
                    symbol.ty = ty;
                    symbol
                        .rules
                        .iter_mut()
                        .zip(rule_types)
                        .for_each(|(rule, types)| rule.types = types);
                }
            }
            Err(error) => {
                let past_limit = error.code == Code::TooLarge;
                errors.push(error);
                if past_limit {
                    break;
                }
            }
        }
    }
    program.types = types;
    groups.concat()
}

/// Types a rule that belongs to no symbol. Each pattern has the type in `parameters`, if any.
pub(crate) fn infer_goal(
    program: &Program,
    types: &mut Types,
    goal: &mut Rule,
    parameters: &[TypeId],
) -> Result<(), Vec<Diagnostic>> {
    let mut errors = Vec::new();
    let mut inference = Inference::new(program, types, &mut errors, MAX_TYPE_NODES);
    let result = inference.unifier.slot(Shape::Unknown);
    let own = parameters.iter().rfold(result, |to, &from| {
        let from = inference.unifier.slot(Shape::Known(from));
        inference.unifier.slot(Shape::Arrow(from, to))
    });
    let typed = inference.rule("the query", own, goal);
    match typed.and_then(|slots| inference.read_rule(goal, &slots, &mut Reading::default())) {
        Ok(types) => goal.types = types,
        Err(error) => errors.push(error),
    }
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

fn recursive_groups(program: &Program, types: &Types) -> Vec<Vec<SymbolId>> {
    // A symbol whose type is given in full needs no inference before its users.
    let is_given =
        |id: SymbolId| program[id].signature.is_some() && !types.is_polymorphic(program[id].ty);
    let mut uses = Vec::new();
    for (user, symbol) in program.symbols() {
        let used =
            symbol.rules.iter().flat_map(Rule::mentions).filter(|&(_, used)| !is_given(used));
        uses.extend(used.map(|(_, used)| (user.index(), used.index())));
    }
    let groups = Components::new(program.symbols.len(), &uses).members.into_iter();
    groups.map(|group| group.into_iter().map(SymbolId::new).collect()).collect()
}

struct Inferred {
    /// For each symbol of the group: its type, and the types of the terms of each rule.
    symbols: Vec<(TypeId, Vec<Vec<TypeId>>)>,
    nodes_left: usize,
}

struct Inference<'a> {
    program: &'a Program,
    unifier: Unifier<'a>,
    /// The group's own symbols, which have one type within it.
    own: FxHashMap<SymbolId, Slot>,
    errors: &'a mut Vec<Diagnostic>,
    nodes_left: usize,
}

impl<'a> Inference<'a> {
    fn new(
        program: &'a Program,
        types: &'a mut Types,
        errors: &'a mut Vec<Diagnostic>,
        nodes_left: usize,
    ) -> Self {
        Self {
            program,
            unifier: Unifier::new(types),
            own: FxHashMap::default(),
            errors,
            nodes_left,
        }
    }

    fn group(mut self, group: &[SymbolId]) -> Result<Inferred, Diagnostic> {
        let program = self.program;
        let mut signature_parts = Vec::new();
        for &id in group {
            let mut parts = FxHashMap::default();
            self.own.insert(id, self.unifier.instantiate(program[id].ty, &mut parts));
            signature_parts.push(parts);
        }
        let mut slots = Vec::new();
        for &id in group {
            let (name, own) = (shown(&program[id].name), self.own[&id]);
            let rules = program[id].rules.iter().map(|rule| self.rule(&name, own, rule));
            slots.push(rules.collect::<Result<Vec<_>, _>>()?);
        }

        let mut reading = Reading::default();
        let mut symbols = Vec::new();
        for ((&id, slots), parts) in group.iter().zip(slots).zip(signature_parts) {
            let symbol = &program[id];
            let rules = symbol.rules.iter().zip(slots);
            let rules = rules.map(|(rule, slots)| self.read_rule(rule, &slots, &mut reading));
            let rules = rules.collect::<Result<_, _>>()?;
            let ty = self.read(self.own[&id], symbol.span, &mut reading)?;
            self.spend(self.unifier.types.size(ty), symbol.span)?;
            if let Some(signature) = symbol.signature
                && !self.parameters_stay_free(&parts, &mut reading)
            {
                let (name, ty) = (shown(&symbol.name), program.brief_type(self.unifier.types, ty));
                let message =
                    format!("this signature is too general: the rules give {name} the type `{ty}`");
                self.errors.push(Diagnostic::error(Code::Type, signature, message));
            }
            symbols.push((ty, rules));
        }
        Ok(Inferred { symbols, nodes_left: self.nodes_left })
    }

    /// Whether the parameters among a signature's `parts` are still unknown and distinct.
    fn parameters_stay_free(
        &mut self,
        parts: &FxHashMap<TypeId, Slot>,
        reading: &mut Reading,
    ) -> bool {
        let mut seen = FxHashSet::default();
        parts.iter().all(|(&part, &slot)| {
            let is_parameter = |types: &Types, ty| matches!(types[ty], Type::Parameter(_));
            !is_parameter(self.unifier.types, part)
                || (self.unifier.read(slot, reading))
                    .is_some_and(|ty| is_parameter(self.unifier.types, ty) && seen.insert(ty))
        })
    }

    fn spend(&mut self, nodes: usize, span: Span) -> Result<(), Diagnostic> {
        self.nodes_left = self.nodes_left.checked_sub(nodes).ok_or_else(|| {
            let message =
                format!("the inferred types together pass the limit of {MAX_TYPE_NODES} nodes");
            Diagnostic::error(Code::TooLarge, span, message)
        })?;
        Ok(())
    }

    fn read(
        &mut self,
        slot: Slot,
        span: Span,
        reading: &mut Reading,
    ) -> Result<TypeId, Diagnostic> {
        let ty = self.unifier.read(slot, reading).ok_or_else(|| {
            Diagnostic::error(Code::Type, span, "this would need a type that contains itself")
                .hint("look for swapped arguments; a symbol has one type within its own recursion")
        })?;
        self.unifier.types.check_size(ty, span)?;
        Ok(ty)
    }

    fn read_rule(
        &mut self,
        rule: &Rule,
        slots: &[Slot],
        reading: &mut Reading,
    ) -> Result<Vec<TypeId>, Diagnostic> {
        rule.terms().map(|term| self.read(slots[term.index()], rule[term].span, reading)).collect()
    }

    /// The slot of each term of a rule for `name`, whose type is `own`.
    fn rule(&mut self, name: &str, own: Slot, rule: &Rule) -> Result<Vec<Slot>, Diagnostic> {
        let mut slots = Vec::with_capacity(rule.term_count());
        self.terms(rule, rule.pattern_terms(), &mut slots)?;
        let result = self.apply(&|| name.to_owned(), own, rule, &rule.patterns, &slots);
        self.terms(rule, rule.body_terms(), &mut slots)?;
        let body = rule.body();
        self.expect(result, slots[body.index()], rule[body].span, |wanted, found| {
            format!("{name} returns {wanted}, but this has type {found}")
        });
        Ok(slots)
    }

    fn terms(
        &mut self,
        rule: &Rule,
        terms: impl Iterator<Item = TermId>,
        slots: &mut Vec<Slot>,
    ) -> Result<(), Diagnostic> {
        for term in terms {
            let before = self.unifier.slot_count();
            slots.push(self.term(rule, term, slots));
            self.spend(self.unifier.slot_count() - before, rule[term].span)?;
        }
        Ok(())
    }

    fn term(&mut self, rule: &Rule, term: TermId, slots: &[Slot]) -> Slot {
        let program = self.program;
        let children = rule.children(term);
        let slot = |index: usize| slots[children[index].index()];
        let span = |index: usize| rule[children[index]].span;
        match rule[term].kind {
            TermKind::Variable(variable) => {
                let first = slots.get(rule.variables[variable.index()].term.index());
                first.copied().unwrap_or_else(|| self.unifier.slot(Shape::Unknown))
            }
            TermKind::Pair => self.unifier.slot(Shape::Product(slot(0), slot(1))),
            TermKind::Constructor(ConstructorId::CONS) => {
                let list = self.unifier.slot(Shape::List(slot(0)));
                let rest_is_written = rule[children[1]].kind == rule[term].kind;
                self.expect(list, slot(1), span(usize::from(!rest_is_written)), |wanted, found| {
                    format!("a list's items have one type, but this joins {wanted} with {found}")
                });
                list
            }
            TermKind::Constructor(id) => {
                let constructor = &program[id];
                let ty = self
                    .unifier
                    .types
                    .function(constructor.fields.iter().copied(), constructor.result);
                let function = self.unifier.instantiate(ty, &mut FxHashMap::default());
                let applied =
                    self.apply(&|| shown(&constructor.name), function, rule, children, slots);
                // Missing arguments were reported already; a type error would only repeat that.
                if children.len() < constructor.fields.len() {
                    self.unifier.slot(Shape::Unknown)
                } else {
                    applied
                }
            }
            TermKind::Symbol(id) => {
                let function = match self.own.get(&id) {
                    Some(&own) => own,
                    None => self.unifier.instantiate(program[id].ty, &mut FxHashMap::default()),
                };
                self.apply(&|| shown(&program[id].name), function, rule, children, slots)
            }
            TermKind::Apply => {
                let name = || match rule[children[0]].kind {
                    TermKind::Variable(variable) => shown(&rule.variables[variable.index()].name),
                    _ => "the applied term".to_owned(),
                };
                self.apply(&name, slot(0), rule, &children[1..], slots)
            }
            TermKind::If => {
                let truth = self.unifier.slot(Shape::Known(TypeId::BOOL));
                self.expect(truth, slot(0), span(0), |_, found| {
                    format!("a condition has the built-in type `bool`, but this has type {found}")
                });
                self.expect(slot(1), slot(2), span(2), |wanted, found| {
                    format!("the `then` branch has type {wanted}, but this has type {found}")
                });
                slot(1)
            }
        }
    }

    fn apply(
        &mut self,
        name: &dyn Fn() -> String,
        function: Slot,
        rule: &Rule,
        given: &[TermId],
        slots: &[Slot],
    ) -> Slot {
        let mut rest = function;
        for (index, &argument) in given.iter().enumerate() {
            let span = rule[argument].span;
            let Some((from, to)) = self.unifier.split_arrow(rest) else {
                let [ty] = self.describe([function]);
                let (name, taken, given) = (name(), arguments(index), given.len());
                let message =
                    format!("{name} has type {ty} and takes {taken}, but has {given} here");
                self.errors.push(Diagnostic::error(Code::Type, span, message));
                return self.unifier.slot(Shape::Unknown);
            };
            self.expect(from, slots[argument.index()], span, |wanted, found| {
                format!(
                    "{} takes {wanted} as argument {}, but this has type {found}",
                    name(),
                    index + 1
                )
            });
            rest = to;
        }
        rest
    }

    fn expect(
        &mut self,
        wanted: Slot,
        found: Slot,
        span: Span,
        message: impl FnOnce(&str, &str) -> String,
    ) {
        if !self.unifier.unify(wanted, found) {
            let [wanted, found] = self.describe([wanted, found]);
            let mut error = Diagnostic::error(Code::Type, span, message(&wanted, &found));
            if found.ends_with(&format!("=> {}", &wanted[1..])) {
                error = error.hint("it is still waiting for an argument");
            }
            self.errors.push(error);
        }
    }

    fn describe<const N: usize>(&mut self, slots: [Slot; N]) -> [String; N] {
        let mut reading = Reading::default();
        let types = slots.map(|slot| self.unifier.read(slot, &mut reading));
        let mut printer = TypePrinter::new(self.unifier.types, &self.program.sorts);
        types.map(|ty| match ty {
            Some(ty) => format!("`{}`", printer.print(ty, TypePrinter::BRIEF)),
            None => "(one that contains itself)".to_owned(),
        })
    }
}
