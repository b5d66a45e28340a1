//! Whether two rules of a symbol can match the same arguments.
//!
//! `f [] _` and `f _ []` do, as both match `f [] []`. Comparing all pairs is quadratic, so to find
//! one overlap, sets of rules are walked in step and split by constructor. Only the warnings, which
//! need each overlap, go on to compare pairs.

use std::collections::BTreeMap;

use consfree_syntax::Span;

use crate::core::rule::DataHead;
use crate::{Program, Rule, Symbol, SymbolId, TermId};

/// Two rules that can match the same arguments.
#[derive(Clone, Copy, Debug)]
pub struct Overlap {
    pub symbol: SymbolId,
    pub rules: [Span; 2],
}

impl Overlap {
    pub(super) fn of(program: &Program, symbol: SymbolId) -> Option<Self> {
        let (a, b) = program[symbol].overlapping_rules()?;
        Some(Self { symbol, rules: [a, b].map(|at| program[symbol].rules[at].span) })
    }
}

/// A position in the patterns of a rule. They are read from the last term to the first, which meets
/// a constructor before its arguments, and `unread` terms are left.
#[derive(Clone, Copy)]
struct Cursor {
    rule: usize,
    unread: usize,
}

impl Symbol {
    /// The indices of two rules that overlap, the earlier first.
    pub fn overlapping_rules(&self) -> Option<(usize, usize)> {
        let rules = &self.rules;
        if rules.len() < 2 || self.is_first_match() {
            return None;
        }
        let starts: Vec<_> = rules.iter().map(subterm_starts).collect();
        let skipped = |it: &Cursor| Cursor { unread: starts[it.rule][it.unread - 1], ..*it };
        let all: Vec<_> =
            (0..rules.len()).map(|rule| Cursor { rule, unread: starts[rule].len() }).collect();
        // In each entry, every rule on the left agrees so far with every rule on the right.
        let mut pending = vec![(all.clone(), all)];
        while let Some((left, right)) = pending.pop() {
            let distinct =
                |a: &Cursor| right.iter().find(|b| b.rule != a.rule).map(|b| (a.rule, b.rule));
            let Some((a, b)) = left.iter().find_map(distinct) else { continue };
            if left[0].unread == 0 {
                return Some((a.min(b), a.max(b)));
            }
            let (left_split, mut right_split) = (Split::of(rules, &left), Split::of(rules, &right));
            if !left_split.variables.is_empty() {
                let general = left_split.variables.iter().map(skipped).collect();
                pending.push((general, right.iter().map(skipped).collect()));
            }
            if !right_split.variables.is_empty() {
                let specific = left_split.by_head.values().flatten().map(skipped).collect();
                pending.push((specific, right_split.variables.iter().map(skipped).collect()));
            }
            let entered = |cursors: Vec<Cursor>| {
                cursors.iter().map(|it| Cursor { unread: it.unread - 1, ..*it }).collect()
            };
            for (head, cursors) in left_split.by_head.into_iter().rev() {
                let others = right_split.by_head.remove(&head);
                pending.extend(others.map(|others| (entered(cursors), entered(others))));
            }
        }
        None
    }
}

/// Cursors grouped by the pattern that they stand at.
#[derive(Default)]
struct Split {
    variables: Vec<Cursor>,
    by_head: BTreeMap<DataHead, Vec<Cursor>>,
}

impl Split {
    fn of(rules: &[Rule], cursors: &[Cursor]) -> Self {
        let mut split = Self::default();
        for &cursor in cursors {
            match rules[cursor.rule][TermId::new(cursor.unread - 1)].kind.data_head() {
                Some(head) => split.by_head.entry(head).or_default().push(cursor),
                None => split.variables.push(cursor),
            }
        }
        split
    }
}

/// For each pattern term, the index of the first term within it.
fn subterm_starts(rule: &Rule) -> Vec<usize> {
    let mut starts: Vec<usize> = Vec::new();
    for term in rule.pattern_terms() {
        let first_child = rule.children(term).first();
        starts.push(first_child.map_or(term.index(), |child| starts[child.index()]));
    }
    starts
}

/// The most pairs of one symbol's rules that [`Overlaps::of`] compares.
const MAX_PAIRS: usize = 1_000_000;

/// Two rules of a symbol that can match the same arguments.
pub(crate) struct OverlappingPair<'s> {
    pub rules: [&'s Rule; 2],
    /// For each: whether it tests something that the other does not.
    pub tests_more: [bool; 2],
}

/// The rules of a symbol, some of which overlap.
#[derive(Clone, Copy)]
pub(crate) struct Overlaps<'s>(&'s [Rule]);

impl Symbol {
    pub(crate) fn overlaps(&self) -> Option<Overlaps<'_>> {
        self.overlapping_rules().map(|_| Overlaps(&self.rules))
    }
}

impl<'s> Overlaps<'s> {
    /// The overlaps of each rule that `is_first` with any other. Past a bound it finds no more.
    pub fn of(self, is_first: impl Fn(&Rule) -> bool) -> impl Iterator<Item = OverlappingPair<'s>> {
        let Self(rules) = self;
        let with_others = move |first| rules.iter().map(move |second| [first, second]);
        let pairs = rules.iter().filter(move |it| is_first(it)).flat_map(with_others);
        pairs.filter(|[a, b]| a.span != b.span).take(MAX_PAIRS).filter_map(OverlappingPair::of)
    }
}

impl<'s> OverlappingPair<'s> {
    fn of(rules @ [left, right]: [&'s Rule; 2]) -> Option<Self> {
        let mut pending: Vec<_> = left.patterns.iter().zip(&right.patterns).collect();
        let mut tests_more = [false; 2];
        while let Some((&a, &b)) = pending.pop() {
            match (left[a].kind.data_head(), right[b].kind.data_head()) {
                (None, None) => {}
                (Some(_), None) => tests_more[0] = true,
                (None, Some(_)) => tests_more[1] = true,
                (Some(own), Some(other)) if own != other => return None,
                (Some(_), Some(_)) => {
                    pending.extend(left.children(a).iter().zip(right.children(b)))
                }
            }
        }
        Some(Self { rules, tests_more })
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn rules_overlap_if_all_their_patterns_can_match_at_once() {
        for (patterns, expected) in [
            (&["[] _", "_ []"][..], Some((0, 1))),
            (&["(true, false)", "(false, true)", "(_, true)"], Some((1, 2))),
            (&["[true, x]", "[x, false, y]"], None),
            (&["(x :: r) true", "[] _", "[false] false"], None),
        ] {
            let text = String::from_iter(patterns.iter().map(|it| format!("f {it} -> true\n")));
            let found = crate::testing::checked(&text).symbols[0].overlapping_rules();
            assert_eq!(found, expected, "{text}");
        }
    }
}
