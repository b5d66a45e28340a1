//! Numbers for the subjects of statements: each call `f A1 .. An`, and each subterm `s γ`.
//!
//! The subjects are too many to store. Each subterm, and each symbol with a number of arguments, owns
//! a range of numbers. Within it, the values are the digits of a number in mixed radix:
//!
//! ```text
//! f false false = first + 0     f false true = first + 1     f true false = first + 2
//! ```

use std::collections::BTreeMap;

use consfree_base::id;
use consfree_program::{InstanceId, Query, TypeId, ValueId};

use super::domains::Domains;
use super::subterms::{Phrase, SubtermId, Subterms};

id!(
    /// A symbol applied to any number of members of the domains.
    pub(super) GroundCall
);
id!(
    /// A subterm under a substitution for its variables.
    pub(super) GroundTerm
);

/// What a statement is about.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Ground {
    Call(GroundCall),
    Term(GroundTerm),
}

pub enum Subject<'a> {
    /// The symbol applied to these.
    Call(Vec<ValueId>),
    /// A subterm of the symbol's rule with this index, under a substitution.
    Term { rule: usize, text: &'a [Phrase], substitution: Vec<(&'a str, ValueId)> },
}

pub(super) struct Statements<'q> {
    pub query: &'q Query<'q>,
    pub all: Subterms<'q>,
    pub domains: Domains,
    /// By subterm: its first number. One more entry ends the last.
    first_term: Vec<usize>,
    /// Each instance with each number of arguments, in order, and its first number.
    first_call: Vec<((InstanceId, usize), usize)>,
    call_count: usize,
}

impl<'q> Statements<'q> {
    pub fn new(query: &'q Query<'q>, all: Subterms<'q>, domains: Domains) -> Self {
        let mut first_term = vec![0];
        for (at, subterm) in all.subterms.iter().enumerate() {
            first_term.push(first_term[at] + domains.count(all.variable_types(subterm)));
        }
        let most_arguments: BTreeMap<_, _> =
            all.calls.iter().map(|call| (call.instance, call.arguments)).collect();
        let (mut first_call, mut call_count) = (Vec::new(), 0);
        for (instance, most) in most_arguments {
            for count in 0..=most {
                first_call.push(((instance, count), call_count));
                call_count += domains.count(argument_types(query, instance).take(count));
            }
        }
        Self { query, all, domains, first_term, first_call, call_count }
    }

    pub fn call_count(&self) -> usize {
        self.call_count
    }

    pub fn call(&self, instance: InstanceId, arguments: &[ValueId]) -> GroundCall {
        let at = self.first_call.partition_point(|&(key, _)| key < (instance, arguments.len()));
        let tuple = argument_types(self.query, instance).zip(arguments.iter().copied());
        GroundCall::new(self.first_call[at].1 + self.domains.rank(tuple))
    }

    pub fn describe_call(&self, call: GroundCall) -> (InstanceId, Vec<ValueId>) {
        let ((instance, count), first) = self.call_range(call);
        let types: Vec<_> = argument_types(self.query, instance).take(count).collect();
        (instance, self.domains.tuple(&types, call.index() - first))
    }

    pub fn calls(&self) -> impl Iterator<Item = (GroundCall, InstanceId, Vec<ValueId>)> {
        (0..self.call_count).map(GroundCall::new).map(|call| {
            let (instance, arguments) = self.describe_call(call);
            (call, instance, arguments)
        })
    }

    /// The subterm under `gamma`, which has a value for each variable of its rule.
    pub fn term(&self, id: SubtermId, gamma: &[ValueId]) -> GroundTerm {
        let (subterm, expanded) = self.all.get(id);
        let tuple = subterm.variables.iter().map(|&at| (expanded.variables[at].1, gamma[at]));
        GroundTerm::new(self.first_term[id.index()] + self.domains.rank(tuple))
    }

    /// Each term with its subterm and its γ, where variables that do not occur have a dummy value.
    pub fn terms(&self) -> impl Iterator<Item = (GroundTerm, SubtermId, Vec<ValueId>)> {
        let count = self.first_term[self.all.subterms.len()];
        (0..count).map(GroundTerm::new).map(|term| {
            let (id, gamma) = self.substitution(term);
            (term, id, gamma)
        })
    }

    pub fn substitution(&self, term: GroundTerm) -> (SubtermId, Vec<ValueId>) {
        let id = self.subterm(term);
        let (subterm, expanded) = self.all.get(id);
        let types = Vec::from_iter(self.all.variable_types(subterm));
        let tuple = self.domains.tuple(&types, term.index() - self.first_term[id.index()]);
        let mut gamma = vec![ValueId::NIL; expanded.variables.len()];
        subterm.variables.iter().zip(tuple).for_each(|(&at, value)| gamma[at] = value);
        (id, gamma)
    }

    pub fn describe(&self, subject: Ground) -> (InstanceId, Subject<'_>) {
        match subject {
            Ground::Term(term) => self.describe_term(term),
            Ground::Call(call) => {
                let (instance, arguments) = self.describe_call(call);
                (instance, Subject::Call(arguments))
            }
        }
    }

    /// The instance that a call is of, or whose rule a term is in.
    pub fn instance(&self, subject: Ground) -> InstanceId {
        match subject {
            Ground::Call(call) => self.call_range(call).0.0,
            Ground::Term(term) => self.all.get(self.subterm(term)).1.instance,
        }
    }

    fn call_range(&self, call: GroundCall) -> ((InstanceId, usize), usize) {
        self.first_call[self.first_call.partition_point(|it| it.1 <= call.index()) - 1]
    }

    fn subterm(&self, term: GroundTerm) -> SubtermId {
        SubtermId::new(self.first_term.partition_point(|&first| first <= term.index()) - 1)
    }

    fn describe_term(&self, term: GroundTerm) -> (InstanceId, Subject<'_>) {
        let (id, gamma) = self.substitution(term);
        let (subterm, expanded) = self.all.get(id);
        let binding = |&at: &usize| (expanded.variables[at].0.as_str(), gamma[at]);
        let substitution = subterm.variables.iter().map(binding).collect();
        (
            expanded.instance,
            Subject::Term { rule: expanded.index, text: &subterm.text, substitution },
        )
    }
}

fn argument_types(query: &Query, instance: InstanceId) -> impl Iterator<Item = TypeId> {
    query.types().arrows(query[instance].ty).map(|(from, _)| from)
}
