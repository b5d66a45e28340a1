//! Whether each recursion can run in little space. A *recursion* is a set of copies that mention
//! each other.
//!
//! ```text
//! f (x :: r) -> if x then f r else not (f r)        linear: one call on each path
//! f (x :: r) -> f r && f r                          two calls on one path
//! f (x :: r) -> any (\y -> f r) r                   a closure, which may be called often
//! ```
//!
//! A linear recursion needs no stack. One with two calls on a path does, but the stack is only
//! polynomially deep if the recursion shrinks, which `size_change` decides.

use consfree_base::Components;
use consfree_syntax::Span;

use super::flow::ArgumentFlow;
use super::size_change::shrinks;
use crate::measure::reach::Reach;
use crate::{InstanceId, Rule, SymbolId, TermId, Typing};

/// A mention that keeps a recursion from needing little space.
#[derive(Clone, Copy, Debug)]
pub struct Mention {
    pub caller: SymbolId,
    pub callee: SymbolId,
    pub span: Span,
    /// Whether it lacks arguments. Otherwise it is the second call on one path through its rule.
    pub is_partial: bool,
}

pub(super) struct Recursions<'a> {
    reach: Reach<'a>,
    components: Components,
}

impl<'a> Recursions<'a> {
    pub fn new(reach: Reach<'a>) -> Self {
        let mut mentions = Vec::new();
        for caller in reach.copies() {
            let callees = reach.rules(caller).flat_map(|(_, typing)| typing.callees());
            mentions.extend(callees.map(|(_, callee)| (caller.index(), callee.index())));
        }
        Self { reach, components: Components::new(reach.count(), &mentions) }
    }

    /// The first mention that makes some recursion not linear. With `may_shrink`, a recursion that
    /// shrinks is excused, provided that each mention within it has all its arguments.
    pub fn obstacle(&self, may_shrink: bool) -> Option<Mention> {
        let flow = may_shrink.then(|| ArgumentFlow::new(self.reach));
        let recursive = self.components.members.iter().filter(|it| self.components.on_cycle(it[0]));
        let obstacles = recursive.filter_map(|members| {
            let members: Vec<_> = members.iter().map(|&it| InstanceId::new(it)).collect();
            let all = members.iter().flat_map(|&caller| {
                self.reach.rules(caller).filter_map(move |it| self.in_rule(caller, it))
            });
            let first = all.min_by_key(|it| (!it.is_partial, it.span))?;
            let is_excused =
                !first.is_partial && flow.as_ref().is_some_and(|it| shrinks(it, &members));
            (!is_excused).then_some(first)
        });
        obstacles.min_by_key(|it| it.span)
    }

    fn in_one_recursion(&self, a: InstanceId, b: InstanceId) -> bool {
        self.components.same(a.index(), b.index())
    }

    /// A partial mention within the recursion; or else the second such call on some path.
    fn in_rule(
        &self,
        caller: InstanceId,
        (rule, typing): (&'a Rule, &'a Typing),
    ) -> Option<Mention> {
        // By term: the first recursive call within it.
        let mut calls: Vec<Option<TermId>> = vec![None; rule.term_count()];
        let mut second = None;
        for term in rule.body_terms() {
            let (operands, branches) = rule.operands_and_branches(term);
            let inner = |it: &TermId| calls[it.index()];
            let in_branch = branches.iter().find_map(inner);
            let mut on_path = Vec::from_iter(operands.iter().filter_map(inner).chain(in_branch));
            if rule.symbol(term).is_some() && self.in_one_recursion(caller, typing.callee(term)) {
                if operands.len() < self.reach.symbol(typing.callee(term)).arity {
                    return Some(self.mention(caller, (rule, typing), term, true));
                }
                on_path.push(term);
            }
            second = second.or(on_path.get(1).copied());
            calls[term.index()] = on_path.first().copied();
        }
        second.map(|term| self.mention(caller, (rule, typing), term, false))
    }

    /// `term` as a message names it. A `case` or a `let` is a call only in the core, so the
    /// recursive call inside it is named instead.
    fn mention(
        &self,
        caller: InstanceId,
        (mut rule, mut typing): (&'a Rule, &'a Typing),
        mut term: TermId,
        is_partial: bool,
    ) -> Mention {
        let reach = self.reach;
        while reach.symbol(typing.callee(term)).is_local() {
            let inside = reach.rules(typing.callee(term)).find_map(|(rule, typing)| {
                let call =
                    typing.callees().iter().find(|it| self.in_one_recursion(caller, it.1))?;
                Some((rule, typing, call.0))
            });
            let Some(found) = inside else { break };
            (rule, typing, term) = found;
        }
        Mention {
            caller: reach.program.owner(reach.symbol_id(caller)),
            callee: reach.symbol_id(typing.callee(term)),
            span: rule[term].span,
            is_partial,
        }
    }
}
