//! Counters count exactly, and a compiled machine does what the simulator does.

use std::collections::BTreeSet;

use consfree::{Exercise, Finding, Method, Options};
use consfree_base::Budget;
use consfree_diagrams::{Diagrams, Guard, Order, Shape};
use consfree_machines::{
    AllWords, Bound, Conventions, Counter, Halt, TuringMachine, compile, counter, simulate,
};
use consfree_program::classify;

use crate::dice::{Dice, for_all, list_of};
use crate::subject::{Answer, checked};

const KINDS: [Counter; 2] = [Counter::Deterministic, Counter::Nondeterministic];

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
        if kind == Counter::Deterministic {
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
        let conventions = Conventions::default();
        let (machine, _) = TuringMachine::read(&text, &conventions).unwrap();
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

/// It walks to and fro for a while, and whether it halts depends on what it has read.
fn wandering_machine(dice: &mut Dice) -> String {
    let states = &["0", "a", "b", "c"][..2 + dice.below(3)];
    let mut lines = Vec::new();
    for (state, symbol) in states.iter().flat_map(|q| ["_", "0", "1"].map(|s| (q, s))) {
        let halts = dice.one_in(if symbol == "_" { 2 } else { 12 });
        let next = dice.pick(if halts { &["halt-accept", "halt"] } else { states });
        let (write, moves) = (dice.pick(&["*", "*", "0", "1", "_"]), dice.pick(&["r", "r", "l"]));
        lines.push(format!("{state} {symbol} {write} {moves} {next}"));
    }
    if dice.one_in(2) {
        // A trap that only some of the longer words fall into.
        let [first, second, third] = [(); 3].map(|()| dice.pick(&["0", "1"]));
        lines.retain(|line| !line.starts_with(&format!("0 {first}")));
        lines.push(format!("0 {first} * r near\nnear {second} * r nearer\nnear * * r a"));
        lines.push(format!("nearer {third} * * trap\nnearer * * r a\ntrap * * * trap"));
    }
    lines.join("\n")
}

#[test]
fn a_check_finds_the_same_on_all_words_at_once_as_word_by_word() {
    for_all(40, |dice, coverage| {
        let text = wandering_machine(dice);
        let machine = consfree::Machine::parse(&text, &Default::default()).unwrap();
        let written = dice.pick(&["n+1", "n", "2", "0", "2*n+3", "2^n"]);
        let bound = consfree::Bound::parse(written).unwrap();
        let counter =
            dice.pick(&[consfree::Counter::Deterministic, consfree::Counter::Nondeterministic]);
        let max_length = if written == "2^n" { 3 } else { 6 };
        let [expected, symbolic, auto] =
            [Method::Enumerate, Method::Symbolic, Method::Auto].map(|method| {
                let mut options = Options::default();
                options.method = method;
                let check = machine.check(&bound, counter, max_length, &options).unwrap();
                assert_eq!(check.stop, None);
                check.findings
            });
        assert_eq!((&symbolic, &auto), (&expected, &expected), "within {written} on\n{text}\n");
        let is_endless = |it: &Finding| matches!(it, Finding::Endless { .. });
        coverage.note("agrees", expected.is_empty());
        coverage.note("overruns", expected.iter().any(|it| matches!(it, Finding::Overrun { .. })));
        coverage.note("endless", expected.iter().any(is_endless));
        coverage
            .note("overruns before it is endless", expected.iter().rev().skip(1).any(is_endless));
    })
    .require(&[
        ("agrees", 2),
        ("overruns", 30),
        ("endless", 15),
        ("overruns before it is endless", 3),
    ]);
}

#[test]
fn on_unknown_letters_a_machine_halts_when_and_how_it_does_on_each_word() {
    for_all(400, |dice, coverage| {
        let text = if dice.one_in(2) { machine(dice) } else { wandering_machine(dice) };
        let conventions = Conventions::default();
        let (machine, _) = TuringMachine::read(&text, &conventions).unwrap();
        let shape = Shape { letters: 2, length: dice.below(7) };
        let order = dice.pick(&[Order::LEFT_TO_RIGHT, Order::LastTested, Order::OutsideIn]);
        let diagrams = &mut Diagrams::new(shape, order, &Budget::default());
        let mut all = AllWords::new(&machine, diagrams).unwrap();
        let mut halts = Vec::new();
        for _ in 0..=30 {
            halts.push(all.step(diagrams, &[]).unwrap());
            let found = halts.iter().flat_map(|it| [it.accepted, it.rejected]);
            diagrams.collect(all.guards().chain(found));
        }
        let mut seen = BTreeSet::new();
        for number in 0..1 << shape.length {
            let word: Vec<_> = (0..shape.length).map(|at| number >> at & 1 == 1).collect();
            let alone = word.iter().enumerate().fold(Guard::ALL, |so_far, (at, &bit)| {
                diagrams.letter(at, bit.into()).and_then(|it| diagrams.and(so_far, it)).unwrap()
            });
            let mut is_in = |words| diagrams.and(words, alone).unwrap() == alone;
            let found: Vec<_> = (0..)
                .zip(&halts)
                .flat_map(|(steps, it)| [(steps, true, it.accepted), (steps, false, it.rejected)])
                .filter_map(|(steps, accepts, words)| {
                    is_in(words).then_some(Halt { accepts, steps })
                })
                .collect();
            let expected = simulate(&machine, &word, 30);
            assert_eq!(found, expected.as_slice(), "{word:?} on\n{text}\n");
            assert_eq!(is_in(all.running()), expected.is_none(), "{word:?} on\n{text}\n");
            seen.insert(expected.map(|it| it.steps));
        }
        coverage.note("halts at many times", seen.len() > 3);
        coverage.note("halts on some words only", seen.len() > 1 && seen.contains(&None));
    })
    .require(&[("halts at many times", 12), ("halts on some words only", 10)]);
}

#[test]
fn a_graded_machine_has_the_wrong_words_and_the_overrun_that_the_simulator_finds() {
    for_all(100, |dice, coverage| {
        let (text, time) = (wandering_machine(dice), dice.pick(&["n+1", "2*n+3", "(n+2)^2"]));
        let folder = tempfile::TempDir::new().unwrap();
        let [suite, file] = ["e.suite.toml", "m.txt"].map(|name| folder.path().join(name));
        let table = format!("program = 're:(0|1)*1'\n[grade]\nmax_length = 7\ntime = '{time}'");
        std::fs::write(&suite, table).and_then(|()| std::fs::write(&file, &text)).unwrap();
        let exercise = Exercise::load(suite, &Default::default(), &Options::default()).unwrap();
        let grade = exercise.grade(&[file], &Options::default()).next().unwrap();

        let (machine, _) = TuringMachine::read(&text, &Conventions::default()).unwrap();
        let bound = Bound::parse(time).unwrap();
        let first = |test: &dyn Fn(Option<bool>, bool) -> bool| {
            // In binary and without the leading 1, these are all words in order.
            (1..256).map(|number| format!("{number:b}")[1..].to_owned()).find(|word| {
                let bits = Vec::from_iter(word.chars().map(|it| it == '1'));
                let halt = simulate(&machine, &bits, bound.at(bits.len() as u64));
                test(halt.map(|it| it.accepts), word.ends_with('1'))
            })
        };
        let expected = (
            first(&|verdict, is_wanted| verdict == Some(true) && !is_wanted),
            first(&|verdict, is_wanted| verdict != Some(true) && is_wanted),
        );
        assert_eq!((grade.false_accept, grade.false_reject), expected, "in {time} on\n{text}");
        let overrun = first(&|verdict, _| verdict.is_none());
        assert_eq!(grade.unmet.len(), usize::from(overrun.is_some()), "in {time} on\n{text}");
        for word in overrun.iter().filter(|it| !it.is_empty()) {
            assert!(grade.unmet[0].message.contains(&format!("`{word}`")), "in {time} on\n{text}");
        }
        coverage.note("overruns", overrun.is_some());
        coverage.note("halts", overrun.is_none());
        coverage.note("both kinds", expected.0.is_some() && expected.1.is_some());
    })
    .require(&[("overruns", 30), ("halts", 10), ("both kinds", 20)]);
}
