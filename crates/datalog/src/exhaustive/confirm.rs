//! The confirmation steps E1 to E9, each a join under its rule.
//!
//! `term(t, O)` and `call(c, O)` are the confirmed statements `t ≈ O` and `c ≈ O`. A round of the
//! paper takes datafrog several, since a rule with three premises is two joins. So new statements
//! are held back until all other relations have settled, and that starts the next round.

use consfree_base::{Budget, Limit};
use consfree_program::ValueId;
use datafrog::{Iteration, Relation, Variable};

use super::inputs::{Relations, Spine};
use super::statements::{GroundCall, GroundTerm};

/// Statements enter the joins in batches of this size, and limits are checked in between.
const BATCH: usize = 1 << 12;

/// Each statement with its result and its round, in the order of rounds.
#[derive(Default)]
pub(super) struct Confirmed {
    pub terms: Vec<(GroundTerm, ValueId, u32)>,
    pub calls: Vec<(GroundCall, ValueId, u32)>,
    pub rounds: u32,
    pub peak_bytes: usize,
    pub stop: Option<Limit>,
}

pub(super) fn confirm(inputs: &Relations, other_bytes: usize, budget: &Budget) -> Confirmed {
    let mut confirmed = Confirmed::default();
    confirmed.stop = rounds(inputs, other_bytes, budget, &mut confirmed).err();
    confirmed
}

fn rounds(
    input: &Relations,
    other_bytes: usize,
    budget: &Budget,
    confirmed: &mut Confirmed,
) -> Result<(), Limit> {
    let mut iteration = Iteration::new();
    let mut sizes: Vec<Box<dyn Fn() -> usize>> = Vec::new();
    macro_rules! variables {
        ($($name:ident: $tuple:ty,)*) => {$(
            let $name: Variable<$tuple> = iteration.variable(stringify!($name));
            let stable = $name.stable.clone();
            sizes.push(Box::new(move || stable.borrow().iter().map(|it| size_of_val(&it[..])).sum()));
        )*};
    }
    variables! {
        term: (GroundTerm, ValueId),
        call: (GroundCall, ValueId),
        new_term: (GroundTerm, ValueId),
        new_call: (GroundCall, ValueId),
        // The rest hold a rule's first premises, joined, and keyed for its next.
        variable: (ValueId, GroundTerm),
        term_with_value: ((GroundTerm, ValueId), ()),
        applied: ((ValueId, ValueId), GroundTerm),
        prefix: (Spine, GroundCall),
        awaits_argument: (GroundTerm, (Spine, GroundCall)),
        has_argument: ((GroundCall, ValueId), Spine),
        stands_for: (GroundCall, GroundTerm),
        has_left: (GroundTerm, (GroundTerm, ValueId)),
        has_both: ((ValueId, ValueId), GroundTerm),
        compares_left: (GroundTerm, (GroundTerm, ValueId)),
        takes_branch: (GroundTerm, GroundTerm),
        entry: (GroundCall, (ValueId, ValueId)),
        covers: (GroundCall, ValueId),
        may_grow: ((ValueId, ValueId, ValueId), GroundCall),
    }

    let mut settle = |confirmed: &mut Confirmed| {
        while iteration.changed() {
            let round = confirmed.rounds;
            confirmed.terms.extend(new_term.recent.borrow().iter().map(|&(t, o)| (t, o, round)));
            confirmed.calls.extend(new_call.recent.borrow().iter().map(|&(c, o)| (c, o, round)));
            let held = size_of_val(&confirmed.terms[..]) + size_of_val(&confirmed.calls[..]);
            // A merge holds a relation's batches and their union.
            let merging = 3 * sizes.iter().map(|size| size()).sum::<usize>() / 2;
            confirmed.peak_bytes = other_bytes + input.bytes + held + merging;
            budget.check(confirmed.peak_bytes)?;

            // E1: term(t, O) :- variable(t, A), above(A, O).
            new_term.from_join(&variable, &input.above, |_a, &t, &o| (t, o));

            // E3: call(c, O) :- matches(c, t), term(t, O).
            new_call.from_join(&term, &input.matches, |_t, &o, &c| (c, o));

            // E4: term(t, O) :- application(t, G, s), term(s, A), member(G, A, O).
            applied.from_join(&term, &input.application, |_s, &a, &(g, t)| ((g, a), t));
            new_term.from_join(&applied, &input.member, |_g_a, &t, &o| (t, o));

            // E5: prefix(t, i + 1, c') :- prefix(t, i, c), argument(t, i, s), term(s, A), extends(c, A, c').
            //     term(t, O) :- prefix(t, n, c), saturated(t, n), call(c, O).
            awaits_argument.from_join(&prefix, &input.argument, |&t_i, &c, &s| (s, (t_i, c)));
            has_argument.from_join(&awaits_argument, &term, |_s, &(t_i, c), &a| ((c, a), t_i));
            prefix.from_join(&has_argument, &input.extends, |_c_a, &(t, i), &c2| ((t, i + 1), c2));
            stands_for.from_join(&prefix, &input.saturated, |&(t, _n), &c, ()| (c, t));
            new_term.from_join(&stands_for, &call, |_c, &t, &o| (t, o));

            // E6: term(t, O) :- pair(t, s1, s2), term(s1, A), term(s2, B), pairing(A, B, O).
            has_left.from_join(&term, &input.pair, |_s1, &a, &(t, s2)| (s2, (t, a)));
            has_both.from_join(&has_left, &term, |_s2, &(t, a), &b| ((a, b), t));
            new_term.from_join(&has_both, &input.pairing, |_a_b, &t, &o| (t, o));

            // E7: term(t, O) :- branch(t, s, A, u), term(s, A), term(u, O).
            term_with_value.from_map(&term, |&s_a| (s_a, ()));
            takes_branch.from_join(&term_with_value, &input.branch, |_s_a, (), &u_t| u_t);
            new_term.from_join(&takes_branch, &term, |_u, &t, &o| (t, o));

            // E8: covers(c, G') :- covers(c, G), extends(c, A, c'), call(c', B), insertion(G, A, B, G').
            //     call(c, G) :- covers(c, G).
            entry.from_join(&call, &input.probes, |_c2, &b, &(c, a)| (c, (a, b)));
            may_grow.from_join(&covers, &entry, |&c, &g, &(a, b)| ((g, a, b), c));
            covers.from_join(&may_grow, &input.insertion, |_g_a_b, &c, &g2| (c, g2));
            new_call.from_map(&covers, |&c_g| c_g);

            // E9: term(t, A = B) :- comparison(t, s1, s2), term(s1, A), term(s2, B).
            compares_left.from_join(&term, &input.comparison, |_s1, &a, &(t, s2)| (s2, (t, a)));
            new_term.from_join(&compares_left, &term, |_s2, &(t, a), &b| {
                (t, ValueId::from_bit(a == b))
            });
        }
        Ok(())
    };

    // Round 0 confirms what needs no other statement.
    feed(&variable, input.variable.iter().copied(), || settle(confirmed))?;
    // E2: term(t, A) :- constructor(t, A).
    feed(&new_term, input.constructor.iter().copied(), || settle(confirmed))?;
    // E5: prefix(t, 0, c) :- head(t, c).
    feed(&prefix, input.head.iter().copied(), || settle(confirmed))?;
    // E8: covers(c, {}) :- lacking(c).
    feed(&covers, input.lacking.iter().copied(), || settle(confirmed))?;

    let (mut terms_used, mut calls_used) = (0, 0);
    while (terms_used, calls_used) != (confirmed.terms.len(), confirmed.calls.len()) {
        let terms: Vec<_> = confirmed.terms[terms_used..].iter().map(|&(t, o, _)| (t, o)).collect();
        let calls: Vec<_> = confirmed.calls[calls_used..].iter().map(|&(c, o, _)| (c, o)).collect();
        (terms_used, calls_used) = (confirmed.terms.len(), confirmed.calls.len());
        confirmed.rounds += 1;
        feed(&term, terms.into_iter(), || settle(confirmed))?;
        feed(&call, calls.into_iter(), || settle(confirmed))?;
    }
    Ok(())
}

fn feed<T: Ord>(
    variable: &Variable<T>,
    tuples: impl Iterator<Item = T>,
    mut settle: impl FnMut() -> Result<(), Limit>,
) -> Result<(), Limit> {
    let mut tuples = tuples.peekable();
    while tuples.peek().is_some() {
        variable.insert(Relation::from_iter(tuples.by_ref().take(BATCH)));
        settle()?;
    }
    Ok(())
}
