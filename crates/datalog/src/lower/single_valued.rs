//! Which calls have at most one result. Such a call is a function of its arguments, so it is
//! evaluated directly, and its caller goes on without waiting.
//!
//! There is a node for each instance, which stands for its calls, and for each function type, which
//! stands for applying any value of that type to one argument. A node *may branch* if it is a source
//! of choice or uses a node that may branch.
//!
//! This is sound: an unmarked node gives at most one result. Take two derivations for one call, and
//! use induction on their height. No rules overlap, so both use the same rule. Matching, pairs and
//! `if` are functions of their parts, and so is making a closure by name. Every other step of the
//! rule is a call or an application, whose node is linked to this one and so is unmarked too; by the
//! hypothesis it gives both derivations the same value. An unmarked type has no graphs, so applying
//! a value of it either makes a longer name or calls an instance that is linked to the type. Marking
//! too much costs only time.

use consfree_base::spread;
use consfree_program::{InstanceId, Query, Rule, SymbolId, TermId, TermKind, TypeId, Typing};
use rustc_hash::FxHashMap;

use super::closures::Representation;
use super::mentions::last_closures;

pub(super) struct SingleValued {
    /// By instance: whether two of its rules can match the same arguments.
    overlapping: Vec<bool>,
    /// By instance, and after those by the type of an applied function.
    may_branch: Vec<bool>,
}

impl SingleValued {
    /// Unless `optimise` is set, everything is taken to branch.
    pub fn new(query: &Query, representation: &Representation, optimise: bool) -> Self {
        let overlapping = overlapping(query);
        let mut flow = ChoiceFlow::new(query, representation, &overlapping);
        if !optimise {
            flow.may_branch.fill(true);
        }
        flow.link_closures();
        flow.link_rules();
        Self { overlapping, may_branch: spread(flow.may_branch, &flow.users) }
    }

    pub fn has_overlap(&self, instance: InstanceId) -> bool {
        self.overlapping[instance.index()]
    }

    pub fn call(&self, instance: InstanceId) -> bool {
        !self.may_branch[instance.index()]
    }

    /// Whether applying any function of this type to one argument has at most one result.
    pub fn application(&self, function: TypeId) -> bool {
        !self.may_branch[self.overlapping.len() + function.index()]
    }
}

fn overlapping(query: &Query) -> Vec<bool> {
    let mut by_symbol = FxHashMap::default();
    let mut overlaps = |id: SymbolId| {
        *by_symbol.entry(id).or_insert_with(|| query.program[id].overlapping_rules().is_some())
    };
    query.instances().map(|instance| query[instance].symbol.is_some_and(&mut overlaps)).collect()
}

/// The nodes, and the ways in which a choice passes between them.
struct ChoiceFlow<'q> {
    query: &'q Query<'q>,
    representation: &'q Representation,
    may_branch: Vec<bool>,
    /// By node: those that branch if it does.
    users: Vec<Vec<usize>>,
}

impl<'q> ChoiceFlow<'q> {
    /// Overlapping rules are a source of choice, and so is applying a graph.
    fn new(query: &'q Query<'q>, representation: &'q Representation, overlapping: &[bool]) -> Self {
        let by_graph =
            (0..query.types().count()).map(|ty| representation.by_graph(TypeId::new(ty)));
        let may_branch: Vec<bool> = overlapping.iter().copied().chain(by_graph).collect();
        Self { query, representation, users: vec![Vec::new(); may_branch.len()], may_branch }
    }

    fn node_of(&self, function: TypeId) -> usize {
        self.query.instances().len() + function.index()
    }

    /// Giving a closure its last argument calls its instance.
    fn link_closures(&mut self) {
        for (instance, last_closure) in last_closures(self.query) {
            let node = self.node_of(last_closure);
            self.users[instance.index()].push(node);
        }
    }

    /// An instance uses all that its right-hand sides call and apply.
    fn link_rules(&mut self) {
        let query = self.query;
        for user in query.instances() {
            if let Some((_, continuation)) = self.representation.continuation(query, user) {
                self.link_applications(user, continuation, 1);
            }
            for (rule, typing) in query.rules(user) {
                rule.body_terms().for_each(|term| self.link_term(user, rule, typing, term));
            }
        }
    }

    fn link_term(&mut self, user: InstanceId, rule: &Rule, typing: &Typing, term: TermId) {
        let (query, children) = (self.query, rule.children(term));
        match rule[term].kind {
            TermKind::Apply => {
                self.link_applications(user, typing.ty(children[0]), children.len() - 1)
            }
            TermKind::Symbol(_) => {
                let callee = typing.callee(term);
                let arity = query.arity(callee);
                if let Some(extra) = children.len().checked_sub(arity) {
                    self.users[callee.index()].push(user.index());
                    let result = query.types().after(query[callee].ty, arity);
                    self.link_applications(user, result, extra);
                } else {
                    // Making a graph is a source of choice, since it comes in several snapshots.
                    self.may_branch[user.index()] |= self.representation.by_graph(typing.ty(term));
                }
            }
            TermKind::Variable(_) | TermKind::Constructor(_) => {}
            TermKind::Pair | TermKind::If | TermKind::Equal => {}
        }
    }

    /// `user` applies a value of type `function` to `count` arguments, one at a time.
    fn link_applications(&mut self, user: InstanceId, mut function: TypeId, count: usize) {
        let types = self.query.types();
        for (_, rest) in types.arrows(function).take(count) {
            let node = self.node_of(function);
            self.users[node].push(user.index());
            // What is left may be a new graph.
            self.may_branch[node] |= types.order(rest) > 0 && self.representation.by_graph(rest);
            function = rest;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::query;

    #[test]
    fn choice_spreads_through_calls_closures_and_graphs() {
        for (body, by_graph, expected) in [
            ("not (not x)", false, true),
            ("not (coin x)", false, false),
            ("use not x", false, true),
            ("use coin x", false, false),
            ("id coin x", false, false),
            // A closure that is never applied makes no choice, unless it is a graph.
            ("const x coin", false, true),
            ("const x not", true, false),
        ] {
            let rest = "use f x -> f x\ncoin true -> true\ncoin _ -> false";
            let query = query(&format!("start x -> {body}\n{rest}"));
            let found = SingleValued::new(&query, &Representation::uniform(&query, by_graph), true);
            assert_eq!(found.call(InstanceId::GOAL), expected, "{body}");
        }
    }
}
