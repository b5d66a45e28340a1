//! Each result has a proof that verifies, and a damaged proof does not.

use std::collections::BTreeSet;

use consfree_base::Budget;
use consfree_datalog::{Closures, Explanation, explain};
use consfree_program::{Head, Input, Proof, Query, ValueId};
use consfree_reducer::{Flaw, Verdict, verify};

use crate::dice::{Dice, for_all, list_of};
use crate::generator::{self, Variables};
use crate::subject::{Answer, budget, checked};

fn verdict(query: &Query, proof: &Proof) -> Verdict {
    verify(query, proof, &Budget::default()).unwrap()
}

/// Where no call has two results among the steps, they leave the query no choice: each is needed.
fn needs_every_step(proof: &Proof) -> bool {
    let calls: BTreeSet<_> = proof.steps.iter().map(|it| (it.symbol, it.arguments)).collect();
    calls.len() == proof.steps.count()
}

fn damage(dice: &mut Dice, query: &Query, proof: &mut Proof, context: &str) {
    let (at, whole) = (dice.below(proof.steps.count()), proof.steps.clone());
    let mut steps = Vec::from_iter(whole.iter());
    let mut step = steps.remove(at);
    proof.steps = steps.iter().copied().collect();
    assert_ne!(verdict(query, proof), Verdict::Valid, "without step {at} of {context}");
    step.result = if step.result == ValueId::TRUE { ValueId::FALSE } else { ValueId::TRUE };
    steps.insert(at, step);
    proof.steps = steps.into_iter().collect();
    assert_eq!(verdict(query, proof), Verdict::BadStep(at, Flaw::NotDerived), "in {context}");
}

#[test]
fn each_result_has_a_proof_in_every_closure_mode() {
    for_all(1500, |dice, coverage| {
        let term = format!("start {}", list_of(&dice.word(4)));
        let text = generator::program(dice, Variables::Any, false).lines.join("\n");
        let program = checked(&text);
        let query = Query::term(&program, &term).unwrap();
        let (mut has_closures, mut was_damaged) = (false, false);
        for result in Answer::of(&program, &term) {
            let wanted = query.result_value(&result).unwrap();
            for closures in [Closures::Auto, Closures::Name, Closures::Graph] {
                let context =
                    format!("the proof by {closures:?} that {term} reaches {result} in\n{text}\n");
                let budget = budget(if closures == Closures::Auto { 1 << 20 } else { 1024 });
                let mut proof = match explain(
                    &query,
                    Input::default(),
                    closures,
                    Some(&wanted),
                    false,
                    &budget,
                ) {
                    Ok(Explanation::Proved(proof)) => proof,
                    Err(_) if closures != Closures::Auto => continue,
                    _ => panic!("there is nothing for {context}"),
                };
                assert_eq!(proof.values.print(&program, proof.result), result, "in {context}");
                assert_eq!(verdict(&query, &proof), Verdict::Valid, "for {context}");
                let has = |wanted: fn(Head) -> bool| {
                    proof.values.ids().any(|id| wanted(proof.values.head(id)))
                };
                assert!(!has(|head| head == Head::Graph), "a graph is left in {context}");
                has_closures |=
                    closures == Closures::Graph && has(|head| matches!(head, Head::Closure(_)));
                if needs_every_step(&proof) {
                    damage(dice, &query, &mut proof, &context);
                    was_damaged = true;
                }
            }
        }
        coverage.note("closures from graphs", has_closures);
        coverage.note("damaged", was_damaged);
    })
    .require(&[("closures from graphs", 15), ("damaged", 50)]);
}
