//! The cons-free condition: each constructor term on the right is data, or occurs on the left.
//!
//! ```text
//! f (x :: r) -> g (x :: r) [true]       allowed: a pattern again, and constant data
//! f (x :: r) -> g (x :: x :: r) r       refused: it builds a longer list
//! ```

use consfree_syntax::{Code, Diagnostic};
use rustc_hash::FxHashMap;

use crate::wording::shown;
use crate::{ConstructorId, Program, Rule, TermId, TermKind};

/// Reports the terms that build data, and links the others to the patterns that they repeat.
pub(crate) fn check_cons_free(program: &Program, rule: &mut Rule, errors: &mut Vec<Diagnostic>) {
    let open_constructor = |rule: &Rule, term: TermId| {
        let TermKind::Constructor(id) = rule[term].kind else { return None };
        (!rule[term].is_data).then_some(id)
    };
    if !rule.body_terms().any(|term| open_constructor(rule, term).is_some()) {
        return;
    }
    let first = first_occurrences(rule);
    let first_on_right = rule.body_terms().next();
    // One error for `a :: b :: c`, not one for each cell.
    let mut inside_reported = vec![false; rule.term_count()];
    for term in rule.body_terms().rev() {
        let mut reported = inside_reported[term.index()] && rule[term].kind == TermKind::Pair;
        if let Some(constructor) = open_constructor(rule, term) {
            if Some(first[term.index()]) < first_on_right {
                rule.term_mut(term).reuses = Some(first[term.index()]);
            } else {
                reported = true;
                if !inside_reported[term.index()] {
                    errors.push(builds_data(program, rule, term, constructor));
                }
            }
        }
        rule.children(term).iter().for_each(|child| inside_reported[child.index()] = reported);
    }
}

/// For each term, the first term of the rule that is equal to it.
fn first_occurrences(rule: &Rule) -> Vec<TermId> {
    let mut seen = FxHashMap::default();
    let mut first: Vec<TermId> = Vec::with_capacity(rule.term_count());
    for term in rule.terms() {
        let children: Vec<_> =
            rule.children(term).iter().map(|child| first[child.index()]).collect();
        first.push(*seen.entry((rule[term].kind, children)).or_insert(term));
    }
    first
}

fn builds_data(program: &Program, rule: &Rule, term: TermId, id: ConstructorId) -> Diagnostic {
    let message = match id {
        ConstructorId::CONS => "this builds a new list".to_owned(),
        _ => format!("this builds new data with {}", shown(&program[id].name)),
    };
    Diagnostic::error(Code::NotConsFree, rule[term].span, message).hint(match rule.patterns[..] {
        [] => "with no patterns to reuse, a constructor's arguments must be constant data",
        _ if id != ConstructorId::CONS => {
            "a cons-free rule may only reuse parts of its left-hand side, or write constant data; \
             it may build pairs, as in `(true, rest)`"
        }
        _ => "a cons-free rule may only reuse parts of its left-hand side, or write constant data",
    })
}
