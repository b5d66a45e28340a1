//! Lambda lifting: a form inside a rule becomes a rule of its own, which takes what it uses of the
//! outer patterns as its first arguments.
//!
//! ```text
//! f (x :: r) -> \y -> g y (x :: r)        f (x :: r) -> f.lambda1 (x :: r)
//!                                         f.lambda1 v y -> g y v
//! ```
//!
//! What it uses may be a variable, or a whole constructor term as here: passing `x` and `r` apart
//! would make the helper build a list, which is not cons-free.
//!
//! A rule that is still being written is a *draft*, and drafts nest as the forms do. In a draft, a
//! use of an outer pattern is a leaf that holds a [`PatternRef`]. [`Drafts::lift`] turns those
//! leaves into parameters.

use std::cell::OnceCell;

use consfree_base::deep;
use consfree_syntax::Span;
use consfree_syntax::tree::Name;
use rustc_hash::FxHashMap;

use crate::{Rule, TermId, TermKind, Variable, VariableId, Written};

/// The kind of a leaf that stands for a part of an outer draft's patterns.
const OUTER: TermKind = TermKind::Variable(VariableId(u32::MAX));

/// A part of the patterns of the draft at some depth.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PatternRef {
    depth: usize,
    term: TermId,
}

pub(super) struct Draft {
    pub rule: Rule,
    bound: Vec<Name>,
    /// The names that as-patterns give.
    names: FxHashMap<TermId, (String, Span)>,
    /// By term on the right: the part of an outer draft's patterns that it equals.
    outer: Vec<Option<PatternRef>>,
    /// By pattern term.
    parents: OnceCell<Vec<Option<TermId>>>,
}

impl Draft {
    fn outer(&self, term: TermId) -> Option<PatternRef> {
        self.outer.get(term.index()).copied().flatten()
    }

    fn set_outer(&mut self, term: TermId, place: PatternRef) {
        self.outer.resize(term.index(), None);
        self.outer.push(Some(place));
    }

    fn parent(&self, pattern: TermId) -> Option<TermId> {
        let parents = self.parents.get_or_init(|| {
            let mut parents: Vec<_> = self.rule.pattern_terms().map(|_| None).collect();
            for term in self.rule.pattern_terms() {
                self.rule.children(term).iter().for_each(|it| parents[it.index()] = Some(term));
            }
            parents
        });
        parents.get(pattern.index()).copied().flatten()
    }

    /// The places that it needs from the drafts around it.
    pub fn captures(&self) -> impl Iterator<Item = PatternRef> {
        let leaves = self.rule.body_terms().filter(|&term| self.rule[term].kind == OUTER);
        leaves.filter_map(|term| self.outer(term))
    }
}

#[derive(Default)]
pub(super) struct Drafts {
    open: Vec<Draft>,
    /// What each name is bound to, the innermost last.
    scope: FxHashMap<Name, Vec<PatternRef>>,
}

impl Drafts {
    pub fn open(&mut self, span: Span) {
        let (bound, names, outer, parents) = Default::default();
        self.open.push(Draft { rule: Rule::new(span), bound, names, outer, parents });
    }

    pub fn close(&mut self) -> Draft {
        let draft = self.open.pop().expect("a draft is open");
        for name in &draft.bound {
            self.scope.get_mut(name).and_then(Vec::pop);
        }
        draft
    }

    fn innermost(&mut self) -> &mut Draft {
        self.open.last_mut().expect("a draft is open")
    }

    pub fn rule(&mut self) -> &mut Rule {
        &mut self.innermost().rule
    }

    pub fn have_patterns(&self) -> bool {
        self.open.iter().any(|draft| !draft.rule.patterns.is_empty())
    }

    /// The variables in scope, the innermost first.
    pub fn variable_names(&self) -> impl Iterator<Item = &str> {
        self.open.iter().rev().flat_map(|draft| {
            let variables = draft.rule.variables.iter().map(|it| it.name.as_str());
            variables.chain(draft.names.values().map(|(name, _)| name.as_str()))
        })
    }

    pub fn bind(&mut self, name: Name, term: TermId) {
        let depth = self.open.len() - 1;
        self.scope.entry(name).or_default().push(PatternRef { depth, term });
        self.innermost().bound.push(name);
    }

    pub fn bind_whole(&mut self, name: Name, text: &str, span: Span, pattern: TermId) {
        self.bind(name, pattern);
        self.innermost().names.insert(pattern, (text.to_owned(), span));
    }

    pub fn look_up(&self, name: Name) -> Option<PatternRef> {
        self.scope.get(&name)?.last().copied()
    }

    pub fn is_innermost(&self, place: PatternRef) -> bool {
        place.depth + 1 == self.open.len()
    }

    /// How many open drafts lie within the one that has `place`.
    pub fn distance(&self, place: PatternRef) -> usize {
        self.open.len() - 1 - place.depth
    }

    /// The name of the part at `place`, or `_`, and where it is written.
    pub fn name_of(&self, place: PatternRef) -> (&str, Span) {
        let draft = &self.open[place.depth];
        if let Some((name, span)) = draft.names.get(&place.term) {
            return (name, *span);
        }
        let name = draft.rule.variable(place.term).map_or("_", |variable| &variable.name);
        (name, draft.rule[place.term].span)
    }

    /// A term on the right for the part at `place`.
    pub fn mention(&mut self, place: PatternRef, span: Span) -> TermId {
        let rule = &self.open[place.depth].rule;
        if !self.is_innermost(place) && !rule[place.term].is_data {
            return self.outer_leaf(place, span);
        }
        let (kind, children) = (rule[place.term].kind, rule.children(place.term).to_vec());
        let copy = |term| deep(|| self.mention(PatternRef { term, ..place }, span));
        let children: Vec<_> = children.into_iter().map(copy).collect();
        children.iter().for_each(|&child| self.rule().term_mut(child).written = Written::Implied);
        self.rule().add(kind, &children, span)
    }

    fn outer_leaf(&mut self, place: PatternRef, span: Span) -> TermId {
        let leaf = self.rule().add(OUTER, &[], span);
        self.innermost().set_outer(leaf, place);
        leaf
    }

    /// Adds a term. A constructor term that repeats an outer pattern becomes a leaf.
    pub fn add(&mut self, kind: TermKind, children: &[TermId], span: Span) -> TermId {
        let Some(twin) = self.twin(kind, children) else {
            return self.rule().add(kind, children, span);
        };
        let draft = self.innermost();
        if kind == TermKind::Pair {
            let pair = draft.rule.add(kind, children, span);
            draft.set_outer(pair, twin);
            return pair;
        }
        let leftmost = |&term: &TermId| draft.rule.children(term).first().copied();
        let first =
            std::iter::successors(Some(children[0]), leftmost).fold(children[0], |_, it| it);
        draft.rule.truncate(first);
        self.outer_leaf(twin, span)
    }

    /// The outer pattern that this term would repeat. If a child repeats some pattern, only that
    /// pattern's parent can be it, since no variable occurs twice in patterns.
    fn twin(&self, kind: TermKind, children: &[TermId]) -> Option<PatternRef> {
        let draft = self.open.last()?;
        let inner = children.iter().find_map(|&child| draft.outer(child))?;
        let (patterns, depth) = (&self.open[inner.depth].rule, inner.depth);
        let candidate = self.open[depth].parent(inner.term)?;
        let parts = patterns.children(candidate);
        let repeats = |(&child, &term): (&TermId, &TermId)| match draft.outer(child) {
            Some(place) => place == PatternRef { depth, term },
            None => same_data((&draft.rule, child), (patterns, term)),
        };
        let is_twin = patterns[candidate].kind == kind
            && parts.len() == children.len()
            && children.iter().zip(parts).all(repeats);
        is_twin.then_some(PatternRef { depth, term: candidate })
    }

    /// The rule of a closed draft, with a first parameter for each of the sorted `captures`.
    pub fn lift(&self, draft: &Draft, captures: &[PatternRef]) -> Rule {
        let (old, count) = (&draft.rule, captures.len());
        let moved = |term: &TermId| TermId::new(term.index() + count);
        let mut rule = Rule::new(old.span);
        for &place in captures {
            let (name, span) = self.name_of(place);
            let (_, pattern) = rule.add_variable(name, span);
            rule.patterns.push(pattern);
        }
        rule.patterns.extend(old.patterns.iter().map(moved));
        for variable in &old.variables {
            rule.variables.push(Variable { term: moved(&variable.term), ..variable.clone() });
        }
        for term in old.terms() {
            let mut kind = old[term].kind;
            if let TermKind::Variable(id) = &mut kind {
                *id = VariableId::new(match draft.outer(term) {
                    Some(place) => captures.partition_point(|&it| it < place),
                    None => id.index() + count,
                });
            }
            let children: Vec<_> = old.children(term).iter().map(moved).collect();
            let copy = rule.add_as(old[term].written, kind, &children, old[term].span);
            rule.term_mut(copy).signature = old[term].signature;
        }
        rule
    }
}

fn same_data((left, a): (&Rule, TermId), (right, b): (&Rule, TermId)) -> bool {
    let same = |(&a, &b): (&TermId, &TermId)| deep(|| same_data((left, a), (right, b)));
    left[a].is_data
        && left[a].kind == right[b].kind
        && left.children(a).iter().zip(right.children(b)).all(same)
}
