//! Rules that give nothing, or fire where they were not meant to.
//!
//! Haskell takes the first equation that matches, and here every rule that matches fires. So after
//! `f [] -> true`, the rule `f w -> false` does not mean "otherwise": `f []` gives both.

use consfree_base::spread;
use consfree_syntax::{Code, Diagnostic, Span};

use super::productive::called;
use super::unreachable::unreachable_rules;
use crate::measure::overlap::{OverlappingPair, Overlaps};
use crate::wording::shown;
use crate::{Program, Rule, Symbol, TermId, TermKind, Written};

pub(super) fn no_result(program: &Program, symbol: &Symbol, productive: &[bool]) -> Diagnostic {
    let message = format!("{} can give no result, on any input", shown(&symbol.name));
    let mut warning = Diagnostic::warning(Code::NoResult, symbol.span, message);
    let culprit = symbol.rules.iter().find_map(|rule| {
        let is_stuck =
            |&it: &TermId| called(program, rule, it).is_some_and(|id| !productive[id.index()]);
        rule.body_terms().find(is_stuck).map(|term| rule[term].span)
    });
    if let Some(span) = culprit {
        warning = warning.related(span, "this is evaluated first, and has none");
    }
    warning.hint(match symbol.arity {
        0 => "calls are strict: if it is a function, give its rules their arguments",
        _ => {
            "calls are strict, and each rule needs one that has no result; is a base case missing?"
        }
    })
}

pub(super) fn no_rules(symbol: &Symbol) -> Option<Diagnostic> {
    symbol.rules.is_empty().then(|| {
        let message = format!("{} has a signature but no rules", shown(&symbol.name));
        Diagnostic::warning(Code::NoRules, symbol.span, message).hint("its calls have no result")
    })
}

pub(super) fn catch_all(symbol: &Symbol) -> Option<Diagnostic> {
    let is_specific = |rule: &Rule| {
        rule.pattern_terms().any(|it| matches!(rule[it].kind, TermKind::Constructor(_)))
    };
    let first = symbol.rules.iter().position(is_specific)?;
    let general = symbol.rules[first..].iter().find(|rule| !is_specific(rule))?;
    let message =
        format!("this rule of {} also fires where the rules before it match", shown(&symbol.name));
    Some(
        Diagnostic::warning(Code::CatchAll, general.span, message)
            .related(symbol.rules[first].span, "it overlaps this rule")
            .hint(
                "there is no first match; if you mean \"otherwise\", use `case`, or spell out the remaining cases\n\
                 if you mean a choice, write `-- consfree: allow catch-all` above the rule",
            ),
    )
}

/// Rules that count on a first match, where [`catch_all`] sees nothing. `is_tested` tells whether
/// some caller branches on the symbol's result.
pub(super) fn overlap(symbol: &Symbol, is_tested: impl Fn() -> bool) -> Option<Diagnostic> {
    let overlaps = symbol.overlaps()?;
    let name = shown(&symbol.name);
    let warning = lone_otherwise(overlaps, &name)
        .or_else(|| false_as_default(overlaps, &name).filter(|_| is_tested()))
        .or_else(|| false_as_exception(overlaps, &name))?;
    Some(warning.hint(
        "there is no first match: use one `case`, or one rule with guards\n\
         if you mean a choice, write `-- consfree: allow overlap` above the rule",
    ))
}

/// `f x | otherwise -> …` after another rule for `f x`. It speaks only of its own rule's guards.
fn lone_otherwise(overlaps: Overlaps, name: &str) -> Option<Diagnostic> {
    let mut pairs = overlaps.of(|rule| rule.otherwise.is_some()).map(|it| it.rules);
    let [rule, earlier] = pairs.find(|[rule, other]| other.span < rule.span)?;
    let message = format!("this `otherwise` also holds where an earlier rule of {name} fires");
    let warning = Diagnostic::warning(Code::Overlap, rule.otherwise?, message);
    Some(warning.related(earlier.span, "it overlaps this rule"))
}

/// `f [true] -> true` and then `f (_ :: _) -> false`. Now `f [true]` gives both.
fn false_as_default(overlaps: Overlaps, name: &str) -> Option<Diagnostic> {
    let is_default =
        |&OverlappingPair { rules: [refusal, other], tests_more }: &OverlappingPair| {
            other.span < refusal.span && tests_more == [false, true] && !is_false(other)
        };
    let [refusal, other] = overlaps.of(is_false).find(is_default)?.rules;
    let message = format!("this rule of {name} also gives `false` where an earlier one fires");
    let warning = Diagnostic::warning(Code::Overlap, refusal.span, message);
    Some(warning.related(other.span, "it overlaps this rule"))
}

/// `f (true :: true :: _) -> false` beside `f (_ :: w) -> f w`. The `false` takes no result away,
/// and the other rule may still go on to `true`.
fn false_as_exception(overlaps: Overlaps, name: &str) -> Option<Diagnostic> {
    let is_overruled =
        |&OverlappingPair { rules: [refusal, other], tests_more }: &OverlappingPair| {
            let is_exception = tests_more[0] && (refusal.span < other.span || !tests_more[1]);
            is_exception && !is_false(other)
        };
    let [refusal, other] = overlaps.of(says_no).find(is_overruled)?.rules;
    let message = format!("this rule of {name} also fires where another gives `false`");
    let warning = Diagnostic::warning(Code::Overlap, other.span, message);
    Some(warning.related(refusal.span, "this `false` does not rule out `true`"))
}

fn is_false(rule: &Rule) -> bool {
    rule.truth(rule.body()) == Some(false)
}

/// Whether its right-hand side, or that of one of its guards, is `false`.
fn says_no(rule: &Rule) -> bool {
    let guards = rule.body_terms().filter(|&term| rule[term].written == Written::Guard);
    let values = guards.flat_map(|guard| &rule.children(guard)[1..]);
    values.chain([&rule.body()]).any(|&value| rule.truth(value) == Some(false))
}

/// By symbol: whether some rule branches on its result or passes it as an argument, so that a spare
/// `false` could lead to `true`. In `f w && g w` the results are only a verdict, and it does no harm.
pub(super) fn tested(program: &Program) -> Vec<bool> {
    let count = program.symbols.len();
    let (mut is_tested, mut verdict_from) = (vec![false; count], vec![Vec::new(); count]);
    for (user, rule) in program.rules() {
        let mut is_verdict = vec![false; rule.term_count()];
        is_verdict[rule.body().index()] = true;
        for term in rule.body_terms().rev() {
            match (rule.conditional(term), rule.symbol(term), is_verdict[term.index()]) {
                (Some([test, yes, no]), _, true) => {
                    let is_connective =
                        rule.truth(no) == Some(false) || rule.truth(yes) == Some(true);
                    is_verdict[test.index()] = is_connective;
                    (is_verdict[yes.index()], is_verdict[no.index()]) = (true, true);
                }
                (_, Some(id), true) => verdict_from[user.index()].push(id.index()),
                (_, Some(id), false) => is_tested[id.index()] = true,
                (_, None, _) => {}
            }
        }
    }
    spread(is_tested, &verdict_from)
}

pub(super) fn unreachable_patterns(program: &Program, case: &Symbol) -> Vec<Diagnostic> {
    let warn = |index: usize| {
        let rule = &case.rules[index];
        let message = "this alternative is never taken: those before it match all that it does";
        let last = rule[rule.patterns[rule.patterns.len() - 1]].span;
        Diagnostic::warning(
            Code::UnreachablePattern,
            Span { start: rule.span.start, ..last },
            message,
        )
        .hint("only the first match counts, and a name that is no constructor matches anything")
    };
    unreachable_rules(program, &case.rules).into_iter().map(warn).collect()
}
