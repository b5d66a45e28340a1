//! `automaton`, and `equiv` with no length.

use serde_json::json;

use crate::user::{User, assert_has, items};

/// The words whose bit at `place` from the end is 1.
pub fn from_the_end(place: usize) -> String {
    format!(
        "start (true :: [{}]) -> true\nstart (_ :: w) -> start w",
        vec!["_"; place - 1].join(", ")
    )
}

#[test]
fn states_are_numbered_breadth_first() {
    let user = User::new();
    assert_has(
        &user.run("automaton programs/fold.cf --json").exits(0).json(),
        json!({"letters": ["0", "1"], "start": 0, "accepting": [0], "transitions": [[0, 1], [2, 0], [1, 2]]}),
    );
    let odd = user.run("automaton parity.cf --result false --json").exits(0).json();
    assert_has(&odd, json!({"accepting": [1], "transitions": [[0, 1], [1, 0]]}));
}

#[test]
fn letters_stay_text_in_each_format() {
    let user = User::new();
    user.write("p.cf", "data l = `<` | `\"` | `&amp;` | `\\`\nstart (`<` :: _) -> true");
    let file = user.run("automaton p.cf --format jff").exits(0).stdout;
    let document = roxmltree::Document::parse(&file).unwrap();
    let read =
        document.descendants().filter(|it| it.has_tag_name("read")).filter_map(|it| it.text());
    assert_eq!(Vec::from_iter(read.take(4)), ["<", "\"", "&amp;", "\\"]);
    user.run("automaton p.cf --format dot")
        .exits(0)
        .prints(r#"0 -> 2 [label="\", &amp;amp;, \\"];"#);
    user.run("accepts p.cf --max-length 2 --html p.html").exits(0);
    assert!(user.read("p.html").contains("has 3 states") && !user.read("p.html").contains("><<"));
}

#[test]
fn another_family_is_a_no_with_its_cause() {
    let user = User::new();
    assert_eq!(user.run("automaton dyck.cf --json").exits(1).faults(), ["not-regular 6:1"]);
    user.run("automaton qbf.cf --entry valid").exits(1).warns("does not take just one word");
    user.run("automaton qbf.cf").exits(2);
    user.run("equiv parity.cf dyck.cf").exits(2).warns("--max-length");
    user.run("accepts parity.cf").exits(2).warns("--max-length");
}

#[test]
fn a_program_in_ordinary_style_has_one_too() {
    let user = User::new();
    let both = "start w -> even (tail w) && elem false w\neven w -> foldl (\\e x -> e /= x) true w";
    user.write("both.cf", both).write("g.cfg", "S -> A B\nA -> A 0 | 1\nB -> 1 B | 0");
    for (program, expression) in [
        ("families/padded.cf", "a*(cab|b(a|b)*)"),
        ("regex.cf", ".*1(0|1){2}"),
        ("both.cf", "0(0|10*1)*|1(11)*(0|100*1)(0|10*1)*"),
        ("g.cfg", "10*1*0"),
    ] {
        user.run(&format!("equiv {program} re:{expression}")).exits(0).prints("of every length");
        let [own, other] = [program, &format!("re:{expression}")]
            .map(|it| user.run(&format!("automaton {it} --json")).exits(0).json());
        assert_eq!(own, other, "{program}");
    }
    user.run("accepts regex.cf --max-length 4 --html p.html").exits(0);
    assert!(
        user.read("p.html").contains("has 8 states") && user.read("p.html").contains(">regular<")
    );
}

#[test]
fn a_result_may_be_a_suffix_of_the_word() {
    let user = User::new();
    user.write("p.cf", "start w -> dropWhile id w")
        .write("q.cf", "start w -> case dropWhile id w of \"01\" -> \"01\"");
    user.run("equiv p.cf re:1*01 --result \"01\"").exits(0);
    user.run("equiv p.cf q.cf --result []").exits(1).prints("the empty word");
}

#[test]
fn a_long_pattern_costs_its_length() {
    let (user, word) = (User::new(), "1101".repeat(25) + "0");
    user.write("none.cf", "start [] -> false").write("one.cf", format!("start \"{word}\" -> true"));
    let answer = user.run("equiv none.cf one.cf --json").exits(1).json();
    assert_has(&answer, json!({"equivalent": false, "witness": word, "accepted_by": "one.cf"}));

    let prefix: String = word.chars().map(|bit| format!("{} :: ", bit == '1')).collect();
    user.write("search.cf", format!("start ({prefix}_) -> true\nstart (_ :: w) -> start w"));
    assert_eq!(
        items(&user.run("automaton search.cf --json").exits(0).json()["transitions"]).len(),
        102
    );
    user.write("long.cf", format!("start ({}w) -> start w\nstart [] -> true", "_ :: ".repeat(101)));
    assert_eq!(
        items(&user.run("automaton long.cf --json").exits(0).json()["transitions"]).len(),
        101
    );
}

#[test]
fn one_that_is_too_large_is_unknown_but_can_be_compared() {
    let user = User::new();
    user.write("a.cf", from_the_end(40)).write("b.cf", from_the_end(41));
    let answer = user.run("automaton a.cf --max-memory 8M --json").exits(3).json();
    assert_has(&answer, json!({"complete": false, "transitions": null}));
    user.run("equiv a.cf a.cf").exits(0).prints("all words");
    user.run("equiv a.cf b.cf").exits(1).prints(&format!("on 1{}:", "0".repeat(39)));
}

#[test]
fn one_that_is_small_only_from_the_left_is_found_and_compared() {
    let user = User::new();
    user.write("far.cf", format!("start ({}x :: _) -> x", "_ :: ".repeat(59)));
    let far = user.run("automaton far.cf --max-memory 64M --json").exits(0).json();
    assert_eq!(items(&far["transitions"]).len(), 62);

    // Its letters turn and swap the states, so any half of them can be the ones that accept a suffix.
    let states = Vec::from_iter((0..60).map(|state| format!("q{state}"))).join(" | ");
    let mut text = format!("data q = {states}\nstart w -> accepts (foldl step q0 w)\n");
    for state in 0..60 {
        let (turned, swapped) = ((state + 1) % 60, if state < 2 { 1 - state } else { state });
        text += &format!("step q{state} true -> q{turned}\nstep q{state} false -> q{swapped}\n");
        text += &format!("accepts q{state} -> {}\n", state >= 30);
    }
    user.write("table.cf", text).write("end.cf", from_the_end(3));
    let table = user.run("automaton table.cf --max-memory 64M --json").exits(0).json();
    assert_eq!(items(&table["transitions"]).len(), 60);
    let witness =
        |files| user.run(&format!("equiv {files} --json")).exits(1).json()["witness"].take();
    assert_eq!(witness("far.cf table.cf"), "0".to_owned() + &"1".repeat(29));
    assert_eq!(witness("far.cf end.cf"), "100");
}

#[test]
fn an_alphabet_of_one_letter_has_one_too() {
    let user = User::new();
    user.write("p.cf", "data l = a\nstart [] -> true\nstart (a :: _ :: w) -> start w");
    assert_has(
        &user.run("automaton p.cf --json").exits(0).json(),
        json!({"transitions": [[1], [0]]}),
    );
}

#[test]
fn a_label_for_graphviz_has_no_control_character_and_stays_short() {
    let user = User::new();
    let letters: String = (0..5000).map(|it| format!(" | letter{it}")).collect();
    user.write(
        "p.cf",
        format!("data l = `\x1b[31m`{letters}\nstart : [l] => bool\nstart w -> true"),
    );
    let graph = user.run("automaton p.cf --format dot").exits(0).prints(r"\\u{1b}[31m").stdout;
    assert!(!graph.contains('\x1b') && graph.lines().all(|line| line.len() < 2000));
    assert_eq!(graph.matches("letter").count(), 5000);
}

#[test]
#[cfg(target_os = "linux")]
fn a_terminal_gets_no_control_character_from_a_name_but_a_pipe_does() {
    let user = User::new();
    user.write("p.cf", "data l = `\x1bc`\nstart [`\x1bc`] -> true");
    user.run("accepts p.cf --max-length 1").prints("\x1bc");
    // util-linux's `script` lends a terminal.
    let ran = user.shell("command -v script >/dev/null || exit 77; script -qec \"'$0' accepts p.cf --max-length 1\" /dev/null </dev/null");
    if ran.code != Some(77) {
        assert!(!ran.exits(0).prints(r"\u{1b}c").stdout.contains("\x1bc"));
    }
}

#[test]
fn jflap_gets_the_same_language_or_a_refusal_that_names_the_letter() {
    let export = |letters: &str| {
        let text = format!("data l = {letters}\nstart : [l] => bool\nstart w -> true");
        User::new().pipe(&text, "automaton - --format jff")
    };
    let file = export("`[` | `]` | `\t` | `<`").exits(0).stdout;
    let document = roxmltree::Document::parse(&file).unwrap();
    let labels = document.descendants().filter(|it| it.has_tag_name("read")).map(|it| it.text());
    assert!(labels.eq(["[[-[]", "]", "\t", "<"].map(Some)));
    for (letters, named) in [("a | b | ab", "`ab`"), ("a | `x[`", "`x[`"), ("`\x1b`", r"`\u{1b}`")]
    {
        assert_eq!(export(letters).exits(2).warns(named).stdout, "");
    }
}
