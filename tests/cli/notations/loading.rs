//! Which reader a text goes to, and what the flags add to it.

use serde_json::{Value, json};

use crate::user::{Ran, User};

#[track_caller]
fn accepted(ran: Ran) -> Value {
    ran.exits(0).json()["accepted"].take()
}

#[test]
fn each_notation_is_surveyed_from_the_empty_word_on() {
    let user = User::new();
    let words =
        |program: &str| accepted(user.run(&format!("accepts {program} --max-length 4 --json")));
    for program in ["notations/abb.jff", "notations/abb-expression.jff", "re:(a|b)*abb"] {
        assert_eq!(words(program), json!(["abb", "aabb", "babb"]), "{program}");
    }
    for program in
        ["notations/anbn.jff", "notations/anbn.jff --empty-stack", "notations/anbn-grammar.jff"]
    {
        assert_eq!(words(program), json!(["", "ab", "aabb"]), "{program}");
    }
    assert_eq!(
        words("notations/blocks.jflap"),
        json!(["", "begin end", "begin begin end end", "begin end begin end"])
    );
    assert_eq!(words("notations/blocks.jflap --empty-stack"), json!([]));
    assert_eq!(words("re:a* --min-length 3"), json!(["aaa", "aaaa"]));
}

#[test]
fn any_other_ending_and_standard_input_are_told_by_content() {
    let user = User::new();
    for text in [
        "Homework 1\n\nS → aSb | ab",
        "<s> ::= a<s>b | ab",
        "ab|aabb",
        &user.read("notations/anbn.jff"),
    ] {
        let line = "accepts - --min-length 1 --max-length 4 --json";
        assert_eq!(accepted(user.pipe(text, line)), json!(["ab", "aabb"]), "{text}");
        user.write("answer.TXT", text).run("run answer.TXT aabb").exits(0).prints("accepted");
    }
}

#[test]
fn what_is_a_program_of_rules_stays_one() {
    let user = User::new();
    for name in ["p.cfg", "p.re", "p.jflap"] {
        user.write(name, "start w -> or w");
        user.run(&format!("run {name} 01"))
            .exits(0)
            .prints("accepted")
            .warns("whatever its ending");
    }
    user.write("p.gram", user.read("rewriting/less.trs"))
        .run("check p.gram")
        .exits(0)
        .prints("in L");
    user.pipe("S -> aSb", "check -").exits(1).warns("unbound-variable").warns("ending `.cfg`");
    user.write("g.cf", "S -> aSb | ε").run("check g.cf").exits(2).warns("ending `.cfg`");
    user.write("g.cfg", "S -> aSb\nS -> ab").run("run g.cfg aabb").exits(0).prints("accepted");
    let slip = user.pipe("start w -> null w | true", "check -").exits(2).warns("error[syntax]");
    assert!(!slip.stderr.contains("grammar"), "{}", slip.stderr);
}

#[test]
#[cfg(unix)]
fn a_file_beats_an_expression_of_its_name() {
    let user = User::new();
    user.run("run re:0 0").exits(0).prints("accepted");
    user.write("re:0", "start w -> or w").run("run re:0 0").exits(0).prints("rejected");
}

#[test]
fn more_letters_matter_for_the_dot_and_the_rejected_words() {
    let user = User::new();
    let words =
        |flags: &str| accepted(user.run(&format!("accepts re:a. --max-length 2 --json {flags}")));
    assert_eq!(words(""), json!(["aa"]));
    assert_eq!(words("--alphabet c,,,a"), json!(["a,", "aa", "ac"]));
    let rejected = user.run("accepts re:a* --max-length 1 --rejected --alphabet b").exits(0);
    assert_eq!(rejected.stdout, "b\n");
    user.run("run dyck.cf 10 --alphabet a --empty-stack")
        .exits(0)
        .warns("--alphabet is for")
        .warns("--empty-stack is for");
}

#[test]
fn a_folder_has_them_only_under_all() {
    let user = User::new();
    user.write("class/a.cf", "start w -> or w").write("class/b.CFG", "S -> aSb | ε");
    user.write("class/c.jff", "<structure>").write("only/d.re", "a*");
    user.run("check class").exits(0).prints("1 file: 1 in REG");
    user.run("check class --all")
        .exits(2)
        .prints("3 files")
        .prints("c.jff: not read (line 1: this is not well-formed");
    user.run("check only --json").exits(2).prints("--all");
}

#[test]
fn a_turing_machine_is_sent_to_from_tm_which_sends_these_back() {
    let user = User::new();
    user.run("check machines/balanced.jff")
        .exits(2)
        .warns("Turing machine")
        .warns("consfree from-tm");
    for (file, kind) in
        [("abb.jff", "finite"), ("blocks.jflap", "pushdown"), ("sums.cfg", "grammar")]
    {
        user.run(&format!("from-tm notations/{file} --time n"))
            .exits(2)
            .warns(kind)
            .warns("consfree check");
    }
}

#[test]
fn a_blank_file_is_said_to_have_no_rules() {
    let user = User::new();
    for name in ["blank.cfg", "blank.re", "blank.jflap"] {
        user.write(name, "\n").run(&format!("equiv {name} re:a")).exits(2).warns("has no rules");
    }
}
