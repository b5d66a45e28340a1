//! Which calls are evaluated in place. That saves a table entry and a round, but loses sharing.
//!
//! The loss is at most a constant factor for:
//!
//! - a small, non-recursive, single-valued symbol;
//! - a tail call of a small symbol that calls nothing, like `choose`. It has several results, but no
//!   step follows that would have to run for each.
//!
//! A `case` or a `let` is always in place, as an `if` is.

use consfree_base::Components;
use consfree_program::{InstanceId, Query, Rule, TermKind};

use super::mentions::mentions;
use super::single_valued::SingleValued;

/// The most terms that a symbol may have, with all that is inlined into it, to be inlined itself.
const MAX_INLINED_SIZE: usize = 160;

pub(super) struct Inlining {
    recursive: Vec<bool>,
    small: Vec<bool>,
    small_leaf: Vec<bool>,
}

impl Inlining {
    pub fn new(query: &Query, single_valued: &SingleValued) -> Self {
        // A recursion through a closure counts too: a table at its head spares making the closure.
        let edges = query.instances().flat_map(|caller| {
            mentions(query, caller).map(move |(callee, _)| (caller.index(), callee.index()))
        });
        let count = query.instances().len();
        let components = Components::new(count, &edges.collect::<Vec<_>>());
        let recursive: Vec<bool> = (0..count).map(|index| components.on_cycle(index)).collect();
        let own_size =
            |instance| query.rules(instance).map(|(rule, _)| rule.term_count()).sum::<usize>();
        let mut inlined_size = vec![None; count];
        for &index in components.members.iter().flatten() {
            let instance = InstanceId::new(index);
            if !recursive[index] && single_valued.call(instance) {
                let calls =
                    mentions(query, instance).filter(|&(it, given)| given >= query.arity(it));
                let inside: usize = calls.filter_map(|(it, _)| inlined_size[it.index()]).sum();
                let size = own_size(instance) + inside;
                let is_inlined = size <= MAX_INLINED_SIZE || query.is_local(instance);
                inlined_size[index] = is_inlined.then_some(size);
            }
        }
        let applies =
            |rule: &Rule| rule.body_terms().any(|term| rule[term].kind == TermKind::Apply);
        let is_small_leaf = |instance| {
            own_size(instance) <= MAX_INLINED_SIZE
                && mentions(query, instance).next().is_none()
                && !query.rules(instance).any(|(rule, _)| applies(rule))
        };
        Self {
            recursive,
            small: inlined_size.iter().map(Option::is_some).collect(),
            small_leaf: query.instances().map(is_small_leaf).collect(),
        }
    }

    /// For a callee whose rules overlap.
    pub fn applies_in_tail_position(&self, callee: InstanceId) -> bool {
        self.small_leaf[callee.index()]
    }

    /// `is_whole_goal` marks the query's outermost call. It is made once, so nothing shares it.
    pub fn applies(&self, callee: InstanceId, is_whole_goal: bool) -> bool {
        self.small[callee.index()] || (is_whole_goal && !self.recursive[callee.index()])
    }
}
