//! Tests that are negated as if they had exactly one result.
//!
//! `not t` gives `true` for each `false` among the results of `t`. So it does not say "no choice
//! succeeds" if `t` has a choice, and it says nothing if `t` fails by getting stuck.

use consfree_base::spread;
use consfree_syntax::{Code, Diagnostic, Span};

use super::Linter;
use super::productive::called;
use crate::wording::shown;
use crate::{Form, Program, Rule, Symbol, SymbolId, TermId, TermKind, Written};

impl Linter<'_> {
    /// Only the first, since negations that nest are one slip.
    pub(super) fn negation(&self, rule: &Rule) -> Option<Diagnostic> {
        let never_false = || rule.body_terms().find_map(|term| self.never_false(rule, term));
        self.negated_choice(rule).or_else(never_false)
    }

    fn negated_choice(&self, rule: &Rule) -> Option<Diagnostic> {
        let negations = rule.body_terms().filter(|&term| !self.branches_on_functions(rule, term));
        let mut negated = negations.filter_map(|it| self.operand(rule, it)).peekable();
        negated.peek()?;
        let has_choice = self.has_choice.get_or_init(|| with_choice(self.program));
        // By term: a call within it that has a choice.
        let mut choices: Vec<Option<Span>> = vec![None; rule.term_count()];
        for term in rule.body_terms() {
            let own = rule.symbol(term).is_some_and(|id| has_choice[id.index()]);
            let inner = rule.children(term).iter().find_map(|child| choices[child.index()]);
            choices[term.index()] = inner.or(own.then_some(rule[term].span));
        }
        // What has only constants for arguments, such as `coin`, is a guess and no test.
        let is_test = |term: TermId| rule.children(term).iter().any(|&it| rule.truth(it).is_none());
        let (operand, choice) =
            negated.find_map(|it| Some((it, choices[it.index()].filter(|_| is_test(it))?)))?;
        let message =
            "this is negated, but has a choice: the negation holds if any one choice gives `false`";
        let mut warning = Diagnostic::warning(Code::NegatedChoice, rule[operand].span, message);
        if choice != rule[operand].span {
            warning = warning.related(choice, "it has several results");
        }
        Some(warning.hint(
            "to say that no choice succeeds, try them all without choice, as `any` and `all` do\n\
             if you mean that some choice fails, write `-- consfree: allow negated-choice` above the rule",
        ))
    }

    /// Whether it is like `if bit F i then false else …`. A counter that holds its numbers as
    /// functions tests them so: it guesses until it is sure, and then has one answer.
    fn branches_on_functions(&self, rule: &Rule, term: TermId) -> bool {
        let is_function = |it: &TermId| self.program.types.order(rule.types[it.index()]) > 0;
        let Some([test, _, no]) = rule.conditional(term) else { return false };
        rule.truth(no).is_none() && rule.children(test).iter().any(is_function)
    }

    /// A test that must give `false` for `term` to go on, and never does.
    fn never_false(&self, rule: &Rule, term: TermId) -> Option<Diagnostic> {
        let (program, productive) = (self.program, self.productive());
        let goes_on = |no: TermId| {
            let is_dead_end = called(program, rule, no).is_some_and(|it| !productive[it.index()]);
            rule.truth(no) != Some(false) && !is_dead_end
        };
        let test = match rule.conditional(term) {
            Some([test, _, no]) => goes_on(no).then_some(test)?,
            None => self.operand(rule, term)?,
        };
        let id = called(program, rule, test).filter(|&id| program[id].arity > 0)?;
        let symbol = &program[id];
        let may_give_false = self.may_give_false.get_or_init(|| giving_false(program));
        (!may_give_false[id.index()] && productive[id.index()]).then(|| {
            let (name, hint) = match symbol.helper {
                Some(_) => ("this".to_owned(), "add an alternative `_ -> false`"),
                None => (
                    shown(&symbol.name),
                    "add rules that give `false` where the others do not match",
                ),
            };
            let message =
                format!("{name} never gives `false`: where nothing matches, it has no result");
            Diagnostic::warning(Code::NeverFalse, rule[test].span, message).hint(hint)
        })
    }

    /// The `t` of `not t`, however `term` spells that.
    fn operand(&self, rule: &Rule, term: TermId) -> Option<TermId> {
        let Some(id) = rule.symbol(term) else { return written_out(rule, term) };
        let symbol = &self.program[id];
        let last =
            rule.children(term).last().filter(|_| rule.children(term).len() == symbol.arity)?;
        (is_negation(symbol) || self.binds_what_it_negates(symbol)).then_some(*last)
    }

    /// Whether it is like `let b = … in not b && …`, with no other use of `b`.
    fn binds_what_it_negates(&self, symbol: &Symbol) -> bool {
        let ([rule], Some(Form::Let)) = (&symbol.rules[..], symbol.form()) else { return false };
        let bound = rule[rule.patterns[symbol.arity - 1]].kind;
        let mut uses = rule.body_terms().filter(|&term| rule[term].kind == bound);
        let (TermKind::Variable(_), Some(only), None) = (bound, uses.next(), uses.next()) else {
            return false;
        };
        rule.body_terms().any(|term| match rule.symbol(term) {
            Some(id) => rule.children(term) == [only] && is_negation(&self.program[id]),
            None => written_out(rule, term) == Some(only),
        })
    }
}

/// The `t` of `if t then false else …`, `t == false` or `t /= true`.
fn written_out(rule: &Rule, term: TermId) -> Option<TermId> {
    let beside = |comparison: TermId, truth: bool| match *rule.children(comparison) {
        [side, other] if rule.truth(other) == Some(truth) => Some(side),
        [other, side] if rule.truth(other) == Some(truth) => Some(side),
        _ => None,
    };
    let is_implied = |term: TermId| rule[term].written == Written::Implied;
    let is_comparison = |term: TermId| rule[term].kind == TermKind::Equal;
    match rule.conditional(term) {
        // `a /= b` is an `if` around an implied `a == b`.
        Some([test, ..]) if is_comparison(test) && is_implied(test) => beside(test, true),
        Some([test, yes, _]) => (rule.truth(yes) == Some(false)).then_some(test),
        None if is_comparison(term) && !is_implied(term) => beside(term, false),
        None => None,
    }
}

/// Whether its rules turn `true` into `false`, and `false` into `true`.
fn is_negation(symbol: &Symbol) -> bool {
    let last_pattern = |rule: &Rule| rule.truth(*rule.patterns.last()?);
    match &symbol.rules[..] {
        [only] => {
            let operand = written_out(only, only.body()).map(|it| only[it].kind);
            symbol.arity == 1 && operand == Some(only[only.patterns[0]].kind)
        }
        [first, second] if symbol.arity == symbol.captured() + 1 => {
            // The second rule may have `_` for the truth value that is left.
            last_pattern(first).is_some_and(|given| {
                last_pattern(second) != Some(given)
                    && first.truth(first.body()) == Some(!given)
                    && second.truth(second.body()) == Some(given)
            })
        }
        _ => false,
    }
}

/// By symbol: whether it, or one that it mentions, has rules that overlap and may disagree.
fn with_choice(program: &Program) -> Vec<bool> {
    // Rules whose guards may all fail are most often meant to exclude each other.
    let is_guarded =
        |rule: &Rule| rule.mentions().any(|(_, id)| program[id].form() == Some(Form::Guards));
    let agree = |[a, b]: [&Rule; 2]| {
        let same_constant = a[a.body()].is_data
            && a.children(a.body()).is_empty()
            && a[a.body()].kind == b[b.body()].kind;
        same_constant || (is_guarded(a) && is_guarded(b))
    };
    let mut users = vec![Vec::new(); program.symbols.len()];
    for (user, rule) in program.rules() {
        rule.mentions().for_each(|(_, used)| users[used.index()].push(user.index()));
    }
    let chooses = |symbol: &Symbol| {
        symbol.overlaps().is_some_and(|all| all.of(|_| true).any(|it| !agree(it.rules)))
    };
    spread(program.symbols().map(|(_, it)| chooses(it)).collect(), &users)
}

/// By symbol: whether a call of it may give anything but `true`.
fn giving_false(program: &Program) -> Vec<bool> {
    let count = program.symbols.len();
    let (mut does, mut users) = (vec![false; count], vec![Vec::new(); count]);
    for (user, rule) in program.rules() {
        let mut results = vec![rule.body()];
        while let Some(term) = results.pop() {
            let has_no_extra = |&id: &SymbolId| rule.children(term).len() == program[id].arity;
            match (rule.conditional(term), rule.symbol(term).filter(has_no_extra)) {
                (Some([test, yes, no]), _) if rule.truth(no) == Some(false) => {
                    results.extend([test, yes]);
                }
                (Some([_, yes, no]), _) => results.extend([yes, no]),
                (None, Some(id)) => users[id.index()].push(user.index()),
                (None, None) => does[user.index()] |= rule.truth(term) != Some(true),
            }
        }
    }
    spread(does, &users)
}
