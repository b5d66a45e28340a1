//! The class and the degree, as `check` and suites report them.

use serde_json::{Value, json};

use crate::user::{User, assert_has, items};

fn check(user: &User, arguments: &str) -> Value {
    user.run(&format!("check {arguments} --json")).exits(0).json()
}

#[test]
fn each_fixture_has_its_class() {
    let user = User::new();
    for (class, programs) in [
        ("REG", &["parity.cf", "programs/fold.cf"][..]),
        ("L", &["palindrome.cf", "programs/prime.cf", "programs/ww.cf", "natural/abc.cf"]),
        ("NL", &["programs/reach.cf", "programs/edit.cf", "reachability.cf"]),
        ("P", &["dyck.cf", "programs/cyk.cf", "regex.cf", "circuit.cf --entry value"]),
        ("PSPACE", &["chain.cf", "nest.cf", "qbf.cf --entry valid", "sat.cf --entry sat"]),
        ("EXPTIME", &["machine-exponential.cf"]),
        ("EXPSPACE", &["nest2.cf"]),
        ("EXP^2TIME", &["programs/combinators.cf"]),
    ] {
        for program in programs {
            assert_eq!(check(&user, program)["class"], class, "{program}");
        }
    }
}

#[test]
fn the_reason_points_at_one_place() {
    let user = User::new();
    for (program, lines, words) in [
        ("dyck.cf", json!([6]), "not NL: s makes a second recursive call"),
        ("chain.cf", json!([5]), "not P: K : list => bool"),
        ("programs/edit.cf", json!([9, 10]), "not L: the rules of ed"),
        ("programs/ww.cf", json!([3]), "not REG: half takes a second suffix"),
    ] {
        let answer = check(&user, program);
        let reason = items(&answer["reasons"]).iter().find(|it| it["measure"] == "class").unwrap();
        assert!(reason["cause"].as_str().unwrap().starts_with(words), "{reason}");
        assert_eq!(reason["lines"], lines, "{reason}");
    }
    user.run("check dyck.cf --entry strat").exits(1).warns("no symbol `strat`");
}

#[test]
fn a_compiled_machine_is_never_classed_below_its_bound() {
    let user = User::new();
    for (bound, class) in [
        ("(n+1)^2", "P"),
        ("2^(n+1)", "EXPTIME"),
        ("2^2^(n+1)", "EXP^2TIME"),
        ("2^2^2^(n+1)", "EXP^3TIME"),
    ] {
        for counter in ["deterministic", "nondeterministic"] {
            let line = format!("from-tm machines/even.txt --time {bound} --counter {counter}");
            user.write("p.cf", user.run(&line).exits(0).stdout);
            assert_has(&check(&user, "p.cf"), json!({"class": class, "diagnostics": []}));
        }
    }
}

#[test]
fn calls_grow_as_the_degree_says() {
    let user = User::new();
    user.write("three.cf", "start w -> f w (suffix w) (suffix w) (suffix w)\nf w a b c -> case (a, b) of (_ :: r, _) -> f w r b c");
    user.write("helper.cf", "start w -> f (suffix w)\nf v -> case suffix v of _ :: _ -> null v");
    for (program, degree, is_reached) in [
        ("parity.cf", 1, true),
        ("programs/fold.cf", 1, true),
        ("dyck.cf", 1, true),
        ("polycount.cf", 2, true),
        ("programs/twoway.cf", 2, true),
        ("helper.cf", 2, true),
        ("three.cf", 3, true),
        ("natural/cyk.cf", 3, true),
        ("programs/prime.cf", 3, false),
        ("programs/ww.cf", 2, false),
    ] {
        assert_eq!(check(&user, program)["degree"], degree, "{program}");
        let [small, large] = [11, 23].map(|length| {
            let word = if program.contains("twoway") { "1" } else { "10" }.repeat(length);
            let line = format!("facts {program} {} --closures graph", &word[..length]);
            items(&user.run(&line).exits(0).json()["calls"]).len() as f64
        });
        let growth = (large / small).log(23.0 / 11.0);
        assert!(growth < f64::from(degree) + 0.25, "{program}: {growth}");
        assert_eq!(growth > f64::from(degree) - 0.75, is_reached, "{program}: {growth}");
    }
    assert_eq!(check(&user, "chain.cf")["degree"], json!(null));
}

#[test]
fn a_suite_asserts_the_new_fields_and_an_old_one_ignores_the_new_warnings() {
    let user = User::new();
    user.write("p.cf", "start w -> null w\nf w -> w == tail w\nloop x -> loop x");
    let suite = |text: &str| {
        user.write("p.suite.toml", format!("program = \"p.cf\"\n{text}")).run("suite p.suite.toml")
    };
    suite("[check]\nclass = \"REG\"\ndegree = 0\nwarnings = []").exits(0);
    suite("entry = \"f\"\n[check]\nclass = \"L\"\nwarnings = [\"no-result\", \"unused-symbol\"]")
        .exits(0);
    suite("[check]\nclass = \"L\"").exits(1).prints("expected \"L\", found \"REG\"");
    suite("[check]\ndegree = \"none\"").exits(1);
}

#[test]
fn the_new_warnings_spare_libraries() {
    let user = User::new();
    let faults = |text: &str| user.write("p.cf", text).run("check p.cf --json").exits(0).faults();
    assert_eq!(faults("start w -> true\nf x -> x"), ["unused-symbol 2:1"]);
    assert_eq!(
        faults("f x -> if x then f x else g x\ng x -> const x (f x)"),
        ["no-result 1:1", "no-result 2:1"]
    );
    assert!(faults("f x -> if x then f x else x\ng x -> \\y -> f (g y y)").is_empty());
    assert!(faults("import \"natural/parsers.cf\"\nstart w -> eps w null").is_empty());
    assert!(user.run("check rewriting/fold.ari --json").faults().is_empty());
}
