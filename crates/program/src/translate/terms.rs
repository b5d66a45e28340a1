//! Terms and patterns: names, applications, lists, strings and tuples.

use consfree_base::deep;
use consfree_syntax::Span;
use consfree_syntax::tree::{self, Ident, Name, TermKind as Syntax};

use super::drafts::PatternRef;
use super::resolver::{Resolver, RuleSide};
use crate::core::program::Global;
use crate::{ConstructorId, TermId, TermKind};

impl Resolver<'_> {
    /// Gives the innermost draft its patterns. Its right-hand side comes next.
    pub fn patterns(&mut self, patterns: &[tree::TermId]) {
        self.side = RuleSide::Left;
        self.drafts.rule().patterns = self.terms(patterns);
        self.side = RuleSide::Right;
    }

    pub fn terms(&mut self, terms: &[tree::TermId]) -> Vec<TermId> {
        terms.iter().map(|&term| self.term(term)).collect()
    }

    pub fn term(&mut self, id: tree::TermId) -> TermId {
        deep(|| self.term_at_this_depth(id))
    }

    fn term_at_this_depth(&mut self, id: tree::TermId) -> TermId {
        let tree::Term { kind, span } = &self.tree[id];
        let span = *span;
        self.complain_if_misplaced(kind, span);
        match kind {
            Syntax::Name(_) | Syntax::Apply(..) => self.application(id),
            Syntax::Wildcard => self.drafts.rule().add_variable("_", span).1,
            Syntax::List(items) => {
                let items = self.terms(items);
                self.list(&items, span)
            }
            Syntax::String(text) => self.string(*text, span),
            Syntax::Cons(items, rest) => {
                let (items, rest) = (self.terms(items), self.term(*rest));
                self.chain(TermKind::CONS, &items, rest, span)
            }
            Syntax::Tuple(parts) => {
                let mut parts = self.terms(parts);
                let last = parts.pop().expect("a tuple has two parts");
                self.chain(TermKind::Pair, &parts, last, span)
            }
            Syntax::If(parts) => {
                let parts = self.terms(parts);
                self.drafts.rule().add(TermKind::If, &parts, span)
            }
            Syntax::As(name, pattern) if self.side == RuleSide::Left => {
                self.as_pattern(*name, *pattern)
            }
            Syntax::As(..) => self.faulty(span),
            // Its variables are still bound, so that the fault is reported once.
            Syntax::Equal(parts) | Syntax::Unequal(parts) if self.side == RuleSide::Left => {
                self.terms(parts);
                self.faulty(span)
            }
            _ if self.side == RuleSide::Left => self.faulty(span),
            Syntax::Logic(connective, operands) => self.logic(*connective, operands, span),
            Syntax::Equal(sides) => self.equal(sides, span),
            Syntax::Unequal(sides) => self.unequal(sides, span),
            Syntax::Lambda(patterns, body) => self.lambda(patterns, *body, span),
            Syntax::Let(bindings, body) | Syntax::Where(bindings, body) => {
                self.bindings(bindings, *body, span)
            }
            Syntax::Case(subject, alternatives) => self.case(*subject, alternatives, span),
            Syntax::Guards(guards) => self.guards(guards),
        }
    }

    fn list(&mut self, items: &[TermId], span: Span) -> TermId {
        let closing = Span { start: span.end - 1, ..span };
        let nil = self.drafts.rule().add(
            TermKind::NIL,
            &[],
            if items.is_empty() { span } else { closing },
        );
        self.chain(TermKind::CONS, items, nil, span)
    }

    fn string(&mut self, text: Name, whole: Span) -> TermId {
        let (mut items, mut start) = (Vec::new(), whole.start + 1);
        let mut is_faulty = false;
        for letter in self.tree[text].chars() {
            let width = letter.len_utf8() as u32 + u32::from(matches!(letter, '"' | '\\'));
            let span = Span { start, end: start + width, ..whole };
            start = span.end;
            let named = self.program.constructor_in(self.file, letter.encode_utf8(&mut [0; 4]));
            let constructor = match (named, letter) {
                (Some(id), _) if self.program[id].fields.is_empty() => id,
                (None, '0') => ConstructorId::FALSE,
                (None, '1') => ConstructorId::TRUE,
                _ => {
                    is_faulty |= self.is_unread(letter.encode_utf8(&mut [0; 4]));
                    if !std::mem::replace(&mut is_faulty, true) {
                        self.complain_of_letter(letter, named, span);
                    }
                    items.push(self.faulty(span));
                    continue;
                }
            };
            items.push(self.drafts.rule().add(TermKind::Constructor(constructor), &[], span));
        }
        self.list(&items, whole)
    }

    /// Joins `items` to `last` with a binary `kind`, grouping to the right.
    fn chain(&mut self, kind: TermKind, items: &[TermId], last: TermId, whole: Span) -> TermId {
        items.iter().enumerate().rfold(last, |rest, (index, &item)| {
            let start = if index == 0 { whole.start } else { self.drafts.rule()[item].span.start };
            self.drafts.add(kind, &[item, rest], Span { start, ..whole })
        })
    }

    fn application(&mut self, id: tree::TermId) -> TermId {
        let span = self.tree[id].span;
        let (head, written) = self.tree.spine(id);
        let head_span = self.tree[head].span;
        let function = match self.name(head) {
            Some(name) if self.is_unread(&self.tree[name]) => {
                self.terms(&written);
                return self.faulty(span);
            }
            Some(name) => match self.global(name) {
                Some(Global::Constructor(id)) => {
                    self.complain_if_partial(id, written.len(), span);
                    let arguments = self.terms(&written);
                    return self.drafts.add(TermKind::Constructor(id), &arguments, span);
                }
                Some(Global::Symbol(id)) => {
                    if self.side == RuleSide::Left {
                        self.complain_of_symbol_in_pattern(id, head_span);
                    }
                    let arguments = self.terms(&written);
                    return self.drafts.rule().add(TermKind::Symbol(id), &arguments, span);
                }
                Some(Global::Constant(index)) => self.constant(index, head_span),
                None => self.variable(Ident { name, span: head_span }),
            },
            None => self.term(head),
        };
        if written.is_empty() {
            return function;
        }
        if self.side == RuleSide::Left {
            self.complain_of_applied_pattern(head, span);
        }
        // In `(\x -> …) a` the head has become a call of a helper, and `a` joins that call's
        // arguments. The call is the rule's last term, so it can be taken off and added again.
        let rule = self.drafts.rule();
        let (mut kind, mut children) = (TermKind::Apply, vec![function]);
        if rule.symbol(function).is_some() {
            (kind, children) = (rule[function].kind, rule.children(function).to_vec());
            rule.truncate(function);
        }
        children.extend(self.terms(&written));
        self.drafts.rule().add(kind, &children, span)
    }

    /// The name that a term is, if it is one.
    pub fn name(&self, term: tree::TermId) -> Option<Name> {
        let Syntax::Name(name) = self.tree[term].kind else { return None };
        Some(name)
    }

    /// What a name stands for here, unless it is a variable.
    fn global(&mut self, name: Name) -> Option<Global> {
        let text = &self.tree[name];
        if self.falls_to_prelude(name) {
            return self.additions.prelude_symbol(self.program, text).map(Global::Symbol);
        }
        self.program.global_in(self.file, text)
    }

    /// Whether the name is looked up in the prelude.
    pub fn falls_to_prelude(&self, name: Name) -> bool {
        self.side == RuleSide::Right
            && self.program.has_built_ins()
            && self.drafts.look_up(name).is_none()
            && self.program.global_in(self.file, &self.tree[name]).is_none()
    }

    fn variable(&mut self, Ident { name, span }: Ident) -> TermId {
        match (self.side, self.drafts.look_up(name)) {
            (RuleSide::Right, Some(place)) => return self.mention(place, span),
            (RuleSide::Left, Some(place)) if self.drafts.is_innermost(place) => {
                self.complain_of_repeat(name, place, span);
                return self.mention(place, span);
            }
            (RuleSide::Right, None) => self.complain_of_unbound(name, span),
            (RuleSide::Left, _) => {}
        }
        let (_, term) = self.drafts.rule().add_variable(&self.tree[name], span);
        self.drafts.bind(name, term);
        term
    }

    pub fn mention(&mut self, place: PatternRef, span: Span) -> TermId {
        if !self.may_copy(0, span) {
            return self.faulty(span);
        }
        let before = self.drafts.rule().term_count();
        let term = self.drafts.mention(place, span);
        self.may_copy(term.index() - before, span);
        term
    }

    fn as_pattern(&mut self, Ident { name, span }: Ident, pattern: tree::TermId) -> TermId {
        let (whole, text) = (self.term(pattern), &self.tree[name]);
        match (self.program.global_in(self.file, text), self.drafts.look_up(name)) {
            (Some(Global::Symbol(id)), _) => self.complain_of_symbol_in_pattern(id, span),
            (Some(_), _) => self.complain_of_as_name(text, span),
            (None, Some(place)) if self.drafts.is_innermost(place) => {
                self.complain_of_repeat(name, place, span);
            }
            (None, _) => self.drafts.bind_whole(name, text, span, whole),
        }
        whole
    }
}
