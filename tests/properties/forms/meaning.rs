//! What the forms mean, by an evaluator with environments that translates nothing.

use std::collections::BTreeSet;
use std::fmt;
use std::rc::Rc;

use super::tree::{Binding, Body, Name, Operator, Program, Term, spelt};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Value {
    Data(Name, Rc<[Value]>),
    /// A symbol that lacks arguments.
    Partial(Name, Vec<Value>),
    /// With the patterns that still lack arguments, and the arguments so far.
    Lambda(Vec<Term>, Rc<Term>, Scope, Vec<Value>),
}

/// Later entries hide earlier ones.
type Scope = Vec<(Name, Value)>;
type Results = BTreeSet<Value>;

/// All results of `term`, unless they take too many steps.
pub fn results(program: &Program, term: &Term) -> Option<BTreeSet<String>> {
    let mut evaluator = Evaluator { program, steps_left: 20_000 };
    let results = evaluator.term(term, &Scope::new());
    (evaluator.steps_left > 0).then(|| results.iter().map(Value::to_string).collect())
}

fn truth(holds: bool) -> Value {
    Value::Data(if holds { "true" } else { "false" }, Rc::new([]))
}

fn only(value: &Value) -> Results {
    Results::from([value.clone()])
}

fn matches(pattern: &Term, value: &Value, scope: &mut Scope) -> bool {
    match (pattern, value) {
        (Term::Wildcard, _) => true,
        (Term::Name(name), _) => {
            scope.push((name, value.clone()));
            true
        }
        (Term::As(name, inner), _) => {
            scope.push((name, value.clone()));
            matches(inner, value, scope)
        }
        (Term::String(text), _) => matches(&spelt(text), value, scope),
        (Term::Constructor(wanted, patterns), Value::Data(name, parts)) => {
            wanted == name && patterns.iter().zip(&**parts).all(|(p, v)| matches(p, v, scope))
        }
        _ => unreachable!("{pattern:?} is no pattern for this value"),
    }
}

fn matched(patterns: &[Term], values: &[Value], scope: &Scope) -> Option<Scope> {
    let mut scope = scope.clone();
    patterns.iter().zip(values).all(|(p, v)| matches(p, v, &mut scope)).then_some(scope)
}

struct Evaluator<'p> {
    program: &'p Program,
    steps_left: usize,
}

impl Evaluator<'_> {
    fn each<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut next: impl FnMut(&mut Self, T) -> Results,
    ) -> Results {
        let mut results = Results::new();
        for item in items {
            self.steps_left = self.steps_left.saturating_sub(1);
            if self.steps_left > 0 {
                results.extend(next(self, item));
            }
        }
        results
    }

    fn branch(&mut self, tests: Results, next: impl Fn(&mut Self, bool) -> Results) -> Results {
        self.each(tests, |this, test| next(this, test == truth(true)))
    }

    /// Each way to pick one result of each term.
    fn rows(&mut self, terms: &[Term], scope: &Scope) -> Vec<Vec<Value>> {
        terms.iter().fold(vec![Vec::new()], |rows, term| {
            let results = self.term(term, scope);
            let longer = |row: &Vec<Value>| {
                Vec::from_iter(
                    results.iter().map(|it| [&row[..], std::slice::from_ref(it)].concat()),
                )
            };
            rows.iter().flat_map(longer).collect()
        })
    }

    fn term(&mut self, term: &Term, scope: &Scope) -> Results {
        match term {
            Term::Name(name) => self.name(name, scope),
            Term::String(text) => self.term(&spelt(text), scope),
            Term::Constructor(name, parts) => self
                .rows(parts, scope)
                .into_iter()
                .map(|row| Value::Data(name, row.into()))
                .collect(),
            Term::Apply(head, arguments) => {
                let (heads, rows) = (self.term(head, scope), self.rows(arguments, scope));
                self.each(heads, |this, head| this.each(&rows, |this, row| this.apply(&head, row)))
            }
            Term::If(parts) => {
                let tests = self.term(&parts[0], scope);
                self.branch(tests, |this, holds| this.term(&parts[2 - usize::from(holds)], scope))
            }
            Term::Operator(operator @ (Operator::And | Operator::Or), sides) => {
                let tests = self.term(&sides[0], scope);
                self.branch(tests, |this, holds| match holds == (*operator == Operator::Or) {
                    true => only(&truth(holds)),
                    false => this.term(&sides[1], scope),
                })
            }
            Term::Operator(operator, sides) => {
                let holds = |row: &Vec<Value>| (row[0] == row[1]) == (*operator == Operator::Equal);
                self.rows(&sides[..], scope).iter().map(holds).map(truth).collect()
            }
            Term::Lambda(patterns, body) => {
                only(&Value::Lambda(patterns.clone(), body.clone(), scope.clone(), Vec::new()))
            }
            Term::Let(bindings, body) => {
                self.bind(bindings, scope, &|this, scope| this.term(body, scope))
            }
            Term::Case(subject, alternatives) => {
                let subjects = self.term(subject, scope);
                self.each(subjects, |this, subject| {
                    let first = alternatives.iter().find_map(|(pattern, body)| {
                        let mut scope = scope.clone();
                        matches(pattern, &subject, &mut scope).then_some((body, scope))
                    });
                    this.each(first, |this, (body, scope)| this.term(body, &scope))
                })
            }
            Term::Wildcard | Term::As(..) => unreachable!("{term:?} is a pattern"),
        }
    }

    fn name(&mut self, name: Name, scope: &Scope) -> Results {
        if let Some((_, value)) = scope.iter().rfind(|it| it.0 == name) {
            return only(value);
        }
        match self.program.constants.iter().find(|it| it.0 == name) {
            Some((_, data)) => self.term(data, &Scope::new()),
            None => self.call(name, &[]),
        }
    }

    fn bind(
        &mut self,
        bindings: &[Binding],
        scope: &Scope,
        inside: &dyn Fn(&mut Self, &Scope) -> Results,
    ) -> Results {
        let [Binding { pattern, parameters, value }, later @ ..] = bindings else {
            return inside(self, scope);
        };
        let values = match parameters[..] {
            [] => self.term(value, scope),
            _ => self.term(&Term::Lambda(parameters.clone(), Rc::new(value.clone())), scope),
        };
        self.each(values, |this, value| {
            let scope = matched(std::slice::from_ref(pattern), &[value], scope);
            this.each(scope, |this, scope| this.bind(later, &scope, inside))
        })
    }

    fn apply(&mut self, function: &Value, arguments: &[Value]) -> Results {
        let [first, others @ ..] = arguments else { return only(function) };
        let with_first = |given: &[Value]| [given, std::slice::from_ref(first)].concat();
        let results = match function {
            Value::Partial(name, given) => self.call(name, &with_first(given)),
            Value::Lambda(patterns, body, scope, given) if given.len() + 1 < patterns.len() => {
                only(&Value::Lambda(
                    patterns.clone(),
                    body.clone(),
                    scope.clone(),
                    with_first(given),
                ))
            }
            Value::Lambda(patterns, body, scope, given) => {
                let scope = matched(patterns, &with_first(given), scope);
                self.each(scope, |this, scope| this.term(body, &scope))
            }
            Value::Data(..) => unreachable!("data is not applied"),
        };
        self.each(results, |this, result| this.apply(&result, others))
    }

    fn call(&mut self, symbol: Name, arguments: &[Value]) -> Results {
        let rules = Vec::from_iter(self.program.rules.iter().filter(|it| it.symbol == symbol));
        let partial = || only(&Value::Partial(symbol, arguments.to_vec()));
        match rules.first() {
            None => self.library(symbol, arguments).unwrap_or_else(partial),
            Some(rule) if arguments.len() < rule.patterns.len() => partial(),
            Some(_) => self.each(rules, |this, rule| {
                let scope = matched(&rule.patterns, arguments, &Scope::new());
                this.each(scope, |this, scope| {
                    this.bind(&rule.bindings, &scope, &|this, scope| match &rule.body {
                        Body::Plain(term) => this.term(term, scope),
                        Body::Guards(guards) => this.guards(guards, scope),
                    })
                })
            }),
        }
    }

    fn guards(&mut self, guards: &[(Term, Term)], scope: &Scope) -> Results {
        let [(test, term), later @ ..] = guards else { return Results::new() };
        let tests = self.term(test, scope);
        self.branch(tests, |this, holds| match holds {
            true => this.term(term, scope),
            false => this.guards(later, scope),
        })
    }

    /// A symbol of the prelude or the preamble; `None` while it lacks arguments.
    fn library(&mut self, symbol: Name, arguments: &[Value]) -> Option<Results> {
        Some(match (symbol, arguments) {
            ("otherwise", []) => only(&truth(true)),
            ("not", [x]) => only(&truth(*x == truth(false))),
            ("same", [x, y]) => only(&truth(x == y)),
            ("differs", [x, y]) => only(&truth(x != y)),
            ("id", [x]) | ("const", [x, _]) => only(x),
            ("choose", [_, _]) => arguments.iter().cloned().collect(),
            ("fst" | "head", [whole]) => whole.parts().iter().take(1).cloned().collect(),
            ("snd" | "tail", [whole]) => whole.parts().iter().skip(1).cloned().collect(),
            ("null", [list]) => only(&truth(list.parts().is_empty())),
            ("suffix", [list]) => list.suffixes().cloned().collect(),
            ("elem", [x, list]) => only(&truth(list.items().contains(&x))),
            ("any" | "all", [test, list]) => {
                let decisive = symbol == "any";
                let Some((item, rest)) = list.parts().split_first() else {
                    return Some(only(&truth(!decisive)));
                };
                let tests = self.apply(test, std::slice::from_ref(item));
                self.branch(tests, |this, holds| match holds == decisive {
                    true => only(&truth(holds)),
                    false => this.call(symbol, &[test.clone(), rest[0].clone()]),
                })
            }
            ("foldl", [step, first, list]) => {
                list.items().into_iter().fold(only(first), |sums, x| {
                    self.each(sums, |this, sum| this.apply(step, &[sum, x.clone()]))
                })
            }
            ("foldr", [step, last, list]) => {
                list.items().into_iter().rfold(only(last), |sums, x| {
                    self.each(sums, |this, sum| this.apply(step, &[x.clone(), sum]))
                })
            }
            _ => return None,
        })
    }
}

impl Value {
    fn parts(&self) -> &[Self] {
        match self {
            Self::Data(_, parts) => parts,
            _ => unreachable!("a function has no parts"),
        }
    }

    fn suffixes(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |list| list.parts().get(1))
    }

    fn items(&self) -> Vec<&Self> {
        self.suffixes().filter_map(|list| list.parts().first()).collect()
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self::Data(name, parts) = self else { unreachable!("results are data") };
        match (*name, &parts[..]) {
            ("::", _) => {
                write!(
                    f,
                    "[{}]",
                    Vec::from_iter(self.items().iter().map(|it| it.to_string())).join(", ")
                )
            }
            (",", [left, right @ Self::Data(",", _)]) => {
                write!(f, "({left}, {}", &right.to_string()[1..])
            }
            (",", [left, right]) => write!(f, "({left}, {right})"),
            _ => {
                f.write_str(name)?;
                parts.iter().try_for_each(|part| match part.parts() {
                    [] => write!(f, " {part}"),
                    _ => write!(f, " ({part})"),
                })
            }
        }
    }
}
