//! A suite as the reference: its table `[grade]` and its cases.

use super::{columns, with_class};
use crate::user::User;

#[track_caller]
fn graded(user: &User, suite: &str, fields: &str) -> Vec<String> {
    columns(&user.write("e.suite.toml", suite).run("grade e.suite.toml class --json"), fields)
}

#[test]
fn partial_credit_follows_agreement_and_is_never_full() {
    let user = with_class(&[
        ("1.re", "(a|b)*"),
        ("2.re", "a*"),
        ("3.re", "(a|b){0,9}"),
        ("4.re", "(a|b)^+"),
    ]);
    let suite = "program = 're:(a|b)*'\n[grade]\nmax_length = 2\npoints = 12\n";
    let scores = |more: &str| graded(&user, &format!("{suite}{more}"), "score");
    assert_eq!(scores(""), ["12.0", "0.0", "0.0", "0.0"]);
    assert_eq!(scores("partial = true"), ["12.0", "7.0", "11.88", "8.0"]);
    assert_eq!(scores("partial = true\nmin_length = 1"), ["12.0", "4.5", "11.88", "12.0"]);
    user.run("grade e.suite.toml class --max-length 1")
        .prints("wrong         6      2  class/2.re");
    user.run("grade e.suite.toml class --max-length 0").exits(2).warns("`min_length` is above");
}

#[test]
fn each_requirement_is_named_when_it_is_missed() {
    let user = with_class(&[
        ("1.re", "(a|b)*abb"),
        ("2.cfg", "S -> Xabb\nX -> aXa | XX | a | b | ε"),
        (
            "3.cf",
            "data l = a | b\nstart w -> w == \"abb\" || rest w\nrest [] -> false\nrest (_ :: w) -> start w",
        ),
    ]);
    user.write("class/4.jff", user.read("notations/abb.jff"));
    let suite = |table: &str| format!("program = 're:(a|b)*abb'\n[grade]\nmax_length = 8\n{table}");
    for (table, missed) in [
        ("notations = ['finite-automaton', 'cf']", [true, true, false, false]),
        ("deterministic = true", [true, true, false, true]),
        ("max_states = 4", [true, true, true, false]),
        (
            "max_states = 3\nnotations = ['expression', 'grammar', 'cf', 'finite-automaton']",
            [false, false, false, true],
        ),
        ("class = 'L'", [false, true, false, false]),
        ("family = 'regular'", [false, true, false, false]),
        ("family = 'context-free'", [false; 4]),
    ] {
        let key = table.split(' ').next().unwrap();
        let row = |is_missed| match is_missed {
            true => format!("wrong [{key:?}] 0.0 1"),
            false => "correct [] 1.0 1".to_owned(),
        };
        assert_eq!(
            graded(&user, &suite(table), "verdict unmet score group"),
            missed.map(row),
            "{table}"
        );
    }
    user.write("e.suite.toml", suite("partial = true\nnotations = ['grammar']\nmax_states = 3"))
        .run("grade e.suite.toml class/4.jff")
        .prints("wrong         0")
        .prints("is a finite automaton, but should be a grammar\n    has 4 states, but should have at most 3");
}

#[test]
fn word_cases_reach_past_the_lengths_and_other_cases_are_the_models_own() {
    let user = with_class(&[
        ("1.re", "ε|ab|aabb"),
        ("2.cfg", "S -> aSb | ε | ccc"),
        ("3.cfg", "S -> aSb | ε"),
    ]);
    let suite = "program = 'notations/anbn.jff'\naccept = ['aaaabbbb', 'aaabbb']\nreject = ['ccc']\n\
                 [check]\nnotation = 'pushdown-automaton'\n[grade]\nmax_length = 2";
    assert_eq!(
        graded(&user, suite, "verdict false_accept false_reject group failed_cases"),
        [
            r#"wrong null "aaabbb" 1 ["accept \"aaabbb\"","accept \"aaaabbbb\""]"#,
            r#"wrong "ccc" null 2 ["reject \"ccc\""]"#,
            "correct null null 3 []",
        ]
    );
}

#[test]
fn only_a_program_of_rules_is_held_to_results_and_entries() {
    let some = "some w -> or w\nfirst (x :: _) -> x";
    let user = with_class(&[
        ("1.cf", some),
        ("2.cf", "start w -> or w"),
        ("3.cf", "some w -> if or w then true else some w\nfirst (x :: _) -> x"),
        ("4.re", "0*1.*"),
    ]);
    user.write("model.cf", some);
    let suite = "program = 'model.cf'\nentry = 'some'\n\
                 [[case]]\nname = 'no'\nword = '00'\nresults = ['false']\n\
                 [[case]]\nname = 'head'\nword = '100'\nentry = 'first'\nresults = ['true']";
    assert_eq!(
        graded(&user, suite, "verdict failed_cases"),
        ["correct []", r#"wrong ["head"]"#, r#"wrong ["no"]"#, "correct []"]
    );
    user.run("grade e.suite.toml class")
        .prints("fails the case no: it gives no result, but should give false");
}

#[test]
fn pushdown_automata_accept_as_the_table_says() {
    let user = User::new();
    user.write("class/1.jflap", user.read("notations/blocks.jflap"));
    let model = "program = 'notations/blocks.jflap'\n";
    for (keys, verdict) in [
        ("[grade]\nempty_stack = true", "correct"),
        ("empty_stack = true\n[grade]", "correct"),
        ("empty_stack = false\n[grade]\nempty_stack = true", "wrong"),
    ] {
        assert_eq!(graded(&user, &format!("{model}{keys}"), "verdict"), [verdict], "{keys}");
    }
}

#[test]
fn a_faulty_suite_is_refused_at_its_fault() {
    let user = with_class(&[("1.re", "a*")]);
    for (rest, fault) in [
        ("[grade]\nnotations = ['dfa']", "there is no notation `dfa`\n --> e.suite.toml:3:14"),
        ("[grade]\nnotations = []", "leave `notations` out"),
        ("[grade]\nclass = 'NP'", "there are `REG`, `L`, `NL`, `P`"),
        ("[grade]\npoints = -1", "not negative"),
        ("[grade]\npoints = nan", "not negative"),
        ("[grade]\nmin_length = 21", "`max_length` must be at least 21"),
        ("[grade]\nstates = 4", "unknown key `states`"),
        (
            "reject = ['aa']",
            "the model answer fails this case: the word is accepted\n --> e.suite.toml:2:11",
        ),
    ] {
        user.write("e.suite.toml", format!("program = 're:a*'\n{rest}"));
        user.run("grade e.suite.toml class").exits(2).warns(fault);
    }
    user.write("e.suite.toml", "program = 're:a*'\n[grade]")
        .run("suite e.suite.toml")
        .exits(0)
        .prints("1 passed");
    user.write("id.cf", "start w -> w").write("e.suite.toml", "program = 'id.cf'\n[grade]");
    user.run("suite e.suite.toml").exits(2).warns("`true` is never one");
}
