//! Other people's rewriting systems, machines and course files, read from the folder that `just corpus` names.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::notations::expected;
use crate::user::{Ran, User, items};

fn folder(kind: &str) -> PathBuf {
    Path::new(&std::env::var("CONSFREE_CORPUS").expect("run `just corpus DIR`")).join(kind)
}

fn corpus(kind: &str) -> (Vec<Value>, impl Fn(&str, &Value, &[&str]) -> Ran) {
    listed_in(folder(kind))
}

/// The lines of a folder's `expected.jsonl`, and a way to run a command on one of its files.
pub fn listed_in(folder: PathBuf) -> (Vec<Value>, impl Fn(&str, &Value, &[&str]) -> Ran) {
    let text = std::fs::read_to_string(folder.join("expected.jsonl")).unwrap();
    let lines: Vec<Value> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(!lines.is_empty());
    let user = User::new();
    (lines, move |command, file, flags| {
        let mut command = user.command(command);
        command.arg(folder.join(file.as_str().unwrap())).args(flags);
        Ran::of(command)
    })
}

#[test]
#[ignore = "needs a corpus: `just corpus DIR`"]
fn each_system_gets_its_verdict_and_results() {
    let (systems, run) = corpus("rewriting");
    for system in &systems {
        for file in items(&system["files"]) {
            let checked = run("check", file, &["--json"]);
            match system["fault"].as_str() {
                None => drop(checked.exits(0)),
                Some(code) => {
                    let faults = checked.exits(if code == "syntax" { 2 } else { 1 }).faults();
                    assert!(faults.iter().any(|it| it.starts_with(code)), "{file}: {faults:?}");
                }
            }
            for case in items(&system["cases"]) {
                let answer =
                    run("run", file, &["--json", "--term", case["term"].as_str().unwrap()]);
                assert_eq!(answer.exits(0).json()["results"], case["results"], "{file}: {case}");
            }
        }
    }
}

fn accepted(compiled: Ran, max_length: &Value) -> Value {
    let line = format!("accepts - --max-length {max_length} --json");
    User::new().pipe(&compiled.exits(0).stdout, &line).exits(0).json()["accepted"].take()
}

#[test]
#[ignore = "needs a corpus: `just corpus DIR`"]
fn each_machine_accepts_its_words_or_is_refused() {
    let (machines, run) = corpus("machines");
    for machine in &machines {
        let [time, bits] = [("time", "n"), ("bits", "0,1")]
            .map(|(key, default)| machine[key].as_str().unwrap_or(default));
        let compiled = run("from-tm", &machine["file"], &["--time", time, "--bits", bits]);
        if machine.get("refused").is_some() {
            compiled.exits(2).warns("not supported");
        } else {
            assert_eq!(
                accepted(compiled, &machine["max_length"]),
                machine["accepted"],
                "{}",
                machine["file"]
            );
        }
    }
}

#[test]
#[ignore = "needs a corpus: `just corpus DIR`"]
fn a_linear_machine_accepts_the_same_words_on_towers_of_both_counters() {
    let (machines, run) = corpus("machines");
    let machine =
        machines.iter().find(|it| it["time"] == "n+2").expect("a machine that takes n+2 steps");
    let short: Vec<_> =
        items(&machine["accepted"]).iter().filter(|it| it.as_str().unwrap().len() <= 2).collect();
    for time in ["2^(n+1)", "2^2^(n+1)"] {
        for counter in ["deterministic", "nondeterministic"] {
            let compiled =
                run("from-tm", &machine["file"], &["--time", time, "--counter", counter]);
            assert_eq!(accepted(compiled, &json!(2)), json!(short), "{time}, {counter}");
        }
    }
}

#[test]
#[ignore = "needs a corpus: `just corpus DIR`"]
fn each_course_file_has_its_language_or_is_refused() {
    expected::hold_in(&folder("courses"));
}

#[test]
#[ignore = "needs a corpus: `just corpus DIR`"]
fn so_has_each_typed_grammar_and_expression_beside_the_corpus() {
    expected::hold_in(&folder("../notations"));
}
