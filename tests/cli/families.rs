//! The family, as `check` and suites report it.

use serde_json::{Value, json};

use crate::user::{User, assert_has, items};

/// The family, and its reason.
fn family(user: &User, arguments: &str) -> (Value, Value) {
    let mut answer = user.run(&format!("check {arguments} --json")).exits(0).json();
    let reason = items(&answer["reasons"]).iter().find(|it| it["measure"] == "family").cloned();
    (answer["family"].take(), reason.unwrap())
}

#[test]
fn each_fixture_has_its_family() {
    let user = User::new();
    for (expected, programs) in [
        (
            json!("regular"),
            &["parity.cf", "regex.cf", "notations/abb.jff", "re:a*", "proofs/pops.jff"][..],
        ),
        (
            json!("context-free"),
            &["balanced.cf", "dyck.cf --entry s", "notations/anbn.jff", "notations/sums.cfg"],
        ),
        (
            json!(null),
            &[
                "natural/abc.cf",
                "programs/ww.cf",
                "programs/prime.cf",
                "qbf.cf",
                "rewriting/even.ari",
            ],
        ),
    ] {
        for program in programs {
            assert_eq!(family(&user, program).0, expected, "{program}");
        }
    }
}

#[test]
fn the_class_stays_what_it_was_and_the_text_leads_with_the_family() {
    let user = User::new();
    user.write("p.cf", "start w -> tail w == \"01\"")
        .write("g.cfg", "S -> A B\nA -> A a | a\nB -> b B | b");
    for (file, class) in [("p.cf", "L"), ("g.cfg", "P")] {
        let answer = user.run(&format!("check {file} --json")).json();
        assert_has(&answer, json!({"family": "regular", "class": class}));
        user.run(&format!("check {file}")).prints(&format!("decides is regular, and in {class},"));
    }
    user.run("check p.cf parity.cf")
        .prints("p.cf: cons-free, regular, in L\nparity.cf: cons-free, in REG");
}

#[test]
fn the_reason_points_at_the_cause() {
    let user = User::new();
    user.write("split.cfg", "S -> a T | c\nT -> S b");
    user.write("each.cf", "start w -> all (\\x -> null (s x w)) [true, false]\ns _ w -> w\ns x (y :: w) | x == y -> tail (s x w)");
    for (program, lines, words) in [
        ("each.cf", json!([1]), "start makes two passes"),
        ("balanced.cf", json!([7]), "s embeds itself"),
        ("split.cfg", json!([1, 2]), "S embeds itself, on lines 1 and 2"),
        ("families/two-passes.cf", json!([7]), "peek makes two passes"),
        ("programs/marked.cf", json!([3]), "same is given two suffixes"),
        ("nest.cf", json!([5]), "gave up: the closures"),
        ("chain.cf", json!([8]), "passes the bound of"),
    ] {
        let (_, reason) = family(&user, program);
        assert!(reason["cause"].as_str().unwrap().contains(words), "{reason}");
        assert_eq!(reason["lines"], lines, "{reason}");
    }
}

#[test]
fn a_suite_accepts_the_family_that_it_expects_or_a_tighter_one() {
    let user = User::new();
    let suite = |program: &str, family: &str| {
        let text = format!("program = \"{program}\"\n[check]\nfamily = \"{family}\"");
        user.write("p.suite.toml", text).run("suite p.suite.toml")
    };
    let programs = ["regex.cf", "dyck.cf", "palindrome.cf"];
    for (rank, expected) in ["regular", "context-free", "none"].into_iter().enumerate() {
        for (found, program) in programs.into_iter().enumerate() {
            suite(program, expected).exits(i32::from(found > rank));
        }
    }
    suite("dyck.cf", "regular").prints("family: expected \"regular\", found \"context-free\"");
    suite("dyck.cf", "REG").exits(2).warns("context-free");
}

#[test]
fn a_large_program_has_its_family_too() {
    let user = User::new();
    let step = |at: usize| {
        format!("f{at} (true :: w) -> close (f{} w)\nf{at} (false :: w) -> w\n", (at + 1) % 20_000)
    };
    let rules = String::from_iter((0..20_000).map(step));
    user.write("long.cf", format!("start w -> f0 w == \"\"\nclose (false :: w) -> w\n{rules}"));
    assert_eq!(family(&user, "long.cf").0, "context-free");

    let deep = format!("start w -> null ({}w{})", "tail (".repeat(20_000), ")".repeat(20_000));
    let constant = format!("start w -> w == \"{}\"", "01".repeat(10_000));
    let tests = String::from_iter((0..40).map(|at| format!(" /= t{at} (tail w))")));
    let rules = String::from_iter((0..40).map(|at| format!("\nt{at} w -> or w")));
    let sum = format!("start w -> {}true{tests}{rules}", "(".repeat(40));
    let words = String::from_iter((0..3000).map(|number| format!(" || w == \"{number:b}\"")));
    for text in [deep, constant, sum, format!("start w -> false{words}")] {
        assert_eq!(family(user.write("p.cf", text), "p.cf").0, "regular");
    }
}

#[test]
fn a_large_table_is_regular_however_it_is_run() {
    let user = User::new();
    let states = Vec::from_iter((0..1000).map(|at| format!("Q{at}")));
    let row = |at: usize| {
        let [zero, one] = [2 * at % 999, (2 * at + 1) % 999];
        format!("step Q{at} false -> Q{zero}\nstep Q{at} true -> Q{one}\n")
    };
    let table =
        format!("data q = {}\n{}", states.join(" | "), String::from_iter((0..1000).map(row)));
    for fold in ["foldl step Q0", "foldr (\\x q -> step q x) Q0"] {
        user.write("class.cf", format!("{table}start (_ :: w) -> {fold} w == Q5"));
        user.write("family.cf", format!("{table}start w -> {fold} (tail w) == Q5"));
        user.run("equiv class.cf family.cf").exits(0).prints("of every length");
    }
}
