//! Large input gives the right answer, with no stack overflow. `just bench` measures its speed.

use serde_json::json;

use crate::user::User;

#[test]
fn long_words() {
    let user = User::new();
    for (program, word, results) in [
        ("parity.cf", "0111".repeat(250_000), json!(["true"])),
        ("dyck.cf", "10".repeat(800), json!(["false", "true"])),
        ("chain.cf", "0110".repeat(50_000), json!(["true"])),
        ("nest2.cf", "01".repeat(512), json!(["true"])),
    ] {
        assert_eq!(
            user.write("word", word).results(&format!("{program} --word-file word")),
            results
        );
    }
}

#[test]
fn a_chain_of_tail_calls_passes_on_its_results_in_linear_space() {
    let user = User::new();
    user.write(
        "a.cf",
        "start cs -> last (guess cs)\nlast [x] -> x\n\
                        guess xs -> xs\nguess (x :: xs) -> guess xs",
    );
    user.write("word", "01".repeat(50_000));
    assert_eq!(user.results("a.cf --word-file word --max-memory 64M"), json!(["true"]));
}

#[test]
fn deep_data() {
    let user = User::new();
    let number = format!("{}S Z{}", "S (".repeat(9_999), ")".repeat(9_999));
    user.write("a.cf", format!("data n = Z | S n\nbig -> {number}\nsame ({number}) -> big"));
    for engine in ["demand", "reducer"] {
        assert_eq!(
            user.results(&format!("a.cf --term 'same big' --engine {engine}")),
            json!([number])
        );
    }
}

#[test]
fn long_literals_and_chains() {
    let user = User::new();
    for list in
        [format!("[{}true]", "false, ".repeat(999_999)), "false :: ".repeat(99_999) + "true :: []"]
    {
        assert_eq!(
            user.write("term", format!("start ({list})")).results("parity.cf --term-file term"),
            json!(["false"])
        );
    }
}

#[test]
fn many_rules() {
    let user = User::new();
    let each = |rule: fn(usize) -> String| (0..50_000).map(rule).collect::<String>();
    user.write("a.cf", each(|at| format!("f{at} x -> f{} x\n", at + 1)) + "f50000 x -> x");
    assert_eq!(user.results("a.cf --term 'f0 true'"), json!(["true"]));
    let constructors = each(|at| format!(" | C{}", at + 1));
    user.write(
        "a.cf",
        format!("data t = C0{constructors}\nf C50000 -> true\n")
            + &each(|at| format!("f C{at} -> f C{}\n", at + 1)),
    );
    assert_eq!(user.results("a.cf --term 'f C0'"), json!(["true"]));
    user.run("check a.cf").exits(0).prints("in L");
}

#[test]
fn a_deep_proof_prints_and_checks_and_its_facts_stay_linear() {
    let user = User::new();
    user.write("word", "0".repeat(100_000));
    assert!(
        user.run("explain parity.cf --word-file word --depth all").exits(0).stdout.lines().count()
            > 100_000
    );
    user.write("proof.json", user.run("explain parity.cf --word-file word --json").exits(0).stdout);
    user.run("verify parity.cf proof.json").exits(0).prints("in 100002 steps");
    assert!(user.run("facts parity.cf --word-file word").exits(0).stdout.len() < 400 * 100_000);
}
