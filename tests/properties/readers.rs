//! No mangled file makes a reader panic, and each fault lies within the text.

use std::fs;

use consfree_machines::{Bound, Conventions, CounterKind, Machine, compile};
use consfree_program::{Program, classify, warnings};
use consfree_rewriting::{read_ari, read_wst};
use consfree_syntax::tree::Module;
use consfree_syntax::{Diagnostic, Source, parse_module, print_module};

use crate::dice::{Dice, for_all};
use crate::subject::{checked, parsed};

const FRAGMENTS: [&str; 20] = [
    "(", ")", "[", "]", "\n", " ", ",", "->", "::", "`", "|", ":", "*", "_", "é", "→", "'", "<",
    "\n  ", "0",
];

fn mangled(dice: &mut Dice, fixtures: &[&str]) -> Source {
    let path = format!("{}/fixtures/{}", env!("CARGO_MANIFEST_DIR"), dice.pick(fixtures));
    let mut text = fs::read_to_string(path).unwrap();
    for _ in 0..=dice.below(3) {
        let [here, there] = [(); 2].map(|()| {
            let start = text.floor_char_boundary(dice.below(text.len() + 1));
            start..text.floor_char_boundary(start + dice.pick(&[0, 1, 3, 8, 40]))
        });
        let with =
            if dice.one_in(2) { text[there].to_owned() } else { dice.pick(&FRAGMENTS).to_owned() };
        text.replace_range(here, &with);
    }
    Source::new("", text)
}

fn assert_located(source: &Source, faults: &[Diagnostic]) {
    for fault in faults {
        for span in fault.related.iter().map(|label| label.span).chain([fault.span]) {
            assert!(source.text().get(span.range()).is_some(), "{fault:?} in\n{}", source.text());
        }
    }
}

/// Whether it is a program.
fn check(source: &Source, module: &Module) -> bool {
    let checked = Program::check(module).inspect_err(|errors| assert_located(source, errors));
    checked.is_ok_and(|program| {
        assert_located(source, &warnings(&program));
        let class = classify(&program);
        assert!(class.data_order <= class.arrow_depth);
        true
    })
}

#[test]
fn programs() {
    for_all(2000, |dice, coverage| {
        let source = mangled(dice, &["dyck.cf", "choice.cf", "sat.cf", "polycount.cf", "regex.cf"]);
        let (module, errors) = parse_module(source.text());
        assert_located(&source, &errors);
        let printed = print_module(&module);
        assert_eq!(print_module(&parsed(&printed)), printed);
        coverage.note("refused", !errors.is_empty());
        coverage.note("read", errors.is_empty() && check(&source, &module));
    })
    .require(&[("refused", 20), ("read", 5)]);
}

#[test]
fn rewriting_systems() {
    for_all(2000, |dice, coverage| {
        let is_wst = dice.one_in(2);
        let fixtures = if is_wst {
            &["rewriting/less.trs"][..]
        } else {
            &["rewriting/even.ari", "rewriting/fold.ari"]
        };
        let source = mangled(dice, fixtures);
        let read = if is_wst { read_wst(source.text()) } else { read_ari(source.text()) };
        let read = read.inspect_err(|errors| assert_located(&source, errors));
        coverage.note("refused", read.is_err());
        coverage.note("read", read.is_ok_and(|(module, _)| check(&source, &module)));
    })
    .require(&[("refused", 20), ("read", 3)]);
}

#[test]
fn machines() {
    let conventions = Conventions { bits: ["0", "1"].map(String::from), accept: Vec::new() };
    let fixtures = ["yaml", "txt", "tm", "jff"].map(|it| format!("machines/balanced.{it}"));
    for_all(2000, |dice, coverage| {
        let source = mangled(dice, &fixtures.each_ref().map(String::as_str));
        let read = Machine::read(source.text(), &conventions);
        coverage.note("refused", read.is_err());
        coverage.note("read", read.is_ok());
        match read {
            Ok((machine, warnings)) => {
                assert_located(&source, &warnings);
                checked(&compile(&machine, &Bound::Length, CounterKind::Deterministic));
            }
            Err(error) => assert_located(&source, &[error]),
        }
    })
    .require(&[("refused", 20), ("read", 5)]);
}
