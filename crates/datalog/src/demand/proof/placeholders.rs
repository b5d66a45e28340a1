//! Puts the real continuations back into a proof.
//!
//! The engine evaluates a call once with a placeholder `?` for its continuation, as
//! `lower/continuations.rs` explains. The source has no such value, so the checker would refuse those
//! steps. With the rule `even [] k -> k true`:
//!
//! ```text
//! the replay gives                               the proof needs
//! 1. even [] ?  ≈ (?, true)  by the rule
//! 2. id true    ≈ true                           1. id true    ≈ true
//! 3. even [] id ≈ true       by no rule: 1, 2    2. even [] id ≈ true  by the rule, from 1
//! ```
//!
//! A call that has `?` in its arguments is a tail call, or is made by a step like 3. So from each
//! real call, such steps form one chain, and all of it has that call's result. We follow the chain
//! with a stack of real continuations. A step like 3 pushes one. Where `?` is applied, one is popped,
//! and the chain goes on with the step that applied it, like 2. Each step on the way is copied with
//! the top of the stack in place of `?`.

use consfree_base::{Budget, Limit, deep};
use consfree_program::{Head, ProofStep, ProofSteps, ValueId, Values};

/// The rule of a step that only makes its call again with the placeholder, and then applies the
/// real continuation. No rule of the source stands behind it.
pub(super) const FILLS_A_PLACEHOLDER: usize = usize::MAX;

/// The real steps, and for each old one without the placeholder, the index of its real one.
pub(super) fn fill(
    steps: &ProofSteps,
    values: &mut Values,
    placeholder: ValueId,
    budget: &Budget,
) -> Result<(ProofSteps, Vec<usize>), Limit> {
    // By value: whether the placeholder occurs in it.
    let mut has_it: Vec<bool> = Vec::with_capacity(values.count());
    for id in values.ids() {
        has_it.push(id == placeholder || values.parts(id).iter().any(|part| has_it[part.index()]));
    }
    let is_real = |step: ProofStep| !step.arguments.iter().any(|it| has_it[it.index()]);
    let (mut real, mut indices) = (ProofSteps::default(), vec![0; steps.count()]);
    for (index, first) in steps.iter().enumerate().filter(|&(_, step)| is_real(step)) {
        // The real continuations so far, each with the step that applies it, if it is applied.
        let mut continuations: Vec<(ValueId, Option<usize>)> = Vec::new();
        let (mut chain, mut next, mut last) = (Vec::new(), Some(index), None);
        while let Some(at) = next {
            budget.check(values.bytes() + steps.bytes() + real.bytes() + 192 * chain.len())?;
            let step = steps.get(at);
            if at != index && is_real(step) {
                last = Some(indices[at]);
                break;
            }
            let continuation = continuations.last().map_or(placeholder, |it| it.0);
            let arguments = filled(step.arguments, continuation, &has_it, values);
            if step.rule == FILLS_A_PLACEHOLDER {
                let inner = steps.get(step.premises[0]).arguments;
                let position = inner.iter().position(|&it| it == placeholder);
                let continuation = arguments[position.expect("the inner call has the placeholder")];
                continuations.push((continuation, step.premises.get(1).copied()));
                next = Some(step.premises[0]);
                continue;
            }
            let (own, tail_call) =
                step.premises.split_at(step.premises.len() - usize::from(step.ends_in_call));
            let applies_it = values.head(step.result) == Head::Pair
                && values.parts(step.result)[0] == placeholder;
            let application = || continuations.pop().filter(|_| applies_it)?.1;
            next = tail_call.first().copied().or_else(application);
            let premises = Vec::from_iter(own.iter().map(|&it| indices[it]));
            let step = ProofStep { result: first.result, ends_in_call: next.is_some(), ..step };
            chain.push((step, arguments, premises));
        }
        // A step must come after its premises, so the chain is written from its end.
        for (step, arguments, mut premises) in chain.into_iter().rev() {
            premises.extend(last);
            last =
                Some(real.push(ProofStep { arguments: &arguments, premises: &premises, ..step }));
        }
        indices[index] = last.expect("a chain has a step");
    }
    Ok((real, indices))
}

/// `ids` with `real` in place of the placeholder. What holds that is no deeper than a term of the
/// program, so nothing need be shared.
fn filled(ids: &[ValueId], real: ValueId, has_it: &[bool], values: &mut Values) -> Vec<ValueId> {
    let fill = |&id: &ValueId| match values.head(id) {
        Head::Placeholder => real,
        head if has_it[id.index()] => {
            let parts = values.parts(id).to_vec();
            let parts = deep(|| filled(&parts, real, has_it, values));
            values.intern(head, &parts)
        }
        _ => id,
    };
    ids.iter().map(fill).collect()
}
