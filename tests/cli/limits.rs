//! Work past a limit is unknown, and input past a limit is refused by name.

use std::collections::BTreeSet;

use serde_json::json;

use crate::automata::from_the_end;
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

/// The commands that take the limits, as their own help tells.
fn commands_with_limits(user: &User) -> BTreeSet<String> {
    let has_limits =
        |name: &String| user.run(&format!("help {name}")).stdout.contains("--timeout <");
    user.commands().into_iter().filter(has_limits).collect()
}

/// Runs a command under each limit in turn. It must name that limit, and not the other.
fn assert_stops(user: &User, command: &str, seconds: &str, memory: &str) {
    for (flag, amount, named, other) in [
        ("--timeout", seconds, "the time limit", "memory limit"),
        ("--max-memory", memory, "the memory limit of", "time limit"),
    ] {
        let line = format!("{command} {flag} {amount}");
        let ran = match command.split(' ').next().unwrap() {
            // A case whose answer is unknown has not passed.
            "suite" => user.run(&line).exits(1).prints("unknown: ").prints(named),
            "grade" => user.run(&line).exits(3).prints("1 unknown").prints(named).prints(flag),
            "from-tm" => user.run(&line).exits(3).warns(named).warns(flag),
            _ => {
                let ran = user.run(&format!("{line} --json")).exits(3).warns(named);
                assert_eq!(ran.json()["complete"], false, "{line}");
                // A table that is refused beforehand calls for another engine, not for more memory.
                if ran.stderr.contains("table would have") { ran } else { ran.warns(flag) }
            }
        };
        assert!(!(ran.stdout + &ran.stderr).contains(other), "`{line}` names the {other}");
    }
}

#[test]
fn every_command_and_engine_honours_both_limits() {
    let user = with_endless_program();
    let mut tried = BTreeSet::new();
    let mut stops = |command: &str, seconds, memory| {
        assert_stops(&user, command, seconds, memory);
        tried.insert(command.split(' ').next().unwrap().to_owned());
    };
    // Algorithm 1 refuses all that is endless. It gets a small task, and so no time at all.
    for (engine, file, bits, seconds, memory) in [
        ("--closures auto", "a.cf", 8, "0.05", "2M"),
        ("--closures name", "a.cf", 8, "0.05", "2M"),
        ("--closures graph", "a.cf", 8, "0.05", "2M"),
        ("--no-optimise", "a.cf", 8, "0.05", "2M"),
        ("--engine reducer --max-steps 1000000000000", "a.cf", 8, "0.05", "16K"),
        ("--engine exhaustive", "nest.cf", 3, "0", "2M"),
    ] {
        let (word, lengths) =
            ("0".repeat(bits), format!("--min-length {bits} --max-length {bits}"));
        user.write("a.suite.toml", format!("program = '{file}'\naccept = ['{word}']\n"));
        let mut commands = vec![
            format!("run {file} {word}"),
            format!("accepts {file} {lengths}"),
            format!("equiv {file} {file} {lengths}"),
            format!("subset {file} {file} {lengths}"),
            "suite a.suite.toml".to_owned(),
        ];
        if !engine.contains("reducer") {
            commands.push(format!("facts {file} {word}"));
        }
        if engine.starts_with("--closures") {
            commands.push(format!("explain {file} {word}"));
            commands.push(format!("certify {file} {word}"));
            commands.push("from-tm machines/even.txt --time 2^2^n --check 9".to_owned());
        }
        commands.iter().for_each(|it| stops(&format!("{it} {engine}"), seconds, memory));
    }
    stops("verify nest2.cf proofs/nest2.json", "0", "1K");
    stops("verify nest2.cf proofs/nest2.certificate.json", "0", "1K");
    user.write("far.cf", from_the_end(42));
    stops("automaton far.cf", "0.05", "2M");
    stops("equiv far.cf far.cf", "0", "1K");
    stops("subset far.cf far.cf", "0", "1K");
    user.write(
        "never.cf",
        user.read("a.cf").replace("start", "work") + "start cs -> work cs && false",
    );
    stops("grade re:∅ --alphabet 0,1 never.cf", "0.05", "2M");
    stops("describe far.cf", "0.05", "2M");
    for (limit, named) in [("--timeout 0", "time limit"), ("--max-memory 1K", "memory limit")] {
        assert_eq!(user.run(&format!("lower dyck.cf 10 {limit}")).exits(3).warns(named).stdout, "");
        tried.insert("lower".to_owned());
    }
    user.write(
        "big.cf",
        (0..100_000).map(|n| format!("f{n} x -> f{} x\n", n / 2)).collect::<String>(),
    );
    for (limit, named) in [("--timeout 0", "time limit"), ("--max-memory 1K", "memory limit")] {
        assert_eq!(user.run(&format!("convert big.cf {limit}")).exits(3).warns(named).stdout, "");
        let ran = user.run(&format!("check big.cf {limit} --json")).exits(3).warns(named);
        assert_has(&ran.json(), json!({"file": "big.cf", "cons_free": null}));
        tried.extend(["check", "convert"].map(String::from));
    }
    assert_eq!(tried, commands_with_limits(&user));
}

#[test]
#[cfg(target_os = "linux")]
fn with_no_flag_memory_is_capped_below_what_the_process_may_have() {
    let user = with_endless_program();
    let line = "ulimit -v 600000; exec \"$0\" run a.cf 00000000";
    user.shell(line).exits(3).prints("false").warns("the memory limit of 165.0 MiB");
    let survey = "accepts a.cf --min-length 8 --max-length 8 --method enumerate --jobs 16";
    user.shell(&format!("ulimit -v 450000; exec \"$0\" {survey}")).exits(3).warns("memory limit");
}

/// Sends `signals` to `command` once it has printed a byte, and gives it time to see them.
#[cfg(unix)]
pub fn signalled(mut command: std::process::Command, signals: &str) -> crate::user::Ran {
    use std::io::Read;

    // A script's background job ignores Ctrl-C, and its children would inherit that and never end.
    // They do not inherit a handler, so this sets one that does what Ctrl-C does by default.
    let always = std::sync::Arc::new(true.into());
    signal_hook::flag::register_conditional_default(signal_hook::consts::SIGINT, always).unwrap();
    let mut child = command.spawn().unwrap();
    let mut first = [0];
    child.stdout.as_mut().unwrap().read_exact(&mut first).unwrap();
    let script =
        format!("for signal in {signals}; do kill -$signal {}; done; sleep 0.2", child.id());
    std::process::Command::new("sh").args(["-c", &script]).status().unwrap();
    let mut output = child.wait_with_output().unwrap();
    output.stdout.insert(0, first[0]);
    crate::user::Ran::after(&command, output)
}

#[test]
#[cfg(unix)]
fn a_signal_ends_the_work_with_what_was_confirmed() {
    let user = User::new();
    for signals in ["INT", "TERM", "TERM TERM"] {
        let ran = signalled(user.command("accepts dyck.cf --max-length 60 --json"), signals);
        let answer = ran.exits(3).warns("interrupted").json();
        assert_eq!((&answer["accepted"][0], &answer["complete"]), (&json!("10"), &json!(false)));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_signal_that_the_parent_ignores_stays_ignored() {
    use std::process::{Command, Stdio};

    let user = User::new();
    for (ignored, code) in [("INT TERM", 0), ("INT", 3)] {
        // Its words do not fit a pipe, so it is still at work when the signals come.
        let script = format!("trap '' {ignored}; exec \"$0\" accepts parity.cf --max-length 20");
        let mut command = Command::new("sh");
        command.args(["-c", &script, env!("CARGO_BIN_EXE_consfree")]).current_dir(user.path(""));
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        signalled(command, "INT TERM").exits(code);
    }
}

#[test]
#[cfg(unix)]
fn a_check_that_is_stopped_keeps_the_verdicts_before_the_slow_file() {
    let user = User::new();
    for jobs in [1, 2] {
        // Its standard input stays open, so that file never ends.
        let mut command = user.command(&format!("check dyck.cf - parity.cf --jobs {jobs}"));
        let (reader, _writer) = std::io::pipe().unwrap();
        command.stdin(reader);
        let ran = signalled(command, "INT").exits(3).warns("interrupted");
        assert_eq!(ran.stdout, "dyck.cf: cons-free, context-free, in P\n");
    }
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

#[test]
fn what_translation_would_copy_too_often_is_refused_before_it_is_copied() {
    let each = |count, text: fn(usize) -> String| (1..count).map(text).collect::<String>();
    let chained =
        format!("let c0 = []\n{}", each(10_000, |n| format!("let c{n} = true :: c{}\n", n - 1)));
    let bindings = each(4900, |n| format!("; x{n} = null w"));
    let bound =
        format!("start w -> x0{} where x0 = true{bindings}", each(4900, |n| format!(" && x{n}")));
    for text in [chained, bound] {
        let ran = User::new().write("a.cf", text).run("run a.cf 1 --max-memory 100M");
        ran.exits(2).warns("limit of 10000000 added terms");
    }
}

#[test]
fn the_reducer_names_the_limit_that_stopped_it() {
    let user = User::new();
    let run = |flags| user.run(&format!("run palindrome.cf 0110110 --engine reducer {flags}"));
    run("--max-steps 50").exits(3).warns("limit on steps").warns("`--max-steps`");
    run("--max-depth 3").exits(3).warns("limit on depth").warns("`--max-depth`");
    run("--max-steps 5000").exits(0).prints("accepted");
    user.run("run dyck.cf 1010 --engine reducer").exits(3).warns("`--max-steps`");
}

#[test]
fn an_endless_branch_starves_no_other() {
    let user = User::new();
    let rest = "wrap F x -> F x\nother F x -> F x\nsame x -> x\nlast [x] -> true\n\
                guess xs -> xs\nguess (x :: xs) -> guess xs\n\
                deep [] -> true\ndeep (x :: xs) -> if deep xs then x else false\n";
    let (line, tree) = ("spin F -> spin (wrap F)\n", "spin F -> spin (other F)\n");
    for (finite, bits) in
        [("last (guess cs)", 40), ("last (guess (guess cs))", 300), ("deep cs", 30_000)]
    {
        let finite = format!("start cs -> {finite}\n");
        let endless = "start cs -> spin same\n";
        for rules in [[&finite, endless, line, ""], [endless, &finite, line, tree]] {
            user.write("a.cf", rules.concat() + rest).write("word", "1".repeat(bits));
            let ran = user.run("run a.cf --word-file word --closures name --max-memory 64M --json");
            assert_eq!(ran.exits(3).json()["results"], json!(["true"]), "{rules:?}");
        }
    }
}

#[test]
fn a_page_does_without_its_automaton_after_a_timeout_or_a_signal() {
    let user = User::new();
    let cases: String = (0..4900).map(|n| format!("case w{n} of _ :: w{} -> ", n + 1)).collect();
    user.write("a.cf", format!("start w0 -> {cases}true"));
    let ran = user.run("accepts a.cf --max-length 1 --html page.html --timeout 3");
    assert!(
        matches!(ran.code, Some(0 | 3))
            && !user.read("page.html").contains("The minimal automaton")
    );
    #[cfg(unix)]
    signalled(user.command("accepts a.cf --max-length 1 --count --html page.html"), "INT").exits(3);
}
