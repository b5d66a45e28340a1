//! Numbers for the subjects of statements: each call `f A1 .. An`, and each subterm `s γ`.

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
        let mut this = Self {
            query,
            all,
            domains,
            first_term: vec![0],
            first_call: Vec::new(),
            call_count: 0,
        };
        for at in 0..this.all.subterms.len() {
            let count = this.domains.count(this.variable_types(SubtermId::new(at)).into_iter());
            this.first_term.push(this.first_term[at] + count);
        }
        let most_arguments: BTreeMap<_, _> =
            this.all.calls.iter().map(|&(instance, count, _)| (instance, count)).collect();
        for (instance, most) in most_arguments {
            for count in 0..=most {
                this.first_call.push(((instance, count), this.call_count));
                this.call_count += this.domains.count(this.argument_types(instance).take(count));
            }
        }
        this
    }

    pub fn argument_types(&self, instance: InstanceId) -> impl Iterator<Item = TypeId> {
        self.query.types().arrows(self.query[instance].ty).map(|(from, _)| from)
    }

    fn variable_types(&self, id: SubtermId) -> Vec<TypeId> {
        let subterm = &self.all.subterms[id.index()];
        subterm.variables.iter().map(|&at| self.all.rules[subterm.rule].variables[at].1).collect()
    }

    pub fn call_count(&self) -> usize {
        self.call_count
    }

    pub fn call(&self, instance: InstanceId, arguments: &[ValueId]) -> GroundCall {
        let at = self.first_call.partition_point(|&(key, _)| key < (instance, arguments.len()));
        GroundCall::new(
            self.first_call[at].1
                + self.domains.rank(self.argument_types(instance).zip(arguments.iter().copied())),
        )
    }

    pub fn describe_call(&self, call: GroundCall) -> (InstanceId, Vec<ValueId>) {
        let ((instance, count), first) =
            self.first_call[self.first_call.partition_point(|it| it.1 <= call.index()) - 1];
        let types: Vec<_> = self.argument_types(instance).take(count).collect();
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
        let subterm = &self.all.subterms[id.index()];
        let expanded = &self.all.rules[subterm.rule];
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

    fn substitution(&self, term: GroundTerm) -> (SubtermId, Vec<ValueId>) {
        let id =
            SubtermId::new(self.first_term.partition_point(|&first| first <= term.index()) - 1);
        let subterm = &self.all.subterms[id.index()];
        let tuple = self
            .domains
            .tuple(&self.variable_types(id), term.index() - self.first_term[id.index()]);
        let mut gamma = vec![ValueId::NIL; self.all.rules[subterm.rule].variables.len()];
        subterm.variables.iter().zip(tuple).for_each(|(&at, value)| gamma[at] = value);
        (id, gamma)
    }

    pub fn describe_term(&self, term: GroundTerm) -> (InstanceId, Subject<'_>) {
        let (id, gamma) = self.substitution(term);
        let subterm = &self.all.subterms[id.index()];
        let expanded = &self.all.rules[subterm.rule];
        let substitution = subterm
            .variables
            .iter()
            .map(|&at| (expanded.variables[at].0.as_str(), gamma[at]))
            .collect();
        (
            expanded.instance,
            Subject::Term { rule: expanded.index, text: &subterm.text, substitution },
        )
    }
}
