//! Puts the real continuations back into steps that were derived with placeholders.
//!
//! All that has a placeholder in it is a tail call, so such steps form one chain. It ends where the placeholder is
//! applied, and goes on with the step by which the caller applied its own continuation.

use consfree_base::{Budget, Limit, deep};
use consfree_program::{Head, ProofStep, ProofSteps, ValueId, Values};

/// The rule of a step that only makes its call again with a placeholder, and then fills that.
pub(super) const FILLS_A_PLACEHOLDER: usize = usize::MAX;

/// The real steps, and for each old one that has no placeholder, the index of its real one.
pub(super) fn fill(
    steps: &ProofSteps,
    values: &mut Values,
    placeholder: ValueId,
    budget: &Budget,
) -> Result<(ProofSteps, Vec<usize>), Limit> {
    let mut is_open: Vec<bool> = Vec::with_capacity(values.count());
    for id in values.ids() {
        is_open
            .push(id == placeholder || values.parts(id).iter().any(|part| is_open[part.index()]));
    }
    let has_placeholder = |step: ProofStep| step.arguments.iter().any(|it| is_open[it.index()]);
    let (mut real, mut indices) = (ProofSteps::default(), vec![0; steps.count()]);
    for (index, first) in steps.iter().enumerate().filter(|&(_, step)| !has_placeholder(step)) {
        // The real continuations so far, each with the step that applies it, if it is applied.
        let mut continuations: Vec<(ValueId, Option<usize>)> = Vec::new();
        let (mut chain, mut next, mut last) = (Vec::new(), Some(index), None);
        while let Some(at) = next {
            budget.check(values.bytes() + steps.bytes() + real.bytes() + 192 * chain.len())?;
            let step = steps.get(at);
            if at != index && !has_placeholder(step) {
                last = Some(indices[at]);
                break;
            }
            let filling = continuations.last().map_or(placeholder, |it| it.0);
            let arguments: Vec<_> = step
                .arguments
                .iter()
                .map(|&it| filled(it, (placeholder, filling), &is_open, values))
                .collect();
            if step.rule == FILLS_A_PLACEHOLDER {
                let inner = steps.get(step.premises[0]).arguments;
                let position = inner
                    .iter()
                    .position(|&it| it == placeholder)
                    .expect("it was called with a placeholder");
                continuations.push((arguments[position], step.premises.get(1).copied()));
                next = Some(step.premises[0]);
                continue;
            }
            let (own, tail_call) =
                step.premises.split_at(step.premises.len() - usize::from(step.ends_in_call));
            let applies_placeholder = values.head(step.result) == Head::Pair
                && values.parts(step.result)[0] == placeholder;
            next = tail_call
                .first()
                .copied()
                .or_else(|| continuations.pop().filter(|_| applies_placeholder)?.1);
            let premises = Vec::from_iter(own.iter().map(|&it| indices[it]));
            let step = ProofStep { result: first.result, ends_in_call: next.is_some(), ..step };
            chain.push((step, arguments, premises));
        }
        for (step, arguments, mut premises) in chain.into_iter().rev() {
            premises.extend(last);
            last =
                Some(real.push(ProofStep { arguments: &arguments, premises: &premises, ..step }));
        }
        indices[index] = last.expect("a chain has a step");
    }
    Ok((real, indices))
}

/// What has a placeholder in it is no deeper than a term of the program.
fn filled(
    value: ValueId,
    (placeholder, filling): (ValueId, ValueId),
    is_open: &[bool],
    values: &mut Values,
) -> ValueId {
    if value == placeholder || !is_open[value.index()] {
        return if value == placeholder { filling } else { value };
    }
    let mut parts = values.parts(value).to_vec();
    parts
        .iter_mut()
        .for_each(|part| *part = deep(|| filled(*part, (placeholder, filling), is_open, values)));
    values.intern(values.head(value), &parts)
}
