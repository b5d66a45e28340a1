//! The input relations. Each is keyed for the join that reads it; `specs/datalog.md` has their meaning.

use consfree_base::{Budget, Limit, deep};
use consfree_program::{
    Head, InstanceId, Rule, TermId, TermKind, Type, ValueId, Values, VariableId,
};
use datafrog::Relation;

use super::statements::{Call, Statements, Term};
use super::subterms::{Clause, Form};
use crate::domain::matches;

/// A term that a symbol heads, and how many of its arguments have a value.
pub(super) type Spine = (Term, u32);

macro_rules! relations {
    ($($(#[$doc:meta])* $name:ident: $tuple:ty,)*) => {
        pub(super) struct Relations {
            $($(#[$doc])* pub $name: Relation<$tuple>,)*
            pub bytes: usize,
        }

        #[derive(Default)]
        struct Tuples {
            $($name: Vec<$tuple>,)*
        }

        impl Tuples {
            fn bytes(&self) -> usize {
                0 $(+ size_of_val(&self.$name[..]))*
            }

            /// Sorts in place, so that datafrog's own sort has nothing to do and needs no buffer.
            fn sorted(mut self, budget: &Budget) -> Result<Relations, Limit> {
                let bytes = self.bytes();
                $(budget.check(bytes)?;
                self.$name.sort_unstable();)*
                Ok(Relations { $($name: self.$name.into(),)* bytes })
            }
        }
    };
}

relations! {
    /// A ⊒ O, as (A, O).
    above: (ValueId, ValueId),
    /// (A, O) ∈ G, as ((G, A), O).
    member: ((ValueId, ValueId), ValueId),
    /// O = (A, B), as ((A, B), O).
    pairing: ((ValueId, ValueId), ValueId),
    /// G' = G ∪ {(A, B)}, as ((G, A, B), G').
    insertion: ((ValueId, ValueId, ValueId), ValueId),
    /// t is a variable with the value A, as (A, t).
    variable: (ValueId, Term),
    /// t is a constructor term, and equals A.
    constructor: (Term, ValueId),
    /// t = (s1, s2), as (s1, (t, s2)).
    pair: (Term, (Term, Term)),
    /// t = (s1 == s2), as (s1, (t, s2)).
    comparison: (Term, (Term, Term)),
    /// t is an `if` on s, and takes the branch u on the value A, as ((s, A), (u, t)).
    branch: ((Term, ValueId), (Term, Term)),
    /// t = F s, and F has the value G, as (s, (G, t)).
    application: (Term, (ValueId, Term)),
    /// The symbol that heads t, as a call without arguments.
    head: (Spine, Call),
    /// The argument of t after its first i is s, as ((t, i), s).
    argument: (Spine, Term),
    /// t has n arguments.
    saturated: (Spine, ()),
    /// c' = c A, as ((c, A), c').
    extends: ((Call, ValueId), Call),
    /// A rule's patterns equal the arguments of c under γ, and t is its right-hand side under γ.
    matches: (Term, Call),
    /// c has fewer arguments than its arity, and G is the empty graph.
    lacking: (Call, ValueId),
    /// c' = c A, and c has fewer arguments than its arity, as (c', (c, A)).
    probes: (Call, (Call, ValueId)),
}

impl Relations {
    pub fn new(statements: &Statements, budget: &Budget) -> Result<Self, Limit> {
        let mut tuples = Tuples::default();
        let value_bytes = statements.domains.values.bytes();
        let check = |index: usize, tuples: &Tuples| {
            if index.is_multiple_of(256) {
                budget.check(value_bytes + tuples.bytes())
            } else {
                Ok(())
            }
        };
        tuples.add_domains(statements, budget)?;
        for (term, subterm, gamma) in statements.terms() {
            check(term.index(), &tuples)?;
            let subterm = &statements.all.subterms[subterm.index()];
            tuples.add_term(
                statements,
                term,
                &subterm.form,
                statements.all.clauses[subterm.clause].rule,
                &gamma,
            );
        }
        for (call, instance, arguments) in statements.calls() {
            check(call.index(), &tuples)?;
            tuples.add_call(statements, call, instance, &arguments);
        }
        tuples.sorted(budget)
    }
}

impl Tuples {
    fn add_domains(&mut self, statements: &Statements, budget: &Budget) -> Result<(), Limit> {
        let values = &statements.domains.values;
        for (&ty, domain) in &statements.domains.by_type {
            budget.check(self.bytes())?;
            let member = |at: u32| domain.members[at as usize];
            self.above.extend(domain.ordering.iter().map(|&(a, o)| (member(a), member(o))));
            for &value in &domain.members {
                match statements.query.types()[ty] {
                    Type::Product(..) => {
                        self.pairing.push(((values.parts(value)[0], values.parts(value)[1]), value))
                    }
                    Type::Arrow(..) => {
                        let entries = values.entries(value);
                        self.member.extend(entries.iter().map(|&[a, o]| ((value, a), o)));
                        // One way to build each graph is enough: its last entry goes in last.
                        if let Some((&[a, b], rest)) = entries.split_last() {
                            self.insertion.extend(
                                values
                                    .find(Head::Graph, rest.as_flattened())
                                    .map(|it| ((it, a, b), value)),
                            );
                        }
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }

    fn add_term(
        &mut self,
        statements: &Statements,
        t: Term,
        form: &Form,
        rule: &Rule,
        gamma: &[ValueId],
    ) {
        let part = |id| statements.term(id, gamma);
        match *form {
            Form::Variable(x) => self.variable.push((gamma[x], t)),
            Form::Constant(value) => self.constructor.push((t, value)),
            Form::Constructor(term) => self
                .constructor
                .extend(built(rule, term, gamma, &statements.domains.values).map(|it| (t, it))),
            Form::Pair([s1, s2]) => self.pair.push((part(s1), (t, part(s2)))),
            Form::Equal([s1, s2]) => self.comparison.push((part(s1), (t, part(s2)))),
            Form::If([test, yes, no]) => {
                self.branch.extend(
                    [(ValueId::TRUE, yes), (ValueId::FALSE, no)]
                        .map(|(a, u)| ((part(test), a), (part(u), t))),
                );
            }
            Form::Application(f, s) => self.application.push((part(s), (gamma[f], t))),
            Form::Call(instance, ref arguments) => {
                self.head.push(((t, 0), statements.call(instance, &[])));
                self.argument.extend(arguments.iter().zip(0..).map(|(&s, i)| ((t, i), part(s))));
                self.saturated.push(((t, arguments.len() as u32), ()));
            }
        }
    }

    fn add_call(
        &mut self,
        statements: &Statements,
        call: Call,
        instance: InstanceId,
        arguments: &[ValueId],
    ) {
        let (all, arity) = (&statements.all, statements.query.arity(instance));
        let noted = |count: usize| {
            all.calls.binary_search_by_key(&(instance, count), |it| (it.0, it.1)).ok()
        };
        if let Some((&last, before)) = arguments.split_last() {
            let shorter = statements.call(instance, before);
            self.extends.push(((shorter, last), call));
            if before.len() < arity && noted(before.len()).is_some() {
                self.probes.push((call, (shorter, last)));
            }
        }
        let Some(at) = noted(arguments.len()) else { return };
        let values = &statements.domains.values;
        if arguments.len() < arity {
            self.lacking.extend(values.find(Head::Graph, &[]).map(|empty| (call, empty)));
        }
        let (query, clauses) = (statements.query, &all.clauses[all.calls[at].2.clone()]);
        let is_case = query.is_first_match(instance);
        let bodies = clauses.iter().filter_map(|clause| {
            matching(clause, arguments, values).map(|gamma| statements.term(clause.body, &gamma))
        });
        let most = if is_case { 1 } else { usize::MAX };
        self.matches.extend(bodies.take(most).map(|body| (body, call)));
    }
}

/// The member of B that a constructor term is under `gamma`, if it is one.
fn built(rule: &Rule, term: TermId, gamma: &[ValueId], values: &Values) -> Option<ValueId> {
    let head = match rule[term].kind {
        TermKind::Variable(variable) => return Some(gamma[variable.index()]),
        TermKind::Constructor(constructor) => Head::Constructor(constructor),
        _ => Head::Pair,
    };
    let parts = rule.children(term).iter().map(|&child| deep(|| built(rule, child, gamma, values)));
    values.find(head, &parts.collect::<Option<Vec<_>>>()?)
}

/// The γ with `Ai = li γ` for each pattern, extended by the arguments beyond the patterns.
fn matching(clause: &Clause, arguments: &[ValueId], values: &Values) -> Option<Vec<ValueId>> {
    let rule = clause.rule;
    let mut gamma = vec![ValueId::NIL; rule.variables.len()];
    let bind = |variable: VariableId, value| gamma[variable.index()] = value;
    if !matches(rule, &rule.patterns, arguments, values, bind) {
        return None;
    }
    gamma.extend(&arguments[rule.patterns.len()..]);
    Some(gamma)
}
