use serde_json::json;

use crate::user::User;

#[test]
fn a_system_that_is_no_program_gets_a_verdict_at_its_place() {
    let user = User::new();
    for (file, text, fault) in [
        ("a.trs", "(VAR x)\n(RULES eq(x, x) -> yes)", "non-linear-pattern 2:14"),
        ("a.trs", "(VAR x)\n(RULES f(f(x)) -> x)", "defined-symbol-in-pattern 2:10"),
        ("a.trs", "(VAR x y)\n(RULES f(x) -> y)", "unbound-variable 2:16"),
        ("a.ari", "(format TRS) (fun s 1) (fun f 1)\n(rule (f x) (s x))", "not-cons-free 2:13"),
        (
            "a.ari",
            "(format higher-order) (sort a) (fun f (-> a a))\n(rule (f x) x)\n(rule f f)",
            "inconsistent-arity 3:1",
        ),
    ] {
        assert_eq!(
            user.write(file, text).run(&format!("check {file} --json")).exits(1).faults(),
            [fault]
        );
    }
}

#[test]
fn what_is_not_supported_is_refused_by_name_and_line() {
    let user = User::new();
    for (file, text, name) in [
        (
            "a.ari",
            "(format higher-order) (sort a) (fun f (-> a a))\n(rule f (lambda ((x a)) x))",
            "lambdas",
        ),
        ("a.ari", "\n(format CTRS oriented)", "conditional rules"),
        ("a.ari", "(format TRS)\n(fun + 2 :theory AC)", "equational theories"),
        ("a.ari", "(format TRS) (fun f 1)\n(fun f 1)", "declared twice"),
        ("a.trs", "(VAR x)\n(RULES f(x) -> x | x -> a)", "conditions"),
        ("a.trs", "(RULES a -> b)\n(STRATEGY OUTERMOST)", "outermost"),
        ("a.trs", "(RULES a -> b)\n(STRATEGY CONTEXTSENSITIVE (f 1))", "context-sensitive"),
        ("a.trs", "(RULES f(a) -> a\nf(a, a) -> a)", "two arities"),
        ("a.trs", "\n(FUN f : a -> a)", "higher-order COPS"),
    ] {
        user.write(file, text)
            .run(&format!("check {file}"))
            .exits(2)
            .warns(name)
            .warns(&format!("{file}:2:"));
    }
}

#[test]
fn a_stuck_query_is_told_how_the_meaning_differs_from_innermost_rewriting() {
    let user = User::new();
    user.write("a.trs", "(VAR x y) (RULES k(x, y) -> x  p(s(x)) -> x  z -> 0)");
    user.run("run a.trs --term 'k 0 (p z)'")
        .exits(0)
        .prints("no results")
        .warns("stuck at p 0")
        .warns("innermost");
}

#[test]
fn convert_renames_what_clashes_and_keeps_the_results() {
    let user = User::new();
    let ran =
        user.run("convert rewriting/even.ari").exits(0).prints("`true` is renamed to `true'`");
    user.write("even.cf", ran.stdout);
    assert_eq!(user.results("rewriting/even.ari --term 'even (s (s 0))'"), json!(["true"]));
    assert_eq!(user.results("even.cf --term 'even (s (s 0))'"), json!(["true'"]));
}

#[test]
fn a_systems_own_true_counts_as_acceptance() {
    let answer = User::new()
        .run("accepts rewriting/even.ari --entry even --max-size 4 --json")
        .exits(0)
        .json();
    assert_eq!(answer["accepted"], json!(["even 0", "even (s (s 0))"]));
}

#[test]
fn any_other_section_is_skipped_with_its_strings() {
    let user = User::new();
    for (before, after) in [
        ("(origin my notebook)", ""),
        ("(format old)", "(THEORY)"),
        ("", r#"(COMMENT "step 1) returns v")"#),
        (r#"(COMMENT"(" a, (b ")"))"#, r#"(note x")"y)"#),
        (r#"(COMMENT "see (1")"#, r#"(COMMENT "1) (RULES id(v) -> b")"#),
        (r#"(COMMENT a 5" disk)"#, r#"(COMMENT a 3" disk, ":-)")"#),
        (r#"(COMMENT "open)"#, r#"(COMMENT "closed")"#),
    ] {
        user.write("a.trs", format!("{before}\n(VAR v)\n(RULES id(v) -> v  z -> a)\n{after}"));
        assert_eq!(user.results("a.trs --term 'id z'"), json!(["a"]), "{before} {after}");
    }
    user.write("a.trs", "(var v) (RULES id(v) -> v)").run("check a.trs").exits(2).warns("(VAR");
}

#[test]
fn a_condition_is_refused_however_it_is_spaced() {
    let user = User::new();
    for right in ["x", "a", "g(x)"] {
        for bar in ["|", " |", "| ", " | ", "\n|"] {
            for condition in ["g(x) -> a", "g(x)->a", "x->a", "x == a", "x==a", "g(x) -><- a"] {
                let text = format!("(VAR x) (RULES f(x) -> {right}{bar}{condition})");
                user.pipe(&text, "check -").exits(2).warns("conditions are not supported");
            }
        }
    }
    let names = "(VAR x) (RULES f(x) -> a|b  |(x, a) -> x  ||(x) -> |0|  |g|(x) -> ||(x))";
    user.pipe(names, "check -").exits(0);
}

#[test]
fn a_neighbouring_format_is_refused_by_its_name() {
    let user = User::new();
    let xtc = "<?xml version=\"1.0\"?>\n<problem><trs/></problem>";
    let cora = "f :: nat -> nat\nf(x) -> x";
    for (file, text, name) in [
        ("a.xml", xtc, "XTC"),
        ("a.trs", xtc, "XTC"),
        ("a.srs", "(RULES a -> b)", "string rewriting"),
        ("a.trs", "(RULES a b -> b, b -> )", "string rewriting"),
        ("a.mstrs", cora, "Cora"),
        ("a.LCSTRS", cora, "Cora"),
        ("a.trs", cora, "Cora"),
        ("a.koat", "(VAR x) (RULES f(x) -> f(x))", "KoAT"),
        ("a.maude", "mod A is endm", "Maude"),
        ("a.jff", "<structure><type>turing</type></structure>", "from-tm"),
    ] {
        let ran = user.write(file, text).run(&format!("check {file} --json")).exits(2).prints(name);
        assert_eq!(ran.json()["diagnostics"][0]["code"], "unsupported", "{file}");
    }
}

#[test]
fn the_truth_values_of_a_comparison_are_in_proofs_and_certificates() {
    let user = User::new();
    // The first has a `true` of its own.
    for system in ["rewriting/even.ari", "rewriting/less.trs"] {
        for term in ["0 == 0", "(\\x -> x) (0 /= s 0)", "(\\x -> x == 0) 0"] {
            for command in ["explain --json", "certify"] {
                let evidence = user.run(&format!("{command} {system} --term '{term}'")).exits(0);
                let verdict = user.pipe(&evidence.stdout, &format!("verify {system} - --json"));
                assert_eq!(verdict.exits(0).json()["results"], json!(["true"]), "{term}");
            }
        }
    }
}
