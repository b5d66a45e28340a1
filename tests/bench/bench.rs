//! `just bench [TABLE]...`: whole processes, side by side in one run. `specs/figures.md` has the method.

#![allow(clippy::disallowed_methods, reason = "only the library must run in a browser")]

mod automata;
mod evidence;
mod grading;
mod languages;
mod notations;
mod peers;
mod playground;
mod process;
mod python;
mod words;
mod workload;

use std::process::Command;

use crate::process::{Measured, measure};
use crate::workload::{Scratch, Workload, palindrome, random_bits};

fn main() {
    process::act_as_go_between();
    let scratch = Scratch::new();
    let chosen: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let tables = [
        ("words", words::table as fn(&Scratch)),
        ("automata", automata::table),
        ("notations", notations::table),
        ("languages", languages::table),
        ("evidence", evidence::table),
        ("grading", grading::table),
        ("playground", playground::table),
        ("peers", peers::table),
        ("scaling", scaling),
        ("closures", closures),
        ("forms", forms),
        ("others", others),
    ];
    let names = tables.map(|(name, _)| name);
    assert!(chosen.iter().all(|it| names.contains(&it.as_str())), "the tables are {names:?}");
    for (name, table) in tables {
        if chosen.is_empty() || chosen.iter().any(|it| it == name) {
            table(&scratch);
            println!();
        }
    }
}

fn scaling(scratch: &Scratch) {
    println!(
        "| program | bits | time, memory | a tenth of the bits | growth of time | of memory |"
    );
    println!("|---|--:|--:|--:|--:|--:|");
    for (program, tenth, bits) in [
        ("parity", 1_000_000, 10_000_000),
        ("chain", 200_000, 2_000_000),
        ("nest2", 10_000, 100_000),
        // The prime that is nearest to a tenth.
        ("programs/prime", 1009, 10_007),
        ("programs/twoway", 300, 3000),
    ] {
        let [small, large] = [tenth, bits].map(|bits| {
            let word = palindrome(bits) + &"0".repeat(bits % 2);
            measure(&mut Workload::word(program, word).command(scratch), 3)
        });
        let (time, memory) = (large.seconds / small.seconds, large.mebibytes / small.mebibytes);
        println!("| `{program}` | {bits} | {large} | {small} | {time:.1} | {memory:.1} |");
    }
}

/// Each fixture that passes functions, on an input that takes long enough to measure.
fn closures(scratch: &Scratch) {
    let number = |n: usize| format!("{}Z{}", "(S ".repeat(n), ")".repeat(n));
    let clauses: Vec<_> =
        (0..14).map(|n| format!("[Pos {}, Neg {}]", number(n), number(n + 1))).collect();
    let formula = format!(
        "{}(Or (Var {1}) (Not (Var {1}))){2}",
        "(All ".repeat(16),
        number(15),
        ")".repeat(16)
    );
    let twice = format!("{}not{} true", "twice (".repeat(200), ")".repeat(200));
    println!("| program | query | `name` | `graph` | `auto` | `auto` over the better |");
    println!("|---|---|--:|--:|--:|--:|");
    for (query, workload) in [
        ("200000 bits", Workload::word("chain", palindrome(200_000))),
        ("300 bits", Workload::word("nest", random_bits(300))),
        ("1000 bits", Workload::word("nest", random_bits(1000))),
        ("100000 bits", Workload::word("nest2", random_bits(100_000))),
        ("`10`, 100 times", Workload::word("programs/ambiguous", "10".repeat(100))),
        ("`10`, 50000 times", Workload::word("programs/combinators", "10".repeat(50_000))),
        ("`count1`, 14 bits", Workload::word("bincount", random_bits(14)).entry("count1")),
        ("`count2`, 2 bits", Workload::word("bincount", random_bits(2)).entry("count2")),
        ("`count1`, 11 bits", Workload::word("nondetcount", random_bits(11)).entry("count1")),
        ("`count2`, 3 bits", Workload::word("nondetcount", random_bits(3)).entry("count2")),
        ("8 bits", Workload::word("machine-exponential", "01111111".to_owned())),
        (
            "15 variables",
            Workload::term("sat", format!("sat {} [{}]", number(14), clauses.join(", "))),
        ),
        ("16 quantifiers", Workload::term("qbf", format!("valid {formula}"))),
        ("`twice` 200 deep", Workload::term("choice", twice)),
    ] {
        let [name, graph, auto] = ["name", "graph", "auto"].map(|mode| {
            measure(workload.command(scratch).args(["--closures", mode, "--timeout", "5"]), 3)
        });
        let finished = || [&name, &graph].into_iter().filter(|it| it.has_finished);
        assert!(
            auto.has_finished && finished().all(|it| it.output == auto.output),
            "{}",
            workload.program
        );
        let ratio = auto.seconds / finished().map(|it| it.seconds).fold(f64::INFINITY, f64::min);
        let ratio = if ratio > 0.0 { format!("{ratio:.1} ") } else { String::new() };
        let [name, graph, auto] = [&name, &graph, &auto].map(Measured::time);
        println!("| `{}` | {query} | {name} | {graph} | {auto} | {ratio}|", workload.program);
    }
}

/// Programs in the short forms, beside twins that were written in the core by hand.
fn forms(scratch: &Scratch) {
    let sum = format!("{0}{0}0{1}", "1".repeat(99_999) + "0", "1".repeat(99_999));
    let nested = |open: &str, close: &str| open.repeat(20_000) + &close.repeat(20_000);
    println!("| short forms | | core | | times faster |\n|---|--:|---|--:|--:|");
    for pair in [
        [Workload::word("natural/add", sum.clone()), Workload::word("programs/add", sum)],
        [
            Workload::word("natural/cyk", format!("1{}0", "10".repeat(90))),
            Workload::word("programs/cyk", format!("00{}01", "0001".repeat(90))),
        ],
        [
            Workload::word("natural/brackets", nested("l", "r")),
            Workload::word("programs/combinators", nested("1", "0")),
        ],
    ] {
        let [short, core] = pair.each_ref().map(|it| measure(&mut it.command(scratch), 5));
        assert!([&short, &core].iter().all(|it| it.output.contains(r#""accepted":true"#)));
        let (names, ratio) = (pair.map(|it| it.program), core.seconds / short.seconds);
        println!("| `{}` | {short} | `{}` | {core} | {ratio:.1} |", names[0], names[1]);
    }
}

fn others(scratch: &Scratch) {
    let mut machine = Workload::consfree();
    machine.args(["from-tm", "machines/balanced.yaml", "--time", "(n+2)^2"]);
    let machine = scratch.write("machine.cf", &measure(&mut machine, 1).output);
    let rules = (0..80_000).map(|n| format!("(fun f{n} 1)\n(rule (f{n} (s x)) (f{} x))\n", n / 2));
    let system = scratch.write(
        "large.ari",
        &rules.fold("(format TRS)\n(fun s 1)\n".to_owned(), |all, it| all + &it),
    );
    let command = |words: &[&str]| -> Command {
        let mut command = Workload::consfree();
        command.args(words);
        command
    };
    println!("| work | time, memory |\n|---|--:|");
    for (work, mut command, runs) in [
        ("`run dyck.cf 110100`", command(&["run", "dyck.cf", "110100"]), 21),
        (
            "`accepts dyck.cf --max-length 24 --count`",
            command(&["accepts", "dyck.cf", "--max-length", "24", "--count"]),
            1,
        ),
        (
            "`balanced.yaml`, compiled for `(n+2)^2`, on 30 bits",
            command(&["run", &machine, &("1".repeat(15) + &"0".repeat(15))]),
            3,
        ),
        (
            "`from-tm palindrome.txt --time '(n+2)^2' --check 32`",
            command(&["from-tm", "machines/palindrome.txt", "--time", "(n+2)^2", "--check", "32"]),
            1,
        ),
        ("`check` on an ARI file of 4 MB", command(&["check", &system]), 3),
        (
            "`check` on 3000 small ARI files",
            command(&[&["check"][..], &["rewriting/fold.ari"; 3000]].concat()),
            3,
        ),
    ] {
        println!("| {work} | {} |", measure(&mut command, runs));
    }
}
