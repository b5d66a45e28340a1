//! Which function types are continuations: their values are only ever applied last.
//!
//! Here the closures nest as deep as the word is long, so by name they are too many:
//!
//! ```text
//! even [] k        -> k true
//! even (_ :: xs) k -> even xs (negate k)
//! negate k b       -> k (not b)
//! ```
//!
//! But `even xs k` does the same for every `k`, until it applies `k` as its last act. So that part
//! is evaluated once, with a *placeholder* `?` for `k`. Applying `?` to `a` gives the result
//! `(?, a)`: "now apply your continuation to `a`". Each caller then does so with its own `k`. No
//! closure holds more than `?`, as in `negate ?`, so they are few.
//!
//! This module only checks that a program allows that. `emit` writes the steps for it.

use consfree_base::spread;
use consfree_program::{InstanceId, Query, Rule, TermId, TermKind, Type, TypeId, Typing};
use rustc_hash::FxHashSet;

use super::mentions::{last_closures, what_holds_what};

/// Whether the types that `is_continuation` marks are all used as continuations.
pub(super) fn are_continuations(query: &Query, is_continuation: &[bool]) -> bool {
    let (edges, nodes) = what_holds_what(query);
    let mut holders = vec![Vec::new(); nodes];
    edges.into_iter().for_each(|(holder, held)| holders[held].push(holder));
    let mut holds = is_continuation.to_vec();
    holds.resize(nodes, false);
    let completed = last_closures(query).map(|(_, ty)| ty).collect();
    let check = TailUse { query, is_continuation, holds: spread(holds, &holders), completed };

    let types = query.types();
    let takes_and_gives_data =
        |ty| types.order(ty) == 1 && types.is_unary(ty) && matches!(types[ty], Type::Arrow(..));
    let marked = (0..types.count()).filter(|&ty| is_continuation[ty]);
    marked.map(TypeId::new).all(takes_and_gives_data)
        && query.instances().all(|it| check.is_kept_by(it))
}

/// The rule that a continuation is only ever applied last.
struct TailUse<'q> {
    query: &'q Query<'q>,
    /// By type: whether it is to be a continuation, and whether its values can hold one.
    is_continuation: &'q [bool],
    holds: Vec<bool>,
    /// The types at which one more argument can complete a call.
    completed: FxHashSet<TypeId>,
}

impl TailUse<'_> {
    /// A symbol gives no continuation. If it takes one, it takes it bare, takes no other, and gives
    /// data. A `case` or a `let` is part of a rule, and may take several things that hold that rule's.
    fn is_kept_by(&self, instance: InstanceId) -> bool {
        let (query, types) = (self.query, self.query.types());
        let (ty, arity) = (query[instance].ty, query.arity(instance));
        let parameters = types.arrows(ty).take(arity).map(|(from, _)| from);
        let holding: Vec<_> = parameters.filter(|it| self.holds[it.index()]).collect();
        let result = types.after(ty, arity);
        let is_local = query.is_local(instance);
        match holding[..] {
            [] => !self.holds[result.index()],
            [only] if !is_local && !self.is_continuation[only.index()] => false,
            [_, _, ..] if !is_local => false,
            _ => {
                types.order(result) == 0
                    && query.rules(instance).all(|(rule, typing)| self.is_kept_in(rule, typing))
            }
        }
    }

    /// Whatever has the rule's continuation in it is only put into closures, or used by a tail call.
    fn is_kept_in(&self, rule: &Rule, typing: &Typing) -> bool {
        let mut has_it = vec![false; rule.term_count()];
        for term in rule.body_terms() {
            let is_holder = matches!(rule[term].kind, TermKind::Variable(_))
                && self.holds[typing.ty(term).index()];
            has_it[term.index()] =
                is_holder || rule.children(term).iter().any(|it| has_it[it.index()]);
        }
        let mut pending = vec![(rule.body(), true)];
        while let Some((term, is_tail)) = pending.pop() {
            let children = rule.children(term);
            let Some(first) = children.iter().position(|it| has_it[it.index()]) else { continue };
            let is_if = rule[term].kind == TermKind::If;
            let is_kept = if is_if {
                first > 0
            } else {
                let first_use = self.calls(rule, typing, term).find(|&at| at >= first);
                first_use.is_none_or(|at| is_tail && at + 1 == children.len())
            };
            if !is_kept {
                return false;
            }
            pending.extend(children.iter().map(|&it| (it, is_tail && is_if)));
        }
        true
    }

    /// The children of `term` that may complete a call, from left to right.
    fn calls(&self, rule: &Rule, typing: &Typing, term: TermId) -> impl Iterator<Item = usize> {
        let (types, children) = (self.query.types(), rule.children(term));
        let (own, skipped, function) = match rule[term].kind {
            TermKind::Symbol(_) => {
                let (callee, arity) = (typing.callee(term), self.query.arity(typing.callee(term)));
                let own = arity.checked_sub(1).filter(|&at| at < children.len());
                (own, arity, types.after(self.query[callee].ty, arity))
            }
            TermKind::Apply => (None, 1, typing.ty(children[0])),
            TermKind::Variable(_)
            | TermKind::Constructor(_)
            | TermKind::Pair
            | TermKind::If
            | TermKind::Equal => (None, children.len(), typing.ty(term)),
        };
        let functions = [function].into_iter().chain(types.arrows(function).map(|(_, rest)| rest));
        let applied = (skipped..children.len()).zip(functions);
        let completes =
            |ty: TypeId| self.is_continuation[ty.index()] || self.completed.contains(&ty);
        own.into_iter().chain(applied.filter(move |&(_, ty)| completes(ty)).map(|(at, _)| at))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::query;

    #[test]
    fn a_continuation_is_applied_last_and_only_once() {
        for (body, expected) in [
            ("k true", true),
            ("if not true then k true else negate k false", true),
            ("not (k true)", false),
            ("k (k true)", false),
            ("if k true then false else true", false),
            ("id k true", false),
            ("both k k\nboth j k -> if true then j true else k true", false),
        ] {
            let rest = "start xs -> even xs not\nnegate k b -> k (not b)\n\
                        even (_ :: xs) k -> even xs (negate k)";
            let query = query(&format!("{rest}\neven [] k -> {body}"));
            let is_marked = |ty| query.type_text(TypeId::new(ty)) == "bool => bool";
            let marked = Vec::from_iter((0..query.types().count()).map(is_marked));
            assert_eq!(are_continuations(&query, &marked), expected, "{body}");
        }
    }
}
