//! Counters count exactly, and a compiled machine does what the simulator does.

use std::collections::BTreeSet;

use consfree_machines::{Bound, Conventions, CounterKind, Machine, compile, counter, simulate};
use consfree_program::classify;

use crate::dice::{Dice, for_all, list_of};
use crate::subject::{Answer, checked};

const KINDS: [CounterKind; 2] = [CounterKind::Deterministic, CounterKind::Nondeterministic];

/// A bound, its value at `n`, and the height of its tower.
fn bound(dice: &mut Dice, n: u64, depth: usize) -> (String, u64, u32) {
    let form = dice.below(if depth == 0 { 2 } else { 7 });
    if form < 2 {
        let constant = dice.pick(&[1, 2, 3, 0, 11, 20]);
        return if form == 0 {
            ("n".to_owned(), n, 0)
        } else {
            (constant.to_string(), constant, 0)
        };
    }
    let [(a, x, p), (b, y, q)] = [(); 2].map(|()| bound(dice, n, depth - 1));
    match form {
        2 | 3 => (format!("({a}+{b})"), x.saturating_add(y), p.max(q)),
        4 => (format!("({a}*{b})"), x.saturating_mul(y), p.max(q)),
        5 => (format!("({a}^2)"), x.saturating_mul(x), p),
        _ => (format!("(2^{a})"), 2u64.saturating_pow(x.min(64) as u32), p + 1),
    }
}

#[test]
fn each_counter_counts_exactly_and_has_the_class_that_the_paper_predicts() {
    const DRIVER: &str = "
        \ncounts cs ticks -> exactly cs (seed cs) ticks\
        \nexactly cs i [] -> zero cs i\
        \nexactly cs i (t :: ts) -> if zero cs i then false else exactly cs (pred cs i) ts";
    for_all(600, |dice, coverage| {
        let (word, kind) = (dice.word(3), dice.pick(&KINDS));
        let (written, value, height) = bound(dice, word.len() as u64, 3);
        let Ok(parsed) = Bound::parse(&written) else { return };
        assert_eq!(parsed.at(word.len() as u64), value, "{written}");
        let text = counter(&parsed, kind);
        let class = classify(&checked(&text));
        if kind == CounterKind::Deterministic {
            assert!(class.overlap.is_none() && class.not_unary.is_none(), "{written}");
            assert!(class.data_order <= height, "{written}");
        } else {
            assert!(class.data_order <= height.min(1), "{written}");
        }
        if value <= 40 && height <= 2 {
            let ticks = vec![true; value.saturating_sub(1) as usize];
            let term = format!("counts {} {}", list_of(&word), list_of(&ticks));
            let expected = BTreeSet::from_iter((value > 0).then(|| "true".to_owned()));
            assert_eq!(
                Answer::of(&checked(&(text + DRIVER)), &term),
                expected,
                "{written} {kind:?} {term}"
            );
            coverage.note("zero", value == 0);
            coverage.note("order 0", class.data_order == 0);
            coverage.note("higher order", class.data_order > 0);
        }
    })
    .require(&[("zero", 3), ("order 0", 30), ("higher order", 5)]);
}

/// In Morphett's format, with names that a program has uses for.
fn machine(dice: &mut Dice) -> String {
    let (states, symbols) = (["0", "L", "if", "true"], ["_", "0", "1", "(", "x"]);
    let states = &states[..2 + dice.below(3)];
    let mut lines = vec!["* # * * halt-accept".to_owned()];
    for (state, symbol) in states.iter().flat_map(|q| symbols.map(|s| (q, s))) {
        let next = if dice.one_in(7) { "halt-accept" } else { dice.pick(states) };
        let (write, moves) = (dice.pick(&symbols), dice.pick(&["r", "l", "r", "l", "*"]));
        lines
            .extend((!dice.one_in(10)).then(|| format!("{state} {symbol} {write} {moves} {next}")));
    }
    lines.join("\n")
}

#[test]
fn a_compiled_machine_agrees_with_the_simulator_up_to_the_very_step_of_the_bound() {
    for_all(300, |dice, coverage| {
        let (text, word) = (machine(dice), dice.word(4));
        let conventions = Conventions { bits: ["0", "1"].map(String::from), accept: Vec::new() };
        let (machine, _) = Machine::read(&text, &conventions).unwrap();
        let halt = simulate(&machine, &word, 30);
        let steps = halt.map_or(30, |halt| halt.steps);
        let others = ["n", "2*n+3", "(n+1)^2", "n*n", "2^(n+1)", "2^n+n", "n*2^n"];
        let other = dice.pick(&others[..if word.len() < 3 { 7 } else { 4 }]).to_owned();
        let kind = dice.pick(&KINDS);
        for written in [steps.to_string(), steps.saturating_sub(1).to_string(), other] {
            let bound = Bound::parse(&written).unwrap();
            let expected = simulate(&machine, &word, bound.at(word.len() as u64));
            let expected = BTreeSet::from_iter(expected.map(|halt| halt.accepts.to_string()));
            let found = Answer::of(
                &checked(&compile(&machine, &bound, kind)),
                &format!("start {}", list_of(&word)),
            );
            assert_eq!(found, expected, "{word:?} within {written} by {kind:?} on\n{text}\n");
        }
        coverage.note("accepts", halt.is_some_and(|halt| halt.accepts));
        coverage.note("rejects", halt.is_some_and(|halt| !halt.accepts));
        coverage.note("runs on", halt.is_none());
        coverage.note("halts late", halt.is_some_and(|halt| halt.steps > 4));
    })
    .require(&[("accepts", 20), ("rejects", 15), ("runs on", 5), ("halts late", 5)]);
}
