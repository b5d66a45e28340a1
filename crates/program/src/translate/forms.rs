//! The forms that are short for something else: operators and guards for `if`; lambdas, `case` and
//! `let` for a helper.
//!
//! ```text
//! f w -> case w of [] -> true | x :: _ -> x        f w -> f.case1 w
//!                                                  f.case1 [] -> true
//!                                                  f.case1 (x :: _) -> x
//! ```

use consfree_base::{deep, distinct};
use consfree_syntax::Span;
use consfree_syntax::tree::{self, Clause, Connective, TermKind as Syntax};

use super::drafts::Draft;
use super::resolver::Resolver;
use crate::{ConstructorId, Form, Helper, SymbolId, TermId, TermKind, Written};

impl<'a> Resolver<'a> {
    /// `a && b` is `if a then b else false`, and `a || b` is `if a then true else b`.
    pub fn logic(
        &mut self,
        connective: Connective,
        operands: &[tree::TermId],
        whole: Span,
    ) -> TermId {
        let mut operands = self.terms(operands);
        let last = operands.pop().expect("an operator has two operands");
        operands.iter().enumerate().rfold(last, |rest, (index, &test)| {
            let start = if index == 0 { whole.start } else { self.drafts.rule()[test].span.start };
            let span = Span { start, ..whole };
            let (parts, written) = match connective {
                Connective::And => {
                    ([test, rest, self.implied(ConstructorId::FALSE, span)], Written::And)
                }
                Connective::Or => {
                    ([test, self.implied(ConstructorId::TRUE, span), rest], Written::Or)
                }
            };
            self.branch(parts, written, span)
        })
    }

    pub fn equal(&mut self, sides: &[tree::TermId; 2], span: Span) -> TermId {
        let sides = self.terms(sides);
        self.drafts.rule().add(TermKind::Equal, &sides, span)
    }

    pub fn unequal(&mut self, sides: &[tree::TermId; 2], span: Span) -> TermId {
        let equal = self.equal(sides, span);
        self.drafts.rule().term_mut(equal).written = Written::Implied;
        let [no, yes] =
            [ConstructorId::FALSE, ConstructorId::TRUE].map(|it| self.implied(it, span));
        self.branch([equal, no, yes], Written::AsItIs, span)
    }

    fn branch(&mut self, parts: [TermId; 3], written: Written, span: Span) -> TermId {
        self.drafts.rule().add_as(written, TermKind::If, &parts, span)
    }

    fn implied(&mut self, truth: ConstructorId, span: Span) -> TermId {
        self.drafts.rule().add_as(Written::Implied, TermKind::Constructor(truth), &[], span)
    }

    /// Nested `if`s. The last `else` is a helper without rules, unless the last guard always holds.
    pub fn guards(&mut self, guards: &[Clause]) -> TermId {
        let (last, earlier) = guards.split_last().expect("there is a guard");
        let always_holds = self.name(last.left).is_some_and(|name| match &self.tree[name] {
            "otherwise" => self.falls_to_prelude(name),
            text => text == "true",
        });
        if always_holds && earlier.is_empty() {
            self.drafts.rule().otherwise = Some(self.tree[last.left].span);
        }
        let tested = if always_holds { earlier } else { guards };
        let parts: Vec<_> =
            tested.iter().map(|it| [it.left, it.right].map(|it| self.term(it))).collect();
        let end = if always_holds {
            self.term(last.right)
        } else {
            let helper = self.additions.helper(self.program, self.owner, Form::Guards, last.span);
            self.drafts.rule().add_as(Written::Implied, TermKind::Symbol(helper), &[], last.span)
        };
        tested.iter().zip(parts).rfold(end, |rest, (guard, [test, value])| {
            self.branch([test, value, rest], Written::Guard, guard.span.to(last.span))
        })
    }

    pub fn lambda(&mut self, patterns: &[tree::TermId], body: tree::TermId, span: Span) -> TermId {
        let helper = self.additions.helper(self.program, self.owner, Form::Lambda, span);
        self.drafts.open(span);
        self.patterns(patterns);
        self.term(body);
        let draft = self.drafts.close();
        self.call_helper(helper, &[draft], &[], span)
    }

    pub fn case(&mut self, subject: tree::TermId, alternatives: &[Clause], span: Span) -> TermId {
        let width = self.spread_width(subject, alternatives.iter().map(|it| it.left));
        let subjects = self.terms(&self.spread(subject, width));
        let helper = self.additions.helper(self.program, self.owner, Form::Case, span);
        let mut drafts = Vec::new();
        for alternative in alternatives {
            self.drafts.open(alternative.span);
            self.patterns(&self.spread(alternative.left, width));
            self.term(alternative.right);
            drafts.push(self.drafts.close());
        }
        self.call_helper(helper, &drafts, &subjects, span)
    }

    /// The first binding is a helper of one rule, whose right-hand side has the others.
    pub fn bindings(&mut self, bindings: &'a [Clause], body: tree::TermId, whole: Span) -> TermId {
        let Some((binding, rest)) = bindings.split_first() else { return self.term(body) };
        self.later_bindings.push(bindings);
        let (subjects, patterns) = match self.function_binding(binding) {
            Some((name, parameters)) => {
                (vec![self.lambda(&parameters, binding.right, binding.span)], vec![name])
            }
            None => {
                let width = self.spread_width(binding.right, [binding.left].into_iter());
                (self.terms(&self.spread(binding.right, width)), self.spread(binding.left, width))
            }
        };
        self.later_bindings.pop();
        let helper = self.additions.helper(self.program, self.owner, Form::Let, binding.span);
        self.drafts.open(binding.span);
        self.patterns(&patterns);
        deep(|| self.bindings(rest, body, whole));
        let draft = self.drafts.close();
        self.call_helper(helper, &[draft], &subjects, whole)
    }

    /// The name and the parameters of `f x y = t`.
    fn function_binding(&self, binding: &Clause) -> Option<(tree::TermId, Vec<tree::TermId>)> {
        let (head, parameters) = self.tree.spine(binding.left);
        let name = self.name(head)?;
        let is_constructor = self.program.constructor_in(self.file, &self.tree[name]).is_some();
        (!parameters.is_empty() && !is_constructor).then_some((head, parameters))
    }

    /// How many arguments stand for `subject`. In `case (a, b) of (x, y) -> …` every pattern takes
    /// the tuple apart, so it is never built, and the helper takes `a` and `b`.
    fn spread_width(
        &self,
        subject: tree::TermId,
        mut patterns: impl Iterator<Item = tree::TermId>,
    ) -> usize {
        let Syntax::Tuple(parts) = &self.tree[subject].kind else { return 1 };
        let fits = |pattern: tree::TermId| {
            let kind = &self.tree[pattern].kind;
            matches!(kind, Syntax::Wildcard)
                || matches!(kind, Syntax::Tuple(own) if own.len() == parts.len())
        };
        if patterns.all(fits) { parts.len() } else { 1 }
    }

    fn spread(&self, term: tree::TermId, width: usize) -> Vec<tree::TermId> {
        let Syntax::Tuple(parts) = &self.tree[term].kind else { return vec![term; width] };
        if width > 1 { parts.clone() } else { vec![term] }
    }

    /// Gives `helper` its rules, and applies it to what they capture and to `subjects`.
    fn call_helper(
        &mut self,
        helper: SymbolId,
        drafts: &[Draft],
        subjects: &[TermId],
        span: Span,
    ) -> TermId {
        let captures = distinct(drafts.iter().flat_map(Draft::captures).collect());
        // Each helper between a pattern and this one will take the variable, and pass it on.
        let further_out: usize = captures.iter().map(|&it| 2 * self.drafts.distance(it)).sum();
        if !self.may_copy(captures.len() * (drafts.len() + 1), span)
            || !self.may_copy_later(further_out, span)
        {
            return self.faulty(span);
        }
        let symbol = self.additions.symbol(self.program, helper);
        symbol.rules = drafts.iter().map(|draft| self.drafts.lift(draft, &captures)).collect();
        symbol.arity = symbol.rules[0].patterns.len();
        symbol.helper = symbol.helper.map(|it| Helper { captured: captures.len(), ..it });
        let capture = |place| self.mention(place, self.drafts.name_of(place).1);
        let mut arguments: Vec<_> = captures.into_iter().map(capture).collect();
        arguments.extend(subjects);
        self.drafts.rule().add(TermKind::Symbol(helper), &arguments, span)
    }
}
