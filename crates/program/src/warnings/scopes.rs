//! Names that mean another variable than the one that was meant.
//!
//! `start (x :: y :: _) -> case y of x -> true` seems to compare `y` with `x`, but the second `x` is
//! a new variable. Each `case`, lambda and binding has become a helper by now, so the scopes are
//! found by following a rule into the helpers that it mentions.

use consfree_base::deep;
use consfree_syntax::{Code, Diagnostic, Span};
use rustc_hash::FxHashMap;

use crate::wording::shown;
use crate::{Form, Program, Rule, Symbol, TermId, TermKind, Variable};

/// Variables that hide others by mistake, in `rule` and in the helpers within it.
pub(super) fn hidden_variables(program: &Program, rule: &Rule) -> Vec<Diagnostic> {
    let mut scopes = Scopes { program, visible: FxHashMap::default(), found: Vec::new() };
    if helpers_in(program, rule).next().is_some() {
        scopes.enter(rule, None);
    }
    scopes.found
}

struct Scopes<'p> {
    program: &'p Program,
    /// What each name is bound to, the innermost last.
    visible: FxHashMap<&'p str, Vec<Binder>>,
    found: Vec<Diagnostic>,
}

#[derive(Clone, Copy)]
struct Binder {
    span: Span,
    is_used: bool,
    form: Option<Form>,
}

impl<'p> Scopes<'p> {
    /// `helper` is the one that has this rule, if any does.
    fn enter(&mut self, rule: &'p Rule, helper: Option<&Symbol>) {
        let own = rule.variables.iter().zip(rule.used_variables());
        let own = own.skip(helper.map_or(0, Symbol::captured));
        let own: Vec<_> = own.filter(|(it, _)| !it.name.starts_with('_')).collect();
        self.found.extend(helper.and_then(|helper| self.meant_as_comparison(rule, helper, &own)));
        self.found.extend(helper.and_then(|helper| self.bound_too_late(helper, &own)));
        for &(variable, is_used) in &own {
            let (span, form) = (rule[variable.term].span, helper.and_then(Symbol::form));
            self.visible.entry(&variable.name).or_default().push(Binder { span, is_used, form });
        }
        for (_, inner) in helpers_in(self.program, rule) {
            inner.rules.iter().for_each(|rule| deep(|| self.enter(rule, Some(inner))));
        }
        for (variable, _) in own {
            self.visible.get_mut(&*variable.name).and_then(Vec::pop);
        }
    }

    /// The last binding of `where ok = x; x = head w`. In Haskell, `ok` would see it too.
    fn bound_too_late(&self, binding: &Symbol, own: &[(&Variable, bool)]) -> Option<Diagnostic> {
        let (&[(variable, false)], Some(Form::Let)) = (own, binding.form()) else { return None };
        let name = variable.name.as_str();
        let meant = match self.visible.get(name).and_then(|it| it.last()) {
            Some(outer) if outer.is_used && outer.form != Some(Form::Let) => "the outer variable",
            None if self.program.prelude.contains_key(name) => "the prelude's symbol",
            _ => return None,
        };
        let message =
            format!("this binding is never used: before it, {} means {meant}", shown(name));
        Some(
            Diagnostic::warning(Code::HiddenVariable, binding.span, message)
                .hint("a binding sees only those before it: put them in order"),
        )
    }

    /// A pattern that takes the name of an outer variable, as if that compared the two. `own` has
    /// the rule's variables, each with whether it is used.
    fn meant_as_comparison(
        &self,
        rule: &Rule,
        helper: &Symbol,
        own: &[(&Variable, bool)],
    ) -> Option<Diagnostic> {
        let outer = |variable: &Variable| self.visible.get(&*variable.name)?.last().copied();
        let hiding = own.iter().filter_map(|&(it, is_used)| Some((it, is_used, outer(it)?)));
        let tests_nothing = helper.is_first_match()
            && helper.rules.len() == 1
            && rule.pattern_terms().count() == helper.captured() + 1;
        // In `f w -> case w of _ :: w -> …` the outer `w` is used, so it is hidden on purpose.
        if !tests_nothing && hiding.clone().any(|(_, _, outer)| outer.is_used) {
            return None;
        }
        let is_slip = |&(inner, is_used, outer): &(&Variable, bool, Binder)| match helper.form() {
            // `hidden_function` speaks of these.
            Some(Form::Let) if outer.form == Some(Form::Let) => false,
            _ if tests_nothing => !(is_used && outer.is_used),
            _ => !is_used || is_only_repeated(rule, inner),
        };
        let (inner, _, outer) = hiding.clone().find(is_slip)?;
        let name = &inner.name;
        let message = format!("this {} is a new variable, so it matches anything", shown(name));
        Some(
            Diagnostic::warning(Code::HiddenVariable, rule[inner.term].span, message)
                .related(outer.span, "it hides this one, and is not compared with it")
                .hint(format!(
                    "to compare the two, name this one `{name}'` and test `{name}' == {name}`; \
                     if any value will do, write `_`"
                )),
        )
    }
}

/// Whether the right-hand side has `variable` only where it repeats a pattern, as in `f (x :: xs)`.
fn is_only_repeated(rule: &Rule, variable: &Variable) -> bool {
    let is_it = |term: &TermId| rule[*term].kind == rule[variable.term].kind;
    let others = rule.body_terms().filter(|&term| rule[term].reuses.is_none());
    !others.flat_map(|term| rule.children(term)).chain([&rule.body()]).any(is_it)
}

/// The lambdas, `case`s and bindings that stand directly in `rule`, each with its mention.
pub(super) fn helpers_in<'p>(
    program: &'p Program,
    rule: &Rule,
) -> impl Iterator<Item = (TermId, &'p Symbol)> {
    rule.mentions().map(|(term, id)| (term, &program[id])).filter(|(_, it)| it.helper.is_some())
}

/// In Haskell a `where` that is indented past an alternative belongs to it, and sees its variables.
pub(super) fn misplaced_where<'p>(program: &'p Program, mut rule: &'p Rule) -> Option<Diagnostic> {
    let mut bindings = Vec::new();
    while let TermKind::Symbol(id) = rule[rule.body()].kind
        && program[id].form() == Some(Form::Let)
    {
        bindings.push((rule, &program[id]));
        rule = &program[id].rules[0];
    }
    let end = rule[rule.body()].span.end;
    bindings.retain(|(_, binding)| binding.span.start >= end);
    let before_bindings = Span { start: end, end: bindings.first()?.1.span.start, ..rule.span };
    let source = &program.sources.as_ref()?[rule.span.file];
    let keyword = end + source.text()[before_bindings.range()].rfind("where")? as u32;
    let column = |start| source.position(Span { start, ..rule.span }).column;

    let mut rebound = FxHashMap::default();
    let ends_the_rule = |(_, it): &(_, &Symbol)| it.is_first_match() && it.span.end == end;
    while let Some((_, case)) = helpers_in(program, rule).find(ends_the_rule) {
        rule = case.rules.last()?;
        if column(keyword) > column(rule.span.start) {
            let own = rule.variables[case.captured()..].iter().filter(|it| it.name != "_");
            rebound.extend(own.map(|it| (&it.name, rule[it.term].span)));
        }
    }
    bindings.into_iter().find_map(|(user, binding)| {
        let mut pending = user.children(user.body())[binding.captured()..].to_vec();
        while let Some(term) = pending.pop() {
            if let Some(outer) = user.variable(term)
                && let Some(&inner) = rebound.get(&outer.name)
                && user[outer.term].span.start < end
            {
                let message = format!(
                    "this binding belongs to the whole rule, so its {} is not the alternative's",
                    shown(&outer.name)
                );
                return Some(
                    Diagnostic::warning(Code::MisplacedWhere, binding.span, message)
                        .related(user[outer.term].span, "it means this one")
                        .related(inner, "and not this one")
                        .hint("inside an alternative, write `let … in …` after its arrow"),
                );
            }
            pending.extend(user.children(term).iter().filter(|&&it| !user[it].is_data));
        }
        None
    })
}

/// `let f [] = a; f xs = b` is one function in Haskell, but here the second hides the first.
pub(super) fn hidden_function<'p>(program: &'p Program, binding: &'p Symbol) -> Option<Diagnostic> {
    let bound = |binding: &'p Symbol| match &binding.rules[0].variables[binding.captured()..] {
        [only] if only.name != "_" => Some(only),
        _ => None,
    };
    let (rule, variable) = (&binding.rules[0], bound(binding)?);
    let TermKind::Symbol(next) = rule[rule.body()].kind else { return None };
    let next = Some(&program[next]).filter(|next| next.form() == Some(Form::Let))?;
    let is_used = rule.body_terms().any(|term| rule[term].kind == rule[variable.term].kind);
    // The lambda that an equation stands for has the span of the whole binding.
    let is_equation =
        rule.children(rule.body()).last().is_some_and(|&it| rule[it].span == next.span);
    ((!is_used || is_equation) && bound(next)?.name == variable.name).then(|| {
        let name = shown(&variable.name);
        let message = match is_used {
            true => format!("the next binding of {name} hides this one, and its {name} means only this one"),
            false => format!("this binding of {name} is never used: the next one hides it"),
        };
        Diagnostic::warning(Code::UnreachablePattern, binding.span, message)
            .related(next.span, "the next one")
            .hint(match is_used {
                true => "a local function has one equation, and cannot call itself; write it as rules of its own",
                false => "a local function has one equation; tell its arguments apart with `case`",
            })
    })
}
