//! The measures of a program, each with the place that causes it.

use consfree_base::Components;
use consfree_syntax::Span;

use super::reach::Reach;
use crate::{Overlap, Program, Rule, SymbolId, TypeId};

/// A variable whose type causes a verdict.
#[derive(Clone, Debug)]
pub struct Witness {
    pub symbol: SymbolId,
    pub variable: String,
    pub ty: String,
    pub span: Span,
}

/// A call that can lead back to its caller, and is not a tail call.
#[derive(Clone, Copy, Debug)]
pub struct NonTailCall {
    pub caller: SymbolId,
    pub callee: SymbolId,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Classification {
    pub data_order: u32,
    pub arrow_depth: u32,
    /// The first variable of the highest order, unless that is 0.
    pub highest_order: Option<Witness>,
    /// The first variable of the greatest arrow depth, unless that is 0.
    pub deepest: Option<Witness>,
    pub not_unary: Option<Witness>,
    pub overlap: Option<Overlap>,
    pub non_tail_call: Option<NonTailCall>,
}

impl Classification {
    /// The k for which the program's problem lies in EXP^kTIME, where k = 0 is P.
    pub fn time_level(&self) -> u32 {
        let hierarchy_holds = self.overlap.is_none() || self.not_unary.is_none();
        if hierarchy_holds { self.data_order } else { self.arrow_depth }
    }

    /// Whether logarithmic space is enough: L if deterministic, else NL.
    pub fn in_log_space(&self) -> bool {
        self.data_order == 0 && self.non_tail_call.is_none()
    }
}

pub fn classify(program: &Program) -> Classification {
    let types = &program.instances.types;
    let reach = Reach::new(program, None);
    let (highest_order, data_order) = highest(reach, |ty| types.order(ty)).unzip();
    let (deepest, arrow_depth) = highest(reach, |ty| types.arrow_depth(ty)).unzip();
    Classification {
        data_order: data_order.unwrap_or(0),
        arrow_depth: arrow_depth.unwrap_or(0),
        highest_order,
        deepest,
        not_unary: highest(reach, |ty| u32::from(!types.is_unary(ty))).map(|(it, _)| it),
        overlap: program.symbols().find_map(|(id, _)| Overlap::of(program, id)),
        non_tail_call: non_tail_call(program),
    }
}

/// The first variable whose type has the greatest `measure`, unless that is 0.
pub(super) fn highest(reach: Reach, measure: impl Fn(TypeId) -> u32) -> Option<(Witness, u32)> {
    let variables = reach.copies().flat_map(|id| {
        reach.rules(id).flat_map(move |(rule, typing)| {
            rule.variables.iter().map(move |it| (id, it, typing.ty(it.term), rule[it.term].span))
        })
    });
    let (id, variable, ty, span) =
        variables.max_by_key(|&(_, _, ty, span)| (measure(ty), std::cmp::Reverse(span)))?;
    let (symbol, text) =
        (reach.program.owner(reach.symbol_id(id)), reach.program.brief_type(reach.types(), ty));
    let witness = Witness { symbol, variable: variable.name.clone(), ty: text, span };
    (measure(ty) > 0).then_some((witness, measure(ty)))
}

/// Any mention of a symbol counts as a call, since a partial application may be called later.
fn non_tail_call(program: &Program) -> Option<NonTailCall> {
    let mut calls = Vec::new();
    let mut non_tail = Vec::new();
    // A call in a helper is a tail call only if the helper is mentioned in tail position too. That
    // is known by the helper's turn, since it has a higher id than the symbol that mentions it.
    let mut is_last_step = vec![true; program.symbols.len()];
    for (user, rule) in program.rules() {
        let in_tail = tail_positions(rule);
        for (term, callee) in rule.mentions() {
            calls.push((user.index(), callee.index()));
            let is_tail_call = is_last_step[user.index()] && in_tail[term.index()];
            if program[callee].helper.is_some() {
                is_last_step[callee.index()] = is_tail_call;
            } else if !is_tail_call {
                let caller = program.owner(user);
                non_tail.push(NonTailCall { caller, callee, span: rule[term].span });
            }
        }
    }
    let components = Components::new(program.symbols.len(), &calls);
    let recursive =
        non_tail.into_iter().filter(|it| components.same(it.caller.index(), it.callee.index()));
    recursive.min_by_key(|call| call.span)
}

fn tail_positions(rule: &Rule) -> Vec<bool> {
    let mut in_tail = vec![false; rule.term_count()];
    in_tail[rule.body().index()] = true;
    for term in rule.body_terms().rev() {
        if in_tail[term.index()] {
            let (_, branches) = rule.operands_and_branches(term);
            branches.iter().for_each(|branch| in_tail[branch.index()] = true);
        }
    }
    in_tail
}
