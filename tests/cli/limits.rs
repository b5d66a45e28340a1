//! Work past a limit is unknown, and input past a limit is refused by name.

use serde_json::json;

use crate::user::{User, assert_has};

/// One result at once, and then doubly exponential work.
fn with_endless_program() -> User {
    let user = User::new();
    let extra = "start cs -> false\nstart cs -> reached (count2 cs)\nreached r -> true\n";
    user.write("a.cf", user.read("bincount.cf") + extra);
    user
}

#[test]
fn a_limit_ends_a_run_with_what_was_confirmed() {
    let user = with_endless_program();
    for (limit, advice) in [("--timeout 1", "--timeout"), ("--max-memory 8M", "--max-memory")] {
        let ran = user.run(&format!("run a.cf 00000000 {limit} --json")).exits(3).warns(advice);
        assert_has(&ran.json(), json!({"results": ["false"], "accepted": null, "complete": false}));
    }
}

#[test]
fn every_command_and_engine_honours_both_limits() {
    let user = with_endless_program();
    for command in [
        "run a.cf 00000000 --closures graph",
        "accepts a.cf --min-length 8 --max-length 8",
        "equiv a.cf a.cf --min-length 8 --max-length 8",
        "explain a.cf 00000000",
        "facts a.cf 00000000",
    ] {
        for limit in ["--timeout 0.05", "--max-memory 2M"] {
            assert_eq!(
                user.run(&format!("{command} {limit} --json")).exits(3).json()["complete"],
                false
            );
        }
    }
    user.run("run a.cf 00000000 --engine reducer --timeout 0.05").exits(3);
    user.run("run nest.cf 000 --engine exhaustive --timeout 0").exits(3);
    user.run("from-tm machines/even.txt --time 2^2^n --check 9 --timeout 0.05").exits(3);
}

#[test]
#[cfg(target_os = "linux")]
fn with_no_flag_memory_is_capped_below_what_the_process_may_have() {
    let user = with_endless_program();
    let mut shell = std::process::Command::new("sh");
    let line = "ulimit -v 600000; exec \"$0\" run a.cf 00000000";
    shell.args(["-c", line, env!("CARGO_BIN_EXE_consfree")]).current_dir(user.path(""));
    crate::user::Ran::of(shell).exits(3).prints("false").warns("the memory limit of");
}

#[test]
#[cfg(unix)]
fn ctrl_c_prints_what_was_confirmed() {
    use std::io::{BufRead, BufReader};

    let user = User::new();
    let mut child = user.command("accepts dyck.cf --max-length 60").spawn().unwrap();
    let mut words = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(words.next().unwrap().unwrap(), "10");
    std::process::Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status()
        .unwrap();
    assert!(words.all(|word| word.unwrap().starts_with('1')));
    crate::user::Ran::new(String::new(), child.wait_with_output().unwrap())
        .exits(3)
        .warns("interrupted");
}

#[test]
fn input_past_a_limit_of_size_is_refused_by_name() {
    let user = User::new();
    let thirty =
        |rule: fn(usize, usize) -> String| (1..=30).map(|at| rule(at, at - 1)).collect::<String>();
    let doubled =
        "f0 x -> (x, x)\n".to_owned() + &thirty(|a, b| format!("f{a} x -> (f{b} x, f{b} x)\n"));
    let copied = "f0 x -> true\n".to_owned()
        + &thirty(|a, b| format!("f{a} x -> if f{b} (x, true) then f{b} (true, x) else true\n"));
    let nested = |open: &str| format!("{}a{}", open.repeat(60_000), ")".repeat(60_000));
    for (file, text, limit) in [
        ("a.cf", doubled, "limit of 200000"),
        ("a.cf", copied, "limit of 100000 copies"),
        ("a.cf", format!("f -> {}", nested("(")), "limit of 50000 levels"),
        ("a.ari", format!("(format TRS) (rule a {})", nested("(s ")), "limit of 50000 levels"),
        ("a.trs", format!("(RULES a -> {})", nested("s(")), "limit of 50000 levels"),
        ("a.cf", " ".repeat((64 << 20) + 1), "limit of 64 MiB"),
    ] {
        user.write(file, text).run(&format!("check {file}")).exits(2).warns(limit);
    }
}
