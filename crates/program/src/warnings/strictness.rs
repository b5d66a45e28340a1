//! Bindings and choices that are written as if they were lazy.
//!
//! In `f w | null w -> true | otherwise -> x where x = head w`, the binding is evaluated first. So
//! `f []` has no result, and the test for `[]` is never reached.

use consfree_base::deep;
use consfree_syntax::{Code, Diagnostic, Span};
use rustc_hash::FxHashMap;

use super::productive::called;
use super::scopes::helpers_in;
use crate::wording::shown;
use crate::{Form, Program, Rule, Symbol, SymbolId, TermId, TermKind};

/// The first such binding in `rule`, or in the helpers within it.
pub(super) fn strict_binding(program: &Program, rule: &Rule) -> Option<Diagnostic> {
    search(program, rule, &mut FxHashMap::default())
}

/// `needed_by` has the variables that cannot be `[]` here, each with the binding that needs that. A
/// variable is known by the span of its pattern, which a helper that captures it keeps.
fn search(
    program: &Program,
    rule: &Rule,
    needed_by: &mut FxHashMap<Span, Span>,
) -> Option<Diagnostic> {
    let late_test = |term| {
        let list = rule.variable(tested_for_nil(program, rule, term)?)?;
        let binding = *needed_by.get(&rule[list.term].span)?;
        let name = shown(&list.name);
        let message =
            format!("this binding is evaluated first, and has no result if {name} is empty");
        let hint = "bindings are strict: move it into the branch that uses it, with `let … in …`";
        let warning = Diagnostic::warning(Code::StrictBinding, binding, message).hint(hint);
        Some(warning.related(rule[term].span, "so this never finds it empty"))
    };
    rule.body_terms().find_map(late_test).or_else(|| {
        helpers_in(program, rule).find_map(|(mention, helper)| {
            let mut lists = needs_items(program, rule, mention, helper);
            lists.retain(|&list| *needed_by.entry(list).or_insert(helper.span) == helper.span);
            let found = helper.rules.iter().find_map(|it| deep(|| search(program, it, needed_by)));
            for list in lists {
                needed_by.remove(&list);
            }
            found
        })
    })
}

/// The parts of `term` that are evaluated whenever it is: all, except the branches of an `if`.
/// Data is left out, as it always has a value.
fn strict_parts(rule: &Rule, term: TermId) -> impl Iterator<Item = TermId> {
    let (operands, _) = rule.operands_and_branches(term);
    operands.iter().copied().filter(|&it| !rule[it].is_data)
}

/// The variables for which a binding has no result on `[]`.
fn needs_items(program: &Program, rule: &Rule, mention: TermId, helper: &Symbol) -> Vec<Span> {
    let mut lists = Vec::new();
    let mut evaluated = Vec::from_iter((helper.form() == Some(Form::Let)).then_some(mention));
    while let Some(term) = evaluated.pop() {
        let children = rule.children(term);
        if let Some(callee) = called(program, rule, term).map(|id| &program[id]) {
            let takes_only_cells = |at: usize| {
                let mut patterns = callee.rules.iter().map(|rule| rule[rule.patterns[at]].kind);
                patterns.len() > 0 && patterns.all(|kind| kind == TermKind::CONS)
            };
            let needed = (0..callee.arity).filter(|&at| takes_only_cells(at));
            let needed = needed.filter_map(|at| rule.variable(children[at]));
            lists.extend(needed.map(|it| rule[it.term].span));
        }
        evaluated.extend(strict_parts(rule, term));
    }
    lists
}

/// The `xs` of `null xs`, `xs == []` or `case xs of [] -> …`.
fn tested_for_nil(program: &Program, rule: &Rule, term: TermId) -> Option<TermId> {
    let arguments = rule.children(term);
    let is_nil = |rule: &Rule, term: TermId| rule[term].kind == TermKind::NIL;
    if let (TermKind::Equal, &[left, right]) = (rule[term].kind, arguments) {
        return is_nil(rule, right).then_some(left).or(is_nil(rule, left).then_some(right));
    }
    let is_test = |it: &&Symbol| it.is_first_match() || it.name == "null";
    let callee = Some(&program[rule.symbol(term)?]).filter(is_test)?;
    let has_nil = |&at: &usize| callee.rules.iter().any(|it| is_nil(it, it.patterns[at]));
    arguments.get((0..callee.arity).find(has_nil)?).copied()
}

/// Curry's `f x ? g x` has the results of either side. `choose` has none unless both have one.
pub(super) fn strict_choice(
    program: &Program,
    rule: &Rule,
    is_partial: impl Fn(SymbolId) -> bool,
) -> Option<Diagnostic> {
    let choose = *program.prelude.get("choose")?;
    // Under a test, or on anything but a bare variable, the call may be known to match.
    let mut evaluated = vec![(rule.body(), false)];
    while let Some((term, is_option)) = evaluated.pop() {
        let (children, callee) = (rule.children(term), called(program, rule, term));
        let takes_variables = children.iter().all(|&it| rule.variable(it).is_some());
        if is_option && takes_variables && callee.is_some_and(&is_partial) {
            let message =
                "where no rule matches this, `choose` has no result, not even the other one";
            return Some(
                Diagnostic::warning(Code::StrictChoice, rule[term].span, message)
                    .hint("`choose` evaluates both its arguments; give each a rule of its own"),
            );
        }
        evaluated.extend(strict_parts(rule, term).map(|it| (it, callee == Some(choose))));
    }
    None
}
