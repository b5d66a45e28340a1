//! The input relations. Each is keyed for the join that reads it; `specs/datalog.md` has their meaning.

use consfree_base::{Budget, Limit, deep};
use consfree_program::{
    Head, InstanceId, Rule, TermId, TermKind, Type, ValueId, Values, VariableId,
};
use datafrog::Relation;

use super::statements::{GroundCall, GroundTerm, Statements};
use super::subterms::{ExpandedRule, SubtermId, SubtermKind};
use crate::domain::matches;

/// A term that a symbol heads, and how many of its arguments have a value.
pub(super) type Spine = (GroundTerm, u32);

macro_rules! relations {
    ($($(#[$doc:meta])* $name:ident: $tuple:ty,)*) => {
        pub(super) struct Relations {
            $($(#[$doc])* pub $name: Relation<$tuple>,)*
            pub bytes: usize,
        }

        #[derive(Default)]
        struct Unsorted {
            $($name: Vec<$tuple>,)*
        }

        impl Unsorted {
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
    variable: (ValueId, GroundTerm),
    /// t is a constructor term, and equals A.
    constructor: (GroundTerm, ValueId),
    /// t = (s1, s2), as (s1, (t, s2)).
    pair: (GroundTerm, (GroundTerm, GroundTerm)),
    /// t = (s1 == s2), as (s1, (t, s2)).
    comparison: (GroundTerm, (GroundTerm, GroundTerm)),
    /// t is an `if` on s, and takes the branch u on the value A, as ((s, A), (u, t)).
    branch: ((GroundTerm, ValueId), (GroundTerm, GroundTerm)),
    /// t = F s, and F has the value G, as (s, (G, t)).
    application: (GroundTerm, (ValueId, GroundTerm)),
    /// The symbol that heads t, as a call without arguments.
    head: (Spine, GroundCall),
    /// The argument of t after its first i is s, as ((t, i), s).
    argument: (Spine, GroundTerm),
    /// t has n arguments.
    saturated: (Spine, ()),
    /// c' = c A, as ((c, A), c').
    extends: ((GroundCall, ValueId), GroundCall),
    /// A rule's patterns equal the arguments of c under γ, and t is its right-hand side under γ.
    matches: (GroundTerm, GroundCall),
    /// c has fewer arguments than its arity, and G is the empty graph.
    lacking: (GroundCall, ValueId),
    /// c' = c A, and c has fewer arguments than its arity, as (c', (c, A)).
    probes: (GroundCall, (GroundCall, ValueId)),
}

impl Relations {
    pub fn new(statements: &Statements, budget: &Budget) -> Result<Self, Limit> {
        let mut tuples = Unsorted::default();
        let value_bytes = statements.domains.values.bytes();
        let check = |index: usize, tuples: &Unsorted| {
            if index.is_multiple_of(256) {
                budget.check(value_bytes + tuples.bytes())
            } else {
                Ok(())
            }
        };
        tuples.add_domains(statements, budget)?;
        for (term, subterm, gamma) in statements.terms() {
            check(term.index(), &tuples)?;
            tuples.add_term(statements, term, subterm, &gamma);
        }
        for (call, instance, arguments) in statements.calls() {
            check(call.index(), &tuples)?;
            tuples.add_call(statements, call, instance, &arguments);
        }
        tuples.sorted(budget)
    }
}

impl Unsorted {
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
                        if let Some((&[a, b], rest)) = entries.split_last()
                            && let Some(smaller) = values.find(Head::Graph, rest.as_flattened())
                        {
                            self.insertion.push(((smaller, a, b), value));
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
        t: GroundTerm,
        id: SubtermId,
        gamma: &[ValueId],
    ) {
        let (subterm, expanded) = statements.all.get(id);
        let part = |id| statements.term(id, gamma);
        match subterm.kind {
            SubtermKind::Variable(x) => self.variable.push((gamma[x], t)),
            SubtermKind::Constant(value) => self.constructor.push((t, value)),
            SubtermKind::Constructor(term) => {
                let value = built(expanded.rule, term, gamma, &statements.domains.values);
                self.constructor.extend(value.map(|value| (t, value)));
            }
            SubtermKind::Pair([s1, s2]) => self.pair.push((part(s1), (t, part(s2)))),
            SubtermKind::Equal([s1, s2]) => self.comparison.push((part(s1), (t, part(s2)))),
            SubtermKind::If([test, yes, no]) => {
                self.branch.push(((part(test), ValueId::TRUE), (part(yes), t)));
                self.branch.push(((part(test), ValueId::FALSE), (part(no), t)));
            }
            SubtermKind::Application(f, s) => self.application.push((part(s), (gamma[f], t))),
            SubtermKind::Call(instance, ref arguments) => {
                self.head.push(((t, 0), statements.call(instance, &[])));
                self.argument.extend(arguments.iter().zip(0..).map(|(&s, i)| ((t, i), part(s))));
                self.saturated.push(((t, arguments.len() as u32), ()));
            }
        }
    }

    fn add_call(
        &mut self,
        statements: &Statements,
        call: GroundCall,
        instance: InstanceId,
        arguments: &[ValueId],
    ) {
        let (all, arity) = (&statements.all, statements.query.arity(instance));
        if let Some((&last, before)) = arguments.split_last() {
            let shorter = statements.call(instance, before);
            self.extends.push(((shorter, last), call));
            if before.len() < arity && all.call_shape(instance, before.len()).is_some() {
                self.probes.push((call, (shorter, last)));
            }
        }
        if arguments.len() < arity && all.call_shape(instance, arguments.len()).is_some() {
            let empty = statements.domains.values.find(Head::Graph, &[]);
            self.lacking.extend(empty.map(|empty| (call, empty)));
        }
        let bodies = matching_rules(statements, instance, arguments);
        self.matches.extend(bodies.map(|(_, body)| (body, call)));
    }
}

/// The index of each rule that applies to a call, and its right-hand side under that match.
pub(super) fn matching_rules(
    statements: &Statements,
    instance: InstanceId,
    arguments: &[ValueId],
) -> impl Iterator<Item = (usize, GroundTerm)> {
    let Statements { all, domains, query, .. } = statements;
    let rules = all.call_shape(instance, arguments.len()).map_or(0..0, |it| it.rules.clone());
    let matched = all.rules[rules].iter().filter_map(|expanded| {
        let gamma = matching(expanded, arguments, &domains.values)?;
        Some((expanded.index, statements.term(expanded.body, &gamma)))
    });
    matched.take(if query.is_first_match(instance) { 1 } else { usize::MAX })
}

/// The member of B that a constructor term is under `gamma`, if it is one.
fn built(rule: &Rule, term: TermId, gamma: &[ValueId], values: &Values) -> Option<ValueId> {
    if let TermKind::Variable(variable) = rule[term].kind {
        return Some(gamma[variable.index()]);
    }
    let head = rule[term].kind.head().expect("a constructor term on the right repeats a pattern");
    let parts = rule.children(term).iter().map(|&child| deep(|| built(rule, child, gamma, values)));
    values.find(head, &parts.collect::<Option<Vec<_>>>()?)
}

/// The γ with `Ai = li γ` for each pattern, extended by the arguments beyond the patterns.
fn matching(
    expanded: &ExpandedRule,
    arguments: &[ValueId],
    values: &Values,
) -> Option<Vec<ValueId>> {
    let rule = expanded.rule;
    let mut gamma = vec![ValueId::NIL; rule.variables.len()];
    let bind = |variable: VariableId, value| gamma[variable.index()] = value;
    if !matches(rule, &rule.patterns, arguments, values, bind) {
        return None;
    }
    gamma.extend(&arguments[rule.patterns.len()..]);
    Some(gamma)
}
