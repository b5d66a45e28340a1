//! One rule as text.

use consfree_base::deep;
use consfree_syntax::{MAX_NESTING, quote_name};

use super::disjoint::Refinement;
use super::writer::{CoreWriter, Support, WriteResult};
use crate::{Form, InstanceId, Rule, TermId, TermKind, Typing, VariableId};

/// Writes a rule of `copy` under `name`, with `refinements` in the place of some variables.
pub(super) fn write(
    writer: &mut CoreWriter,
    name: &str,
    copy: InstanceId,
    index: usize,
    refinements: &[(VariableId, Refinement)],
) -> WriteResult {
    let rule = &writer.program[writer.copies.symbol(copy)].rules[index];
    writer.place = rule.span;
    let variables = variable_texts(writer, rule, refinements);
    let mut printer = RulePrinter { writer, rule, copy, index, variables, nesting: 0 };
    printer.writer.write(name)?;
    printer.each(" ", &rule.patterns, Precedence::Atom)?;
    printer.term(" -> ", rule.body(), Precedence::Loose)?;
    printer.writer.write("\n")
}

fn variable_texts(
    writer: &mut CoreWriter,
    rule: &Rule,
    refinements: &[(VariableId, Refinement)],
) -> Vec<String> {
    let mut is_used = vec![false; rule.term_count()];
    is_used[rule.body().index()] = true;
    for term in rule.terms().rev() {
        if is_used[term.index()] {
            let first = rule.pattern_of(term);
            rule.children(term).iter().chain(&first).for_each(|it| is_used[it.index()] = true);
        }
    }
    let mut refinement_of = vec![&Refinement::Any; rule.variables.len()];
    refinements
        .iter()
        .for_each(|(variable, refinement)| refinement_of[variable.index()] = refinement);
    writer.names.begin_rule();
    let variables = rule.variables.iter().zip(refinement_of);
    variables
        .map(|(it, refinement)| {
            refined_text(writer, refinement, is_used[it.term.index()].then_some(&it.name))
        })
        .collect()
}

/// A variable that the right-hand side does not use has no `name`.
fn refined_text(writer: &mut CoreWriter, refinement: &Refinement, name: Option<&String>) -> String {
    match refinement {
        Refinement::Any => name.map_or_else(|| "_".to_owned(), |name| writer.names.variable(name)),
        Refinement::Built(head, parts) => {
            let parts: Vec<_> = parts.iter().map(|part| refined_text(writer, part, name)).collect();
            writer.built(*head, &parts)
        }
    }
}

/// How tightly the surroundings bind: a looser term needs brackets there.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Loose,
    Cons,
    Operand,
    Atom,
}

struct RulePrinter<'w, 'p> {
    writer: &'w mut CoreWriter<'p>,
    rule: &'p Rule,
    copy: InstanceId,
    index: usize,
    variables: Vec<String>,
    nesting: usize,
}

impl RulePrinter<'_, '_> {
    fn typing(&self) -> &Typing {
        &self.writer.copies[self.copy].typings[self.index]
    }

    fn each(&mut self, before: &str, terms: &[TermId], context: Precedence) -> WriteResult {
        terms.iter().try_for_each(|&term| self.term(before, term, context))
    }

    fn term(&mut self, before: &str, id: TermId, context: Precedence) -> WriteResult {
        self.writer.write(before)?;
        let (rule, program) = (self.rule, self.writer.program);
        let id = rule[id].reuses.unwrap_or(id);
        let children = rule.children(id);
        let head = match rule[id].kind {
            TermKind::Variable(variable) => {
                return self.writer.write(&self.variables[variable.index()]);
            }
            TermKind::CONS | TermKind::Pair => return self.chain(id, context),
            TermKind::If => return self.conditional(children, context),
            TermKind::Apply => {
                return self.bracketed(Precedence::Operand < context, |this| {
                    this.term("", children[0], Precedence::Atom)?;
                    this.each(" ", &children[1..], Precedence::Atom)
                });
            }
            TermKind::NIL => "[]".to_owned(),
            TermKind::Constructor(id) => quote_name(&program[id].name).into_owned(),
            TermKind::Equal => self.writer.support(Support::Equal(self.typing().ty(children[0]))),
            TermKind::Symbol(symbol) if program[symbol].form() == Some(Form::Guards) => {
                let call = self.writer.support(Support::NoResult) + " false";
                return self.bracketed(Precedence::Operand < context, |it| it.writer.write(&call));
            }
            TermKind::Symbol(_) => {
                let callee = self.writer.copies.standing_for(self.typing().callee(id));
                self.writer.name(callee)
            }
        };
        self.bracketed(!children.is_empty() && Precedence::Operand < context, |this| {
            this.writer.write(&head)?;
            this.each(" ", children, Precedence::Atom)
        })
    }

    fn conditional(&mut self, parts: &[TermId], context: Precedence) -> WriteResult {
        self.bracketed(Precedence::Loose < context, |this| {
            this.nested("if ", "", |this| {
                this.term("", parts[0], Precedence::Cons)?;
                this.term(" then ", parts[1], Precedence::Loose)?;
                this.term(" else ", parts[2], Precedence::Loose)
            })
        })
    }

    /// A list or a tuple. It is written flat, so its length does not count as nesting.
    fn chain(&mut self, id: TermId, context: Precedence) -> WriteResult {
        let (rule, mut items, mut last) = (self.rule, Vec::new(), id);
        while rule[last].kind == rule[id].kind {
            items.push(rule.children(last)[0]);
            let rest = rule.children(last)[1];
            last = rule[rest].reuses.unwrap_or(rest);
        }
        let is_literal = rule[id].kind == TermKind::CONS && rule[last].kind == TermKind::NIL;
        items.extend((!is_literal).then_some(last));
        let joined = |this: &mut Self, sign, context| {
            this.term("", items[0], context)?;
            this.each(sign, &items[1..], context)
        };
        if is_literal {
            self.nested("[", "]", |this| joined(this, ", ", Precedence::Loose))
        } else if rule[id].kind == TermKind::CONS {
            self.bracketed(Precedence::Cons < context, |it| joined(it, " :: ", Precedence::Operand))
        } else {
            self.nested("(", ")", |this| joined(this, ", ", Precedence::Loose))
        }
    }

    fn bracketed(
        &mut self,
        needed: bool,
        inside: impl FnOnce(&mut Self) -> WriteResult,
    ) -> WriteResult {
        if needed { self.nested("(", ")", inside) } else { inside(self) }
    }

    fn nested(
        &mut self,
        open: &str,
        close: &str,
        inside: impl FnOnce(&mut Self) -> WriteResult,
    ) -> WriteResult {
        if self.nesting == MAX_NESTING {
            let excess = format!("nest deeper than the limit of {MAX_NESTING}");
            return Err(self.writer.too_large(&excess).hint("give a part of it a rule of its own"));
        }
        self.nesting += 1;
        self.writer.write(open)?;
        deep(|| inside(self))?;
        self.nesting -= 1;
        self.writer.write(close)
    }
}
