//! `convert` prints their rules.

use crate::user::User;

#[test]
fn the_rules_load_without_a_warning_and_accept_the_same_words() {
    let user = User::new();
    user.write("left.cfg", "S -> Sb | Ta\nT -> ε")
        .write("idle.bnf", "<s> ::= a<s>b | <t> | ε\n<u> ::= <u>");
    let fixtures = [
        "abb.jff",
        "anbn.jff",
        "anbn.jff --empty-stack",
        "blocks.jflap",
        "sums.cfg",
        "typed/list.ebnf",
    ];
    let fixtures = fixtures.map(|it| format!("notations/{it}"));
    for program in
        fixtures.iter().map(String::as_str).chain(["left.cfg", "idle.bnf", "re:[^w]x.|0+", "re:ε"])
    {
        user.write("rules.cf", user.run(&format!("convert {program}")).exits(0).stdout);
        assert_eq!(user.run("check rules.cf").exits(0).stderr, "", "{program}");
        user.run(&format!("equiv rules.cf {program} --max-length 7")).exits(0).prints("equivalent");
    }
}

#[test]
fn comments_say_what_each_rule_stands_for() {
    let user = User::new();
    let grammar =
        user.run("convert notations/sums.cfg").exits(0).prints("F (`(` :: w) -> `skip_)` (E w)");
    grammar.prints("-- F → ( E )\n").prints("read from the inside out");
    user.run("convert notations/anbn.jff").exits(0).prints("-- a, λ; A\n");
    user.write("g.cfg", "S -> 'true' S | ε")
        .run("convert g.cfg")
        .exits(0)
        .prints("`true` is renamed to `true'`");
}
