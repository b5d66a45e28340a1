//! Each certificate verifies, and none does once what it says is false.

use std::collections::BTreeSet;

use consfree::{Closures, Evidence, Options, Program, Query, json};
use serde_json::Value;

use crate::dice::{Coverage, Dice, for_all, list_of};
use crate::forms::any_text;
use crate::generator::{self, Variables};
use crate::subject::{Answer, checked};

const MODES: [Closures; 3] = [Closures::Auto, Closures::Name, Closures::Graph];

/// It wraps a function again and again, so its closures have infinitely many names.
fn nesting_program(dice: &mut Dice) -> String {
    let steps = ["tail", "id", "suffix", "(dropWhile not)", "(\\x -> choose x (tail x))"];
    let [a, b] = [(); 2].map(|()| dice.pick(&steps));
    let (first, application, wrappers) = match dice.below(3) {
        0 => (
            a.to_owned(),
            "f w".to_owned(),
            ["(twice f)".to_owned(), format!("(\\x -> f ({b} x))")],
        ),
        1 => (
            "id".to_owned(),
            format!("f {a} w"),
            ["(twice f)".to_owned(), format!("(\\g x -> f g ({b} (g x)))")],
        ),
        _ => (
            format!("({a}, w)"),
            "fst f (snd f)".to_owned(),
            ["(twice (fst f), snd f)".to_owned(), format!("(\\x -> {b} (fst f x), {a} (snd f))")],
        ),
    };
    let rules =
        wrappers.iter().take(1 + dice.below(2)).map(|it| format!("grow f w -> grow {it} w\n"));
    format!("start w -> grow {first} w\ntwice f x -> f (f x)\ngrow f w -> {application}\n")
        + &String::from_iter(rules)
}

struct Case {
    text: String,
    term: String,
}

impl Case {
    fn new(dice: &mut Dice) -> Self {
        let term = format!("start {}", list_of(&dice.word(4)));
        let variables = [Variables::Any, Variables::Any, Variables::Wide, Variables::Retyped];
        let text = match variables.get(dice.below(variables.len() + 3)) {
            Some(&variables) => generator::program(dice, variables, false).lines.join("\n"),
            None if dice.one_in(3) => nesting_program(dice),
            None => any_text(dice),
        };
        Self { text, term }
    }

    /// By the optimised engine, which shares no table with a certificate.
    fn results(&self) -> BTreeSet<String> {
        let program = checked(&self.text);
        let results = Answer::of(&program, &self.term);
        let query = consfree_program::Query::term(&program, &self.term).unwrap();
        assert!(Answer::by_reducer(&query).results.is_subset(&results), "{self}");
        results
    }

    /// `None` if it is too large, or the text is no program.
    fn certificate(&self, closures: Closures) -> Option<Value> {
        let mut options = Options::default();
        (options.closures, options.max_memory) = (closures, Some(1 << 20));
        let certified =
            Program::parse(&self.text).ok()?.certify(&Query::term(&self.term), &options);
        let mut text = Vec::new();
        json::write_certificate(&mut text, &certified.ok()?.ok()?).unwrap();
        Some(serde_json::from_slice(&text).unwrap())
    }

    fn checker(&self) -> impl Fn(&Value) -> bool + use<> {
        let (program, mut options) = (Program::parse(&self.text).unwrap(), Options::default());
        options.max_memory = Some(1 << 28);
        move |certificate| {
            let evidence = Evidence::parse(&certificate.to_string()).unwrap();
            program.verify_evidence(&evidence, &options).valid.unwrap()
        }
    }
}

impl std::fmt::Display for Case {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{} in\n{}\n", self.term, self.text)
    }
}

fn listed(certificate: &Value) -> BTreeSet<String> {
    serde_json::from_value(certificate["results"].clone()).unwrap()
}

/// The non-empty lists at a path, in which `*` stands for each index. They go by JSON pointers.
fn lists(certificate: &Value, path: &str) -> Vec<String> {
    let length = |at: &str| certificate.pointer(at).and_then(Value::as_array).map_or(0, Vec::len);
    let mut found = vec![String::new()];
    for step in path.split('/') {
        let next = |at: &String| match step {
            "*" => (0..length(at)).map(|index| format!("{at}/{index}")).collect(),
            field => vec![format!("{at}/{field}")],
        };
        found = found.iter().flat_map(next).collect();
    }
    found.retain(|at| length(at) > 0);
    found
}

/// Takes an item out of one of the [`lists`] at a path.
fn remove(dice: &mut Dice, certificate: &mut Value, path: &str) -> Option<Value> {
    let lists = Some(lists(certificate, path)).filter(|it| !it.is_empty())?;
    let list = certificate.pointer_mut(&dice.pick(&lists))?.as_array_mut()?;
    Some(list.remove(dice.below(list.len())))
}

const ROWS: &str = "tables/*/rows";
const ROW_RESULTS: &str = "tables/*/rows/*/results";
const CLOSURES: &str = "model/*/closures";
const APPLICATIONS: &str = "model/*/applications";
const APPLICATION_RESULTS: &str = "model/*/applications/*/results";

#[test]
fn each_certificate_verifies_in_every_closure_mode() {
    for_all(1200, |dice, coverage| {
        let case = Case::new(dice);
        let (results, is_valid) = (case.results(), case.checker());
        let certificates = MODES.map(|closures| case.certificate(closures));
        for (closures, certificate) in MODES.iter().zip(&certificates) {
            let Some(certificate) = certificate else { continue };
            assert_eq!(listed(certificate), results, "by {closures:?} for {case}");
            assert!(is_valid(certificate), "by {closures:?} for {case}");
        }
        let [auto, by_name, by_graph] = &certificates;
        let has_model = |it: &Option<Value>| it.iter().any(|it| !lists(it, CLOSURES).is_empty());
        coverage.note("certified", auto.is_some());
        coverage.note("a model", has_model(by_graph));
        coverage.note("names are infinite", by_name.is_none() && has_model(auto));
        coverage.note("no result", results.is_empty());
        coverage.note("several results", results.len() > 1);
    })
    .require(&[
        ("certified", 97),
        ("a model", 30),
        ("names are infinite", 10),
        ("no result", 5),
        ("several results", 10),
    ]);
}

/// By name, a table has just the true statements, so it can do without none.
#[test]
fn by_name_no_result_of_a_row_can_be_left_out() {
    for_all(600, |dice, coverage| {
        let (mut choices, case) = (dice.split_off(20), Case::new(dice));
        let Some(mut certificate) = case.certificate(Closures::Name) else { return };
        if let Some(result) = remove(&mut choices, &mut certificate, ROW_RESULTS) {
            assert!(!case.checker()(&certificate), "without {result} for {case}");
            coverage.note("removed", true);
        }
    })
    .require(&[("removed", 70)]);
}

/// What a forger could try once a result is hidden: to take out whatever leads to it.
fn damage(dice: &mut Dice, certificate: &mut Value) {
    let path = dice.pick(&[ROWS, ROW_RESULTS, CLOSURES, APPLICATIONS, APPLICATION_RESULTS]);
    let Some(removed) = remove(dice, certificate, path) else { return };
    match (path, dice.one_in(2)) {
        (ROW_RESULTS | APPLICATION_RESULTS, true) => {
            for at in
                [lists(certificate, ROW_RESULTS), lists(certificate, APPLICATION_RESULTS)].concat()
            {
                let list = certificate.pointer_mut(&at).and_then(Value::as_array_mut).unwrap();
                list.retain(|it| *it != removed);
            }
        }
        // The closure goes to another function.
        (CLOSURES, true) => {
            let model = certificate["model"].as_array_mut().unwrap();
            let at = dice.below(model.len());
            model[at]["closures"].as_array_mut().unwrap().push(removed);
        }
        _ => {}
    }
}

#[test]
fn no_damage_hides_a_result() {
    for_all(800, |dice, coverage| {
        let (mut choices, closures) = (dice.split_off(200), dice.pick(&MODES));
        let case = Case::new(dice);
        let Some(whole) = case.certificate(closures) else { return };
        let is_valid = case.checker();
        for (feature, path) in [
            ("a row is missed", ROWS),
            ("a closure is missed", CLOSURES),
            ("an application is missed", APPLICATIONS),
            ("a result of an application is missed", APPLICATION_RESULTS),
        ] {
            let mut certificate = whole.clone();
            let is_removed = remove(&mut choices, &mut certificate, path).is_some();
            coverage.note(feature, is_removed && !is_valid(&certificate));
        }
        let mut forged = whole;
        let Some(hidden) = remove(&mut choices, &mut forged, "results") else { return };
        for _ in 0..12 {
            assert!(!is_valid(&forged), "{forged} hides {hidden} of {case}");
            damage(&mut choices, &mut forged);
        }
        coverage.note("forged", true);
    })
    .require(&[
        ("forged", 60),
        ("a row is missed", 60),
        ("a closure is missed", 8),
        ("an application is missed", 3),
        ("a result of an application is missed", 5),
    ]);
}

/// Checks the certificate of one case as if it were for `other`.
fn misuse(mut certificate: Value, other: &Case, coverage: &mut Coverage) {
    certificate["query"] = other.term.as_str().into();
    let is_false = !other.results().is_subset(&listed(&certificate));
    assert!(!(is_false && other.checker()(&certificate)), "{certificate} holds for {other}");
    coverage.note("false", is_false);
}

#[test]
fn a_certificate_does_not_hold_for_a_query_with_other_results() {
    for_all(600, |dice, coverage| {
        let (word, closures) = (dice.word(4), dice.pick(&MODES));
        let case = Case::new(dice);
        if let Some(certificate) = case.certificate(closures) {
            misuse(
                certificate,
                &Case { term: format!("start {}", list_of(&word)), ..case },
                coverage,
            );
        }
    })
    .require(&[("false", 10)]);
}

#[test]
fn a_certificate_does_not_hold_once_a_new_rule_adds_a_result() {
    for_all(1000, |dice, coverage| {
        let (mut choices, closures) = (dice.split_off(4), dice.pick(&MODES));
        let term = format!("start {}", list_of(&dice.word(4)));
        let mut lines = generator::program(dice, Variables::Any, false).lines;
        let larger = Case { text: lines.join("\n"), term: term.clone() };
        let rules = Vec::from_iter((0..lines.len()).filter(|&at| lines[at].contains(" -> ")));
        lines.remove(choices.pick(&rules));
        if let Some(certificate) = (Case { text: lines.join("\n"), term }).certificate(closures) {
            misuse(certificate, &larger, coverage);
        }
    })
    .require(&[("false", 15)]);
}
