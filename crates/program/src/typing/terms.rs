//! The types of one rule's terms, and the errors in them. A helper is typed where it is mentioned.

use consfree_base::deep;
use consfree_base::size::exceeds;
use consfree_base::wording::counted;
use consfree_syntax::{Code, Diagnostic, Span};
use rustc_hash::FxHashMap;

use crate::core::type_printer::TypePrinter;
use crate::typing::unify::{Reading, Structure, TypeSlot, Unifier};
use crate::wording::shown;
use crate::{
    Constructor, ConstructorId, Form, Program, Rule, SymbolId, TermId, TermKind, TypeId, Types,
    Written,
};

/// The most type nodes that inference may make for one program or query.
const MAX_TYPE_NODES: usize = 50_000_000;

pub(super) struct Inference<'a> {
    pub program: &'a Program,
    pub unifier: Unifier<'a>,
    /// The group's own symbols, which have one type within it.
    pub own: FxHashMap<SymbolId, TypeSlot>,
    /// For each helper that was met: the slots of the terms of each rule.
    pub helpers: FxHashMap<SymbolId, Vec<Vec<TypeSlot>>>,
    pub errors: &'a mut Vec<Diagnostic>,
    /// How many type nodes have been made, with those of earlier groups.
    pub nodes: usize,
}

impl<'a> Inference<'a> {
    pub fn new(
        program: &'a Program,
        types: &'a mut Types,
        errors: &'a mut Vec<Diagnostic>,
        nodes: usize,
    ) -> Self {
        let (own, helpers) = Default::default();
        Self { program, unifier: Unifier::new(types), own, helpers, errors, nodes }
    }

    pub fn spend(&mut self, nodes: usize, span: Span) -> Result<(), Diagnostic> {
        self.nodes = self.nodes.saturating_add(nodes);
        if exceeds(self.nodes, MAX_TYPE_NODES) {
            let message =
                format!("the inferred types together pass the limit of {MAX_TYPE_NODES} nodes");
            return Err(Diagnostic::error(Code::TooLarge, span, message));
        }
        Ok(())
    }

    /// The slot of each term of a rule for `name`, whose type is `own`.
    pub fn rule(
        &mut self,
        name: &str,
        own: TypeSlot,
        rule: &Rule,
    ) -> Result<Vec<TypeSlot>, Diagnostic> {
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
        slots: &mut Vec<TypeSlot>,
    ) -> Result<(), Diagnostic> {
        for term in terms {
            let before = self.unifier.slot_count();
            if let TermKind::Symbol(id) = rule[term].kind
                && let Some(form) = self.program[id].form()
            {
                slots.push(deep(|| self.helper(id, form, rule, term, slots))?);
                continue;
            }
            slots.push(self.term(rule, term, slots));
            if let Some(signature) = rule[term].signature {
                let declared = self.unifier.fresh(signature);
                self.expect(declared, slots[term.index()], rule[term].span, |wanted, found| {
                    format!("this constant has the signature {wanted}, but is used as {found}")
                });
            }
            self.spend(self.unifier.slot_count() - before, rule[term].span)?;
        }
        Ok(())
    }

    /// Types the helper `id` where `user` mentions it. The types of its arguments are known by
    /// then, so a clash is reported at the pattern that does not fit, and not at the whole form.
    fn helper(
        &mut self,
        id: SymbolId,
        form: Form,
        user: &Rule,
        mention: TermId,
        user_slots: &[TypeSlot],
    ) -> Result<TypeSlot, Diagnostic> {
        let (symbol, children) = (&self.program[id], user.children(mention));
        let known = if form == Form::Lambda { symbol.captured() } else { symbol.arity };
        let mut parameters: Vec<_> =
            children[..known].iter().map(|it| user_slots[it.index()]).collect();
        parameters.resize_with(symbol.arity, || self.unifier.unknown());
        let result = self.unifier.unknown();
        let mut rules = Vec::new();
        for rule in &symbol.rules {
            let mut slots = Vec::with_capacity(rule.term_count());
            self.terms(rule, rule.pattern_terms(), &mut slots)?;
            for (&parameter, &pattern) in parameters.iter().zip(&rule.patterns) {
                self.expect(parameter, slots[pattern.index()], rule[pattern].span, |value, own| {
                    format!("this pattern has type {own}, but what it matches has type {value}")
                });
            }
            self.terms(rule, rule.body_terms(), &mut slots)?;
            self.expect(result, slots[rule.body().index()], rule[rule.body()].span, |earlier, own| {
                format!("the alternatives before this one have type {earlier}, but it has type {own}")
            });
            rules.push(slots);
        }
        self.helpers.insert(id, rules);
        let value = self.unifier.function(&parameters[known..], result);
        let whole = self.unifier.function(&parameters[..known], value);
        self.own.insert(id, whole);
        let name = || format!("this {}", if form == Form::Lambda { "lambda" } else { "term" });
        Ok(self.apply(&name, value, user, &children[known..], user_slots))
    }

    fn term(&mut self, rule: &Rule, term: TermId, slots: &[TypeSlot]) -> TypeSlot {
        let program = self.program;
        let children = rule.children(term);
        let slot = |index: usize| slots[children[index].index()];
        let span = |index: usize| rule[children[index]].span;
        match rule[term].kind {
            TermKind::Variable(variable) => {
                let first = slots.get(rule.variables[variable.index()].term.index());
                first.copied().unwrap_or_else(|| self.unifier.unknown())
            }
            TermKind::Pair => self.unifier.slot(Structure::Product(slot(0), slot(1))),
            TermKind::Constructor(ConstructorId::CONS) => {
                let list = self.unifier.slot(Structure::List(slot(0)));
                let rest_is_written = rule[children[1]].kind == rule[term].kind;
                self.expect(list, slot(1), span(usize::from(!rest_is_written)), |wanted, found| {
                    format!("a list's items have one type, but this joins {wanted} with {found}")
                });
                list
            }
            TermKind::Constructor(id) => {
                let Constructor { name, fields, result, .. } = &program[id];
                let ty = self.unifier.types.function(fields.iter().copied(), *result);
                let function = self.unifier.fresh(ty);
                let applied = self.apply(&|| shown(name), function, rule, children, slots);
                // Missing arguments were reported already; a type error would only repeat that.
                if children.len() < fields.len() { self.unifier.unknown() } else { applied }
            }
            TermKind::Symbol(id) => {
                let own = self.own.get(&id).copied();
                let function = own.unwrap_or_else(|| self.unifier.fresh(program[id].ty));
                self.apply(&|| shown(&program[id].name), function, rule, children, slots)
            }
            TermKind::Apply => {
                let name = || match rule.variable(children[0]) {
                    Some(variable) => shown(&variable.name),
                    None => "the applied term".to_owned(),
                };
                self.apply(&name, slot(0), rule, &children[1..], slots)
            }
            TermKind::Equal => {
                self.expect(slot(0), slot(1), span(1), |left, right| {
                    format!("the left side of this comparison has type {left}, but this has type {right}")
                });
                self.unifier.slot(Structure::Known(TypeId::BOOL))
            }
            TermKind::If => {
                self.branch(rule[term].written, [0, 1, 2].map(|at| (slot(at), span(at))))
            }
        }
    }

    fn branch(&mut self, written: Written, [test, yes, no]: [(TypeSlot, Span); 3]) -> TypeSlot {
        let truth = self.unifier.slot(Structure::Known(TypeId::BOOL));
        let (what, tests) = match written {
            Written::And => ("an operand of `&&`", &[test, yes][..]),
            Written::Or => ("an operand of `||`", &[test, no][..]),
            Written::Guard => ("a guard", &[test][..]),
            _ => ("a condition", &[test][..]),
        };
        for &(slot, span) in tests {
            self.expect(truth, slot, span, |_, found| {
                format!("{what} has the built-in type `bool`, but this has type {found}")
            });
        }
        if tests.len() > 1 {
            return truth;
        }
        self.expect(yes.0, no.0, no.1, |wanted, found| match written {
            Written::Guard => {
                format!("the guard before this gives {wanted}, but this gives {found}")
            }
            _ => format!("the `then` branch has type {wanted}, but this has type {found}"),
        });
        yes.0
    }

    fn apply(
        &mut self,
        name: &dyn Fn() -> String,
        function: TypeSlot,
        rule: &Rule,
        given: &[TermId],
        slots: &[TypeSlot],
    ) -> TypeSlot {
        let mut rest = function;
        for (index, &argument) in given.iter().enumerate() {
            let span = rule[argument].span;
            let Some((from, to)) = self.unifier.split_arrow(rest) else {
                let [ty] = self.describe([function]);
                let (name, taken, given) = (name(), counted(index, "argument"), given.len());
                let message =
                    format!("{name} has type {ty} and takes {taken}, but has {given} here");
                self.errors.push(Diagnostic::error(Code::Type, span, message));
                return self.unifier.unknown();
            };
            self.expect(from, slots[argument.index()], span, |wanted, found| {
                let (name, number) = (name(), index + 1);
                format!("{name} takes {wanted} as argument {number}, but this has type {found}")
            });
            rest = to;
        }
        rest
    }

    fn expect(
        &mut self,
        wanted: TypeSlot,
        found: TypeSlot,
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

    fn describe<const N: usize>(&mut self, slots: [TypeSlot; N]) -> [String; N] {
        let mut reading = Reading::default();
        let types = slots.map(|slot| self.unifier.read(slot, &mut reading));
        let mut printer = TypePrinter::new(self.unifier.types, &self.program.sorts);
        types.map(|ty| match ty {
            Some(ty) => format!("`{}`", printer.print(ty, TypePrinter::BRIEF)),
            None => "(one that contains itself)".to_owned(),
        })
    }
}
