//! `equiv` on programs in different notations, and with different letters.

use serde_json::json;

use crate::user::{User, assert_has};

const ANBN: &str = "data letter = b | a\nstart w -> s w == \"\"\ns w -> w\ns (a :: w) -> close (s w)\nclose (b :: w) -> w";

#[test]
fn any_two_notations_are_compared() {
    let user = User::new();
    user.write("anbn.cf", ANBN).write("anbn.cfg", "S -> aSb | ε");
    user.run("equiv notations/abb.jff re:(a|b)*abb").exits(0).prints("of every length");
    user.run("equiv parity.cf re:(0|10*1)*").exits(0).prints("of every length");
    let programs = ["anbn.cf", "anbn.cfg", "notations/anbn.jff", "notations/anbn-grammar.jff"];
    for (first, second) in
        programs.iter().flat_map(|a| programs.map(|b| (a, b))).filter(|(a, b)| *a != b)
    {
        user.run(&format!("equiv {first} {second} --max-length 20"))
            .exits(0)
            .prints("0 to 20 letters");
    }
    user.write("some.cfg", "S -> aSb | ab");
    user.run("equiv some.cfg anbn.cf --max-length 5")
        .exits(1)
        .prints("the empty word: anbn.cf accepts it");
}

#[test]
fn a_word_with_a_letter_that_one_lacks_is_rejected_by_it() {
    let user = User::new();
    user.write("anbn.cf", ANBN)
        .write("all.cf", "data letter = c | b\nstart : [letter] => bool\nstart w -> true");
    user.write("late.cfg", "S -> aSb | ε | aaaaaaaaaaaacb")
        .write("idle.cfg", "S -> aSb | ε\nT -> c");
    for (first, second, flags, witness) in [
        ("re:a*", "re:(a|b)*", "", Some(("b", 1))),
        ("re:.*", "re:(a|b)*", "", None),
        ("re:[^a]", "re:b|c|ab{0}", "--max-length 9", Some(("a", 1))),
        ("re:Σ*", "all.cf", "", None),
        ("re:(b|c)*a?", "all.cf", "", Some(("a", 0))),
        ("re:b*|ca", "all.cf", "", Some(("c", 1))),
        ("re:.*", "all.cf", "--alphabet d --max-length 3", Some(("d", 0))),
        ("late.cfg", "anbn.cf", "--max-length 13", None),
        ("late.cfg", "anbn.cf", "--max-length 30", Some(("aaaaaaaaaaaacb", 0))),
        ("idle.cfg", "anbn.cf", "--max-length 12", None),
        ("re:(0|10*1)*2?", "parity.cf", "", Some(("2", 0))),
    ] {
        let accepted_by = witness.map(|(_, side)| [first, second][side]);
        let expected = json!({"witness": witness.map(|it| it.0), "accepted_by": accepted_by, "complete": true});
        for pair in [format!("{first} {second}"), format!("{second} {first}")] {
            let ran =
                user.run(&format!("equiv {pair} {flags} --json")).exits(witness.is_some().into());
            assert_has(&ran.json(), expected.clone());
        }
    }
}

#[test]
fn an_entry_and_a_result_are_for_the_program_of_rules() {
    let user = User::new();
    user.write("p.cf", "data answer = yes | no\nmain w -> if and w then yes else no");
    for extent in ["", "--max-length 6"] {
        user.run(&format!("equiv re:1* p.cf --entry main --result yes {extent}"))
            .exits(0)
            .prints("equivalent");
    }
}
