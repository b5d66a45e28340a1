//! Syntax trees to [`Rule`]s, checking the paper's conditions on rules along the way.

use std::cell::OnceCell;

use consfree_syntax::tree::{self, Declaration, Module, Name, Tree};
use consfree_syntax::{Code, Diagnostic, Span, deep};
use rustc_hash::FxHashMap;

use crate::cons_free::check_cons_free;
use crate::program::{Global, arguments, shown};
use crate::spelling::Speller;
use crate::{ConstructorId, Program, Rule, TermId, TermKind, VariableId};

pub(crate) fn resolve_rules(module: &Module, program: &mut Program, errors: &mut Vec<Diagnostic>) {
    let mut resolver = Resolver::new(&module.tree, program, errors);
    let mut resolved = Vec::new();
    for declaration in &module.declarations {
        if let Declaration::Rule(rule) = declaration
            && let Some(symbol) = program.symbol_named(&module.tree[rule.head.name])
        {
            resolved.push((symbol, resolver.rule(&rule.patterns, rule.body, rule.span)));
        }
    }
    for (symbol, rule) in resolved {
        let symbol = &mut program.symbols[symbol.index()];
        match symbol.rules.first() {
            None => symbol.arity = rule.patterns.len(),
            Some(first) if rule.patterns.len() != symbol.arity => {
                let (name, found) = (shown(&symbol.name), arguments(rule.patterns.len()));
                let message =
                    format!("this rule gives {name} {found}, but its first has {}", symbol.arity);
                errors.push(
                    Diagnostic::error(Code::InconsistentArity, rule.span, message)
                        .related(first.span, "the first rule")
                        .hint("all rules of a symbol have the same number of patterns"),
                );
                // Its type would clash too, which is the same fault again.
                continue;
            }
            Some(_) => {}
        }
        symbol.rules.push(rule);
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Left,
    Right,
}

pub(crate) struct Resolver<'a> {
    tree: &'a Tree,
    program: &'a Program,
    errors: &'a mut Vec<Diagnostic>,
    speller: OnceCell<Speller<'a>>,
    rule: Rule,
    variables: FxHashMap<Name, VariableId>,
    side: Side,
}

impl<'a> Resolver<'a> {
    pub fn new(tree: &'a Tree, program: &'a Program, errors: &'a mut Vec<Diagnostic>) -> Self {
        let (rule, variables) = (Rule::new(Span::default()), FxHashMap::default());
        Self { tree, program, errors, speller: OnceCell::new(), rule, variables, side: Side::Left }
    }

    pub fn rule(&mut self, patterns: &[tree::TermId], body: tree::TermId, span: Span) -> Rule {
        self.variables = FxHashMap::default();
        self.side = Side::Left;
        self.rule.patterns = self.terms(patterns);
        self.side = Side::Right;
        let errors_before = self.errors.len();
        self.term(body);
        let mut rule = std::mem::replace(&mut self.rule, Rule::new(Span::default()));
        rule.span = span;
        // In a `.cf` file an unknown name is most likely a misspelt constant, and `[ture]` would
        // be blamed twice. In a rewriting system it is a variable, and both faults are real.
        if self.errors.len() == errors_before || !self.program.has_prelude() {
            check_cons_free(self.program, &mut rule, self.errors);
        }
        rule
    }

    fn terms(&mut self, terms: &[tree::TermId]) -> Vec<TermId> {
        terms.iter().map(|&term| deep(|| self.term(term))).collect()
    }

    fn term(&mut self, id: tree::TermId) -> TermId {
        let tree::Term { kind, span } = &self.tree[id];
        let span = *span;
        match kind {
            tree::TermKind::Name(_) | tree::TermKind::Apply(..) => self.application(id),
            tree::TermKind::Wildcard => {
                if self.side == Side::Right {
                    let message = "`_` stands only in patterns";
                    let error = Diagnostic::error(Code::UnboundVariable, span, message);
                    self.errors.push(error.hint("name the variable on both sides"));
                }
                self.rule.add_variable("_", span).1
            }
            tree::TermKind::List(items) => {
                let items = self.terms(items);
                let closing = Span { start: span.end - 1, ..span };
                let nil = TermKind::Constructor(ConstructorId::NIL);
                let nil = self.rule.add(nil, &[], if items.is_empty() { span } else { closing });
                self.chain(TermKind::Constructor(ConstructorId::CONS), &items, nil, span)
            }
            tree::TermKind::Cons(items, rest) => {
                let items = self.terms(items);
                let rest = deep(|| self.term(*rest));
                self.chain(TermKind::Constructor(ConstructorId::CONS), &items, rest, span)
            }
            tree::TermKind::Tuple(parts) => {
                let mut parts = self.terms(parts);
                let last = parts.pop().expect("a tuple has two parts");
                self.chain(TermKind::Pair, &parts, last, span)
            }
            tree::TermKind::If(parts) => {
                if self.side == Side::Left {
                    let error =
                        Diagnostic::error(Code::BadPattern, span, "a pattern cannot hold an `if`");
                    self.errors.push(error.hint("match on constructors, and test on the right"));
                }
                let parts = self.terms(parts);
                self.rule.add(TermKind::If, &parts, span)
            }
        }
    }

    /// Joins `items` to `last` with a binary `kind`, grouping to the right.
    fn chain(&mut self, kind: TermKind, items: &[TermId], last: TermId, whole: Span) -> TermId {
        items.iter().enumerate().rfold(last, |rest, (index, &item)| {
            let start = if index == 0 { whole.start } else { self.rule[item].span.start };
            self.rule.add(kind, &[item, rest], Span { start, ..whole })
        })
    }

    fn application(&mut self, id: tree::TermId) -> TermId {
        let span = self.tree[id].span;
        let (mut head, mut written) = (id, Vec::new());
        while let tree::TermKind::Apply(inner, arguments) = &self.tree[head].kind {
            written.extend(arguments.iter().rev());
            head = *inner;
        }
        written.reverse();

        let head_span = self.tree[head].span;
        let function = match self.tree[head].kind {
            tree::TermKind::Name(name) => match self.program.globals.get(&self.tree[name]) {
                Some(&global) => {
                    let kind = self.global(global, written.len(), head_span, span);
                    let arguments = self.terms(&written);
                    return self.rule.add(kind, &arguments, span);
                }
                None => self.variable(name, head_span),
            },
            _ => deep(|| self.term(head)),
        };
        if written.is_empty() {
            return function;
        }
        if self.side == Side::Left {
            self.applied_pattern(head, span);
        }
        let children = [vec![function], self.terms(&written)].concat();
        self.rule.add(TermKind::Apply, &children, span)
    }

    fn global(&mut self, global: Global, given: usize, head: Span, whole: Span) -> TermKind {
        match global {
            Global::Constructor(id) => {
                let constructor = &self.program[id];
                if given < constructor.fields.len() {
                    let (name, wanted) =
                        (shown(&constructor.name), arguments(constructor.fields.len()));
                    let message =
                        format!("the constructor {name} takes {wanted}, but has {given} here");
                    let hint = match self.side {
                        Side::Left if given == 0 => {
                            "put brackets around a constructor and its arguments"
                        }
                        _ => "only defined symbols and variables may be partly applied",
                    };
                    self.errors.push(
                        Diagnostic::error(Code::PartialConstructor, whole, message).hint(hint),
                    );
                }
                TermKind::Constructor(id)
            }
            Global::Symbol(id) => {
                if self.side == Side::Left {
                    let symbol = &self.program[id];
                    let message = format!(
                        "{} is a defined symbol, so it cannot stand in a pattern",
                        shown(&symbol.name)
                    );
                    self.errors.push(
                        Diagnostic::error(Code::DefinedSymbolInPattern, head, message)
                            .related(symbol.span, "defined here")
                            .hint("if you mean a variable, give it another name"),
                    );
                }
                TermKind::Symbol(id)
            }
        }
    }

    fn variable(&mut self, name: Name, span: Span) -> TermId {
        let text = &self.tree[name];
        if let Some(&variable) = self.variables.get(&name) {
            if self.side == Side::Left {
                let first = self.rule[self.rule.variables[variable.index()].term].span;
                let message =
                    format!("the variable {} occurs twice in this rule's patterns", shown(text));
                let hint = self.suggestion(text).unwrap_or_else(|| {
                    "patterns cannot test for equality: use two variables, and compare them"
                        .to_owned()
                });
                let error = Diagnostic::error(Code::NonLinearPattern, span, message);
                self.errors.push(error.related(first, "first here").hint(hint));
            }
            return self.rule.add(TermKind::Variable(variable), &[], span);
        }
        if self.side == Side::Right {
            let message = match self.rule.patterns[..] {
                [] => format!("{} is not a constructor or a defined symbol", shown(text)),
                _ => {
                    format!("{} is not defined, and no pattern of this rule binds it", shown(text))
                }
            };
            let mut error = Diagnostic::error(Code::UnboundVariable, span, message);
            error.hint = self.suggestion(text);
            self.errors.push(error);
        }
        let (variable, term) = self.rule.add_variable(text, span);
        self.variables.insert(name, variable);
        term
    }

    fn applied_pattern(&mut self, head: tree::TermId, span: Span) {
        let mut error = Diagnostic::error(
            Code::BadPattern,
            span,
            "only a constructor can be applied in a pattern",
        );
        if let tree::TermKind::Name(name) = self.tree[head].kind {
            let name = &self.tree[name];
            error.message =
                format!("{} is a variable, so it cannot be applied in a pattern", shown(name));
            error.hint = self.suggestion(name);
        }
        error
            .hint
            .get_or_insert_with(|| "if you mean a constructor, declare it with `data`".to_owned());
        self.errors.push(error);
    }

    fn suggestion(&self, name: &str) -> Option<String> {
        if !self.program.has_prelude() && !self.rule.patterns.is_empty() {
            return None;
        }
        let speller = self.speller.get_or_init(|| {
            let constructors = self.program.constructors.iter().map(|it| &it.name);
            let names = constructors.chain(self.program.symbols.iter().map(|it| &it.name));
            Speller::new(
                names.filter(|name| self.program.globals.contains_key(*name)).map(String::as_str),
            )
        });
        let bound = Speller::new(self.rule.variables.iter().take(64).map(|it| it.name.as_str()));
        let close = [speller.close_to(name), bound.close_to(name)].concat();
        match (close.first(), name) {
            (Some(close), _) => Some(format!("did you mean {}?", shown(close))),
            (None, "nil" | "Nil") if self.program.has_prelude() => {
                Some("the empty list is `[]`".to_owned())
            }
            (None, "0" | "1") if self.program.has_prelude() => {
                Some("bits are `false` and `true`".to_owned())
            }
            (None, _) => None,
        }
    }
}
