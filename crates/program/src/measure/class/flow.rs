//! Where each part of a call's arguments comes from.
//!
//! The *parts* of some arguments are their components through pairs, numbered from the left.
//!
//! ```text
//! f (a, b) (_ :: r) -> g r b (h a)        a is part 0, b is part 1, and the list is part 2
//! ```
//!
//! Here `g` gets something inside part 2, then all of part 1, and then a value of unknown origin.

use consfree_base::deep;

use crate::measure::reach::Reach;
use crate::{InstanceId, Rule, TermId, TermKind, Type, TypeId, Types, Typing};

/// Only this many parts of a call are followed. Of the others nothing is known, which is safe.
const MAX_PARTS: usize = 256;

/// A part of the caller's arguments, or something inside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Origin {
    pub part: usize,
    /// Whether it is known to lie strictly inside that part.
    pub is_inside: bool,
    /// Whether it may be the part itself or something inside it, by the branch that an `if` takes.
    pub is_either: bool,
}

impl Origin {
    const FIRST: Self = Self { part: 0, is_inside: false, is_either: false };

    /// The origin of what lies `parts` further on in a tuple. All that is inside a part has one origin.
    fn advanced(self, parts: usize) -> Self {
        if self.is_inside { self } else { Self { part: self.part.saturating_add(parts), ..self } }
    }

    pub fn is_whole(self) -> bool {
        !self.is_inside && !self.is_either
    }
}

/// For each part of the callee's arguments: its origin, if that is known.
pub(super) type Origins = Vec<Option<Origin>>;

pub(super) struct ArgumentFlow<'a> {
    reach: Reach<'a>,
    /// By type: how many parts it has.
    widths: Vec<usize>,
}

impl<'a> ArgumentFlow<'a> {
    pub fn new(reach: Reach<'a>) -> Self {
        Self { reach, widths: count_parts(reach.types(), |_| true) }
    }

    /// The types of the parts of a copy's arguments, as far as they are followed.
    pub fn parts(&self, id: InstanceId) -> Vec<TypeId> {
        let mut pending: Vec<_> = self.reach.parameters(id).take(MAX_PARTS).collect();
        pending.reverse();
        let mut parts = Vec::new();
        while let Some(ty) = pending.pop().filter(|_| parts.len() < MAX_PARTS) {
            match self.reach.types()[ty] {
                Type::Product(a, b) => pending.extend([b, a]),
                _ => parts.push(ty),
            }
        }
        parts
    }

    /// Each mention in the rules of `caller`: its callee, and the origins of its arguments.
    pub fn mentions(&self, caller: InstanceId) -> Vec<(InstanceId, Origins)> {
        let mut found = Vec::new();
        for (rule, typing) in self.reach.rules(caller) {
            let patterns = self.pattern_origins(rule, typing);
            for &(term, callee) in typing.callees() {
                let mut origins = Vec::new();
                for &argument in rule.children(term).iter().take(self.reach.symbol(callee).arity) {
                    self.add_origins((rule, typing, &patterns), argument, &mut origins);
                }
                origins.resize(self.parts(callee).len(), None);
                found.push((callee, origins));
            }
        }
        found
    }

    /// By pattern term: the origin of its first part.
    fn pattern_origins(&self, rule: &Rule, typing: &Typing) -> Vec<Origin> {
        let mut origins: Vec<_> = rule.pattern_terms().map(|_| Origin::FIRST).collect();
        let spread = |origins: &mut Vec<Origin>, terms: &[TermId], mut first: Origin| {
            for term in terms {
                origins[term.index()] = first;
                first = first.advanced(self.widths[typing.ty(*term).index()]);
            }
        };
        spread(&mut origins, &rule.patterns, Origin::FIRST);
        for term in rule.pattern_terms().rev() {
            let outer = origins[term.index()];
            let is_inside = outer.is_inside || rule[term].kind != TermKind::Pair;
            spread(&mut origins, rule.children(term), Origin { is_inside, ..outer });
        }
        origins
    }

    fn add_origins(&self, scope: (&Rule, &Typing, &[Origin]), term: TermId, origins: &mut Origins) {
        let (rule, typing, patterns) = scope;
        let width =
            self.widths[typing.ty(term).index()].min(MAX_PARTS.saturating_sub(origins.len()));
        if width == 0 {
            return;
        }
        let children = rule.children(term);
        match rule[term].kind {
            TermKind::Pair => {
                children.iter().for_each(|&part| deep(|| self.add_origins(scope, part, origins)));
            }
            TermKind::If => {
                let [yes, no] = [children[1], children[2]].map(|branch| {
                    let mut own = Vec::new();
                    deep(|| self.add_origins(scope, branch, &mut own));
                    own
                });
                origins.extend(yes.into_iter().zip(no).take(width).map(|(a, b)| common(a?, b?)));
            }
            TermKind::Variable(_) | TermKind::Constructor(_) => {
                let first = rule.pattern_of(term).map(|pattern| patterns[pattern.index()]);
                origins.extend(
                    (0..width).map(|offset| {
                        Some(first?.advanced(offset)).filter(|it| it.part < MAX_PARTS)
                    }),
                );
            }
            TermKind::Symbol(_) | TermKind::Apply | TermKind::Equal => {
                origins.resize(origins.len() + width, None)
            }
        }
    }
}

/// What two branches have in common.
fn common(a: Origin, b: Origin) -> Option<Origin> {
    let (is_inside, is_whole) = (a.is_inside && b.is_inside, a.is_whole() && b.is_whole());
    (a.part == b.part).then_some(Origin {
        part: a.part,
        is_inside,
        is_either: !is_inside && !is_whole,
    })
}

/// By type: how many of its parts are `counted`.
pub(super) fn count_parts(types: &Types, counted: impl Fn(TypeId) -> bool) -> Vec<usize> {
    let mut counts: Vec<usize> = Vec::with_capacity(types.count());
    for ty in (0..types.count()).map(TypeId::new) {
        counts.push(match types[ty] {
            Type::Product(a, b) => counts[a.index()].saturating_add(counts[b.index()]),
            _ => usize::from(counted(ty)),
        });
    }
    counts
}
