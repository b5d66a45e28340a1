//! Which calls have at most one result. Such a call is finished once it has one, so its callers
//! go on without waiting, and their frames are freed.

use consfree_program::{InstanceId, Query, SymbolId, TermKind, TypeId};
use rustc_hash::FxHashMap;

use super::Representation;
use super::closures::partial_applications;

pub(super) struct SingleValued {
    /// By instance: whether two of its rules can match the same arguments.
    overlapping: Vec<bool>,
    /// By instance, and after those by the type of an applied function.
    may_branch: Vec<bool>,
}

impl SingleValued {
    /// Overlapping rules branch, and so do graphs, which come in several snapshots. So does all
    /// that calls them. Unless `optimise` is set, everything is taken to branch.
    pub fn new(query: &Query, representation: &Representation, optimise: bool) -> Self {
        let types = query.types();
        let mut by_symbol = FxHashMap::default();
        let overlapping: Vec<bool> = (query.instances().map(|instance| query[instance].symbol))
            .map(|symbol| {
                let overlaps = |id: SymbolId| {
                    *by_symbol
                        .entry(id)
                        .or_insert_with(|| query.program[id].overlapping_rules().is_some())
                };
                symbol.is_some_and(overlaps)
            })
            .collect();
        let node_of = |ty: TypeId| overlapping.len() + ty.index();
        let by_graph = (0..types.count()).map(|ty| representation.by_graph(TypeId::new(ty)));
        let mut may_branch: Vec<bool> =
            overlapping.iter().copied().chain(by_graph).map(|it| it || !optimise).collect();

        let mut users = vec![Vec::new(); may_branch.len()];
        for (instance, _) in partial_applications(query) {
            let last_closure = types.after(query[instance].ty, query.arity(instance) - 1);
            users[instance.index()].push(node_of(last_closure));
        }
        for user in query.instances() {
            for (rule, typing) in query.rules(user) {
                for term in rule.body_terms() {
                    let given = rule.children(term).len();
                    let (function, extra) = match rule[term].kind {
                        TermKind::Apply => (typing.ty(rule.children(term)[0]), given - 1),
                        TermKind::Symbol(_) => {
                            let callee = typing.callee(term);
                            let Some(extra) = given.checked_sub(query.arity(callee)) else {
                                may_branch[user.index()] |=
                                    representation.by_graph(typing.ty(term));
                                continue;
                            };
                            users[callee.index()].push(user.index());
                            (types.after(query[callee].ty, given - extra), extra)
                        }
                        _ => continue,
                    };
                    let mut applied = function;
                    for (_, rest) in types.arrows(function).take(extra) {
                        users[node_of(applied)].push(user.index());
                        may_branch[node_of(applied)] |=
                            types.order(rest) > 0 && representation.by_graph(rest);
                        applied = rest;
                    }
                }
            }
        }
        let mut pending: Vec<usize> =
            (0..may_branch.len()).filter(|&node| may_branch[node]).collect();
        while let Some(node) = pending.pop() {
            let fresh = |&user: &usize| !std::mem::replace(&mut may_branch[user], true);
            pending.extend(users[node].iter().copied().filter(fresh));
        }
        Self { overlapping, may_branch }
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
