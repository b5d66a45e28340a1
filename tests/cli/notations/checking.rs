//! What `check` says of them.

use serde_json::json;

use crate::user::{User, assert_has};

#[test]
fn each_has_its_notation_its_letters_and_the_textbooks_class() {
    let user = User::new();
    user.write("left.cfg", "S -> Sb | a")
        .write("linear.cfg", "S -> aSb | ε")
        .write("both.cfg", "S -> aT | ε\nT -> Sb");
    for (program, expected) in [
        (
            "notations/abb.jff",
            json!({"notation": "finite-automaton", "class": "REG", "deterministic": false}),
        ),
        (
            "notations/anbn.jff",
            json!({"notation": "pushdown-automaton", "class": "P", "states": ["up", "down", "end"]}),
        ),
        (
            "notations/sums.cfg",
            json!({"letters": ["(", ")", "*", "+", "id"], "nonterminals": ["E", "T", "F"]}),
        ),
        ("left.cfg", json!({"notation": "grammar", "class": "REG"})),
        ("linear.cfg", json!({"class": "P", "time_bound": "P", "space_bound": null})),
        ("both.cfg", json!({"class": "P"})),
        ("re:é|b|A", json!({"notation": "expression", "class": "REG", "letters": ["A", "b", "é"]})),
        ("dyck.cf", json!({"notation": "cf", "letters": ["0", "1"]})),
        ("rewriting/even.ari", json!({"notation": "ari", "letters": null})),
        ("rewriting/less.trs", json!({"notation": "trs"})),
    ] {
        let check = user.run(&format!("check {program} --json")).exits(0).json();
        assert_has(&check, expected);
        assert_eq!(check["diagnostics"], json!([]), "{program}");
    }
}

#[test]
fn the_reasons_name_the_files_own_states_and_rules() {
    let user = User::new();
    let automaton = user.run("check notations/abb.jff").exits(0).prints("q0 q1 q2 q3");
    automaton.prints("two transitions from `q0` can apply at once, on lines 10 and 12");
    let cause = "`E → E + T` on line 2 is neither right-linear nor left-linear";
    user.run("check notations/sums.cfg").exits(0).prints("( ) * + id").prints(cause);
    user.run("automaton notations/sums.cfg").exits(1).warns("E embeds itself, on line 2");
    user.run("equiv notations/anbn.jff re:a*b*")
        .exits(2)
        .warns("embeds itself")
        .warns("--max-length");
}

#[test]
fn the_automaton_that_is_written_for_jflap_is_read_back_as_deterministic() {
    let user = User::new();
    let file = user.run("automaton re:(\\[|<|&)*<. --format jff").exits(0).stdout;
    user.write("minimal.jff", file);
    let check = user.run("check minimal.jff --json").exits(0).json();
    assert_has(&check, json!({"deterministic": true, "space_bound": "L", "diagnostics": []}));
    user.run("equiv minimal.jff re:(\\[|<|&)*<.").exits(0).prints("of every length");
}
