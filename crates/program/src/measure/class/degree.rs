//! The degree of a polynomial that bounds the different calls of a query.
//!
//! ```text
//! start w -> f w w w
//! f w (_ :: a) b -> f w b a
//! ```
//!
//! Each argument of `f` is one of the input's O(n) suffixes, but the first is always the whole
//! input. So there are O(n²) calls: the degree counts the parts of a call that can differ.

use super::flow::{ArgumentFlow, count_parts};
use super::levels::Levels;
use crate::measure::reach::Reach;
use crate::{InstanceId, SymbolId, TermKind};

/// The degree, and a symbol that has it. No variable's type may be a function that varies.
pub(super) fn degree(reach: Reach, levels: &Levels, has_choice: bool) -> (usize, Option<SymbolId>) {
    let flow = ArgumentFlow::new(reach);
    let varying = count_parts(reach.types(), |ty| levels.varies(ty));
    let is_input = always_the_input(reach, &flow);
    // In this order, a helper comes after the symbol that mentions it.
    let mut copies: Vec<_> = reach.copies().collect();
    copies.sort_by_key(|&id| reach.symbol_id(id));
    // By helper: the bound on its degree that follows from the rule that mentions it.
    let mut from_user = vec![0; reach.count()];
    let mut highest = (0, None);
    for id in copies {
        let all =
            reach.parameters(id).fold(0usize, |sum, ty| sum.saturating_add(varying[ty.index()]));
        let parts = flow.parts(id).into_iter().zip(&is_input[id.index()]);
        let mut own = all - parts.filter(|&(ty, &is_input)| is_input && levels.varies(ty)).count();
        if reach.symbol(id).helper.is_some() {
            own = own.min(from_user[id.index()]);
        }
        if own > highest.0 {
            highest = (own, Some(reach.symbol_id(id)));
        }
        // Each call of this copy leads to one call of a helper, times the values that the helper's
        // other arguments can have: those that choice gives, and those that a lambda gets later.
        for (rule, typing) in reach.rules(id) {
            let helpers = typing.callees().iter().filter(|it| reach.symbol(it.1).helper.is_some());
            for &(term, callee) in helpers {
                let is_known = |at: usize| {
                    let argument = rule.children(term).get(at);
                    argument.is_some_and(|&it| !has_choice || has_one_value(rule[it].kind))
                };
                let open = reach.parameters(callee).enumerate().filter(|&(at, _)| !is_known(at));
                let bound = open.fold(own, |sum, (_, ty)| sum.saturating_add(varying[ty.index()]));
                from_user[callee.index()] = from_user[callee.index()].max(bound);
            }
        }
    }
    highest
}

/// Whether such a term has one value even under choice. A constructor term is constant data or
/// repeats a pattern, but a pair may hold calls.
fn has_one_value(kind: TermKind) -> bool {
    match kind {
        TermKind::Variable(_) | TermKind::Constructor(_) => true,
        TermKind::Pair | TermKind::Symbol(_) | TermKind::Apply | TermKind::If | TermKind::Equal => {
            false
        }
    }
}

/// By copy and part: whether every call has a whole argument of the entry there.
fn always_the_input(reach: Reach, flow: &ArgumentFlow) -> Vec<Vec<bool>> {
    let mut is_input = vec![Vec::new(); reach.count()];
    let mut passed_to: Vec<Vec<Vec<(InstanceId, usize)>>> = vec![Vec::new(); reach.count()];
    for id in reach.copies() {
        let parts = flow.parts(id).len();
        (is_input[id.index()], passed_to[id.index()]) =
            (vec![true; parts], vec![Vec::new(); parts]);
    }
    let mut others = Vec::new();
    for caller in reach.copies() {
        for (callee, origins) in flow.mentions(caller) {
            for (part, origin) in origins.into_iter().enumerate() {
                match origin.filter(|it| it.is_whole()) {
                    Some(origin) => passed_to[caller.index()][origin.part].push((callee, part)),
                    None => others.push((callee, part)),
                }
            }
        }
    }
    while let Some((id, part)) = others.pop() {
        if std::mem::take(&mut is_input[id.index()][part]) {
            others.extend(&passed_to[id.index()][part]);
        }
    }
    is_input
}
