//! No mangled file makes a reader panic, and each fault lies within the text.

use std::fs;

use consfree_machines::{Bound, Conventions, Counter, TuringMachine, compile};
use consfree_program::{Program, classify, warnings};
use consfree_rewriting::{read_ari, read_wst};
use consfree_syntax::tree::Module;
use consfree_syntax::{Diagnostic, FileId, Source, parse_module, print_module};

use crate::dice::{Coverage, Dice, for_all};
use crate::forms;
use crate::subject::{checked, parsed};

#[rustfmt::skip]
const FRAGMENTS: [&str; 44] = [
    "(", ")", "[", "]", "\n", " ", ",", "->", "::", "`", "|", ":", "*", "_", "é", "→", "'", "<",
    "\n  ", "0", "==", "/=", "&&", "||", "\\", "@", ";", "=", "\"", "\"01\"", "\t", "\n  | ",
    " let ", " in ", " where ", " case ", " of ", " fun ", " if ", " else ", "\nlet k = ",
    "\nimport ", " not ", "--",
];

fn mangled(dice: &mut Dice, fixtures: &[&str]) -> Source {
    let path = format!("{}/fixtures/{}", env!("CARGO_MANIFEST_DIR"), dice.pick(fixtures));
    mangled_text(dice, fs::read_to_string(path).unwrap())
}

fn mangled_text(dice: &mut Dice, mut text: String) -> Source {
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
            let is_within =
                span.file == FileId::PRELUDE || source.text().get(span.range()).is_some();
            assert!(is_within, "{fault:?} in\n{}", source.text());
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

fn read_program(source: &Source, coverage: &mut Coverage) {
    let (module, errors) = parse_module(source.text());
    assert_located(source, &errors);
    let printed = print_module(&module);
    assert_eq!(print_module(&parsed(&printed)), printed);
    let is_program = check(source, &module) && errors.is_empty();
    if is_program && let Ok(program) = consfree::Program::parse(source.text()) {
        checked(&program.convert().unwrap());
    }
    coverage.note("refused", !errors.is_empty());
    coverage.note("faulty", errors.is_empty() && !is_program);
    coverage.note("read", is_program);
}

#[test]
fn programs() {
    for_all(2000, |dice, coverage| {
        let source = mangled(dice, &["dyck.cf", "choice.cf", "sat.cf", "polycount.cf", "regex.cf"]);
        read_program(&source, coverage);
    })
    .require(&[("refused", 20), ("read", 5)]);
}

#[test]
fn programs_in_all_the_forms() {
    for_all(3000, |dice, coverage| {
        let mut damage = dice.split_off(40);
        read_program(&mangled_text(&mut damage, forms::any_text(dice)), coverage);
    })
    .require(&[("refused", 20), ("faulty", 5), ("read", 3)]);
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
    let conventions = Conventions::default();
    let fixtures = ["yaml", "txt", "tm", "jff"].map(|it| format!("machines/balanced.{it}"));
    for_all(2000, |dice, coverage| {
        let source = mangled(dice, &fixtures.each_ref().map(String::as_str));
        let read = TuringMachine::read(source.text(), &conventions);
        coverage.note("refused", read.is_err());
        coverage.note("read", read.is_ok());
        match read {
            Ok((machine, warnings)) => {
                assert_located(&source, &warnings);
                checked(&compile(&machine, &Bound::Length, Counter::Deterministic));
            }
            Err(error) => assert_located(&source, &[error]),
        }
    })
    .require(&[("refused", 20), ("read", 5)]);
}

/// Through the library, as its choice of a reader is under test too.
fn read_notation(dice: &mut Dice, coverage: &mut Coverage, fixtures: &[&str]) {
    let fixture = dice.pick(fixtures);
    let path = format!("{}/fixtures/notations/{fixture}", env!("CARGO_MANIFEST_DIR"));
    let mut text = mangled_text(dice, fs::read_to_string(path).unwrap()).text().to_owned();
    for _ in 0..dice.below(3) {
        text.insert_str(
            text.floor_char_boundary(dice.below(text.len() + 1)),
            dice.pick(&NOTATION_FRAGMENTS),
        );
    }
    let read = consfree::Program::parse_as(if dice.one_in(4) { "text" } else { fixture }, &text);
    let faults = match &read {
        Ok(program) => {
            consfree::Program::parse(&program.convert().unwrap()).unwrap();
            program.check().warnings
        }
        Err(error) => error.diagnostics().to_vec(),
    };
    for place in faults.iter().map(|it| it.place().unwrap()) {
        assert!(
            place.start() <= place.end()
                && (place.start() == place.end()) == place.text().is_empty(),
            "{text}"
        );
    }
    // What is read is translated, so its rules must have no fault of their own.
    let is_sound =
        |it: &consfree::Diagnostic| ["syntax", "unsupported", "too-large"].contains(&it.code());
    assert!(
        read.is_ok()
            || fixture.ends_with(".txt")
            || faults[0].place().unwrap().file() == "text"
            || faults.iter().all(is_sound),
        "{text}"
    );
    coverage.note("refused", read.as_ref().is_err_and(|it| !it.to_string().is_empty()));
    coverage.note("read", read.is_ok());
}

#[rustfmt::skip]
const NOTATION_FRAGMENTS: [&str; 40] = [
    "ε", "λ", "+", "?", "{", "}", "{2,3}", "^", "$", ".", "-", "...", "::=", "=>", ">", "//", "/*", "(* ",
    "#", "\n| ", "\n\n", "\nS -> ", "S'", "S1", "<S>", "''", "[a-c]", "[^", "(?", "\\1", "𝑆", "\u{301}", "ﬁ",
    "\u{200b}", "“", "&lt;", "&#10;", "<initial/>", "<read>[</read>", " 1. ",
];

#[test]
fn jflap_files() {
    let fixtures =
        ["abb.jff", "anbn.jff", "anbn-grammar.jff", "abb-expression.jff", "blocks.jflap"];
    for_all(3000, |dice, coverage| read_notation(dice, coverage, &fixtures))
        .require(&[("refused", 30), ("read", 3)]);
}

#[test]
fn typed_grammars() {
    let fixtures =
        ["sums.cfg", "typed/list.ebnf", "typed/primes.cfg", "typed/spaced.cfg", "typed/pasted.txt"];
    for_all(4000, |dice, coverage| read_notation(dice, coverage, &fixtures))
        .require(&[("refused", 20), ("read", 20)]);
}

#[test]
fn typed_expressions() {
    let fixtures = ["typed/counted.re", "typed/textbook.re", "typed/union.re"];
    for_all(3000, |dice, coverage| read_notation(dice, coverage, &fixtures))
        .require(&[("refused", 20), ("read", 15)]);
}
