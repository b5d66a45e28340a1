//! Proofs and dead ends as a person reads them.

use std::collections::BTreeSet;

use crate::user::{User, items};

const REACH: &str = "explain programs/reach.cf 1110010001000";

/// The lines that show a step in full, as their indent and their call.
fn steps(text: &str) -> Vec<(usize, &str)> {
    let step = |line| {
        let (indent, rest) = str::split_once(line, '#').filter(|it| it.0.trim().is_empty())?;
        Some((indent.len(), rest.split_once(' ')?.1.rsplit_once(" → ")?.0))
    };
    text.lines().filter_map(step).collect()
}

#[test]
fn the_word_stands_once_and_its_suffixes_are_positions() {
    let user = User::new();
    let text = user.run(REACH).exits(0).stdout;
    assert!(text.starts_with("w = 1110010001000\n    0    5    10"), "{text}");
    assert!(text.contains("body w → w[4..]") && !text.contains("[true"), "{text}");
    user.run("explain dyck.cf 110")
        .exits(1)
        .prints("w = 110\n")
        .prints("close []")
        .prints("from s w\n");
    user.write("p.cf", "data l = w | up\nstart (up :: r) -> start r\nstart [w] -> true");
    user.run("explain p.cf up,up,w").exits(0).prints("w' = up up w\n").prints("start w'[2..]");
}

#[test]
fn every_step_is_shown_and_no_two_calls_alike() {
    let user = User::new();
    let number = format!("{}Z{}", "(S ".repeat(25), ")".repeat(25));
    for query in [
        REACH.to_owned(),
        format!("explain chain.cf {}", "0110".repeat(10)),
        "explain natural/cyk.cf 110100".to_owned(),
        "explain natural/brackets.cf luvr".to_owned(),
        format!("explain qbf.cf --term 'bind true (const false) {number}'"),
        format!("explain parity.cf --term 'start {:?}'", [true; 30]),
    ] {
        let text = user.run(&format!("{query} --depth all")).exits(0).stdout;
        let count = items(&user.run(&format!("{query} --json")).json()["steps"]).len();
        let calls: BTreeSet<_> = steps(&text).into_iter().map(|it| it.1).collect();
        assert_eq!((steps(&text).len(), calls.len()), (count, count), "{text}");
        assert!(!text.contains('…'), "{text}");
    }
}

#[test]
fn a_large_value_is_named_and_spelt_out_once() {
    let user = User::new();
    let text = user.run(&format!("explain chain.cf {} --depth all", "0110".repeat(10))).stdout;
    assert_eq!(text.matches("\n  f1 = expect ").count(), 1, "{text}");
    user.run("explain natural/cyk.cf 1100").prints("\n  grammar = [(S, ");
}

#[test]
fn a_loop_is_a_list_and_a_long_one_folds() {
    let user = User::new();
    user.write("p.cf", "start w -> case w of [] -> true | _ :: r -> start r")
        .write("word", "0".repeat(100));
    let text = user.run("explain p.cf --word-file word").exits(0).prints("… 95 more steps").stdout;
    assert_eq!(steps(&text).last(), Some(&(0, "start []")), "{text}");
    let all = user.run("explain p.cf --word-file word --depth all").stdout;
    assert!(steps(&all).len() == 202 && steps(&all).iter().all(|it| it.0 == 0), "{all}");
}

#[test]
fn hidden_symbols_and_the_prelude_fold() {
    let user = User::new();
    let text = user.run(&format!("{REACH} --hide seek,rows --hide succ")).exits(0).stdout;
    assert!(text.contains("seek ") && !text.contains("samev") && !text.contains("drop"), "{text}");
    user.run(&format!("{REACH} --hide sek")).exits(2).warns("`sek`");

    user.write("p.cf", "start w -> all set w\nset true -> true");
    let text = user.run("explain p.cf 111").exits(0).stdout;
    assert_eq!(steps(&text), [(0, "start w"), (0, "all set w"), (2, "set true")], "{text}");
}

#[test]
fn a_dead_end_in_a_case_is_one_of_its_rule() {
    let user = User::new();
    user.write("p.cf", "start w -> case w of\n  true :: r -> start r");
    user.run("explain p.cf 10").exits(1).prints(
        "start w[1..]  (no alternative of the case on line 1 matches w[1..])\n    from start w\n",
    );
}
