//! Each workload beside SWI-Prolog, and beside Soufflé where it is installed.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::process::{Measured, measure};
use crate::workload::{
    FIXTURES, Scratch, Workload, brackets, palindrome, random_bits, shifted_words,
};

const SURVEY_LENGTH: &str = "20";

pub fn table(scratch: &Scratch) {
    let has_souffle = Command::new("souffle").arg("--version").output().is_ok();
    let (title, rule) =
        if has_souffle { (" Soufflé | times faster |", "--:|--:|") } else { ("", "") };
    println!("| workload | consfree | SWI-Prolog | times faster | share of memory |{title}");
    println!("|---|--:|--:|--:|--:|{rule}");
    let mut ratios = Vec::new();
    let mut row = |name: &str, ours: Measured, prolog: Measured, souffle: Option<Measured>| {
        let (ratio, share) =
            (prolog.seconds / ours.seconds, 100.0 * ours.mebibytes / prolog.mebibytes);
        let souffle = match souffle {
            Some(it) => format!(" {it} | {:.1} |", it.seconds / ours.seconds),
            None => if has_souffle { " | |" } else { "" }.to_owned(),
        };
        println!("| `{name}` | {ours} | {prolog} | {ratio:.0} | {share:.0}% |{souffle}");
        ratios.push(ratio);
    };

    for workload in [
        Workload::word("parity", random_bits(1_000_000)),
        Workload::word("dyck", "10".repeat(800)),
        Workload::word("machine-quadratic", palindrome(100)),
        Workload::word("machine-exponential", "01111111".to_owned()),
        Workload::word("bincount", random_bits(14)).entry("count1"),
        Workload::word("nondetcount", random_bits(11)).entry("count1"),
        Workload::word("chain", palindrome(200_000)),
        Workload::word("programs/prime", random_bits(5003)),
        Workload::word("programs/twoway", palindrome(1000)),
        Workload::word("programs/cyk", brackets(180)),
        Workload::word("programs/edit", shifted_words(500, 20, 50)),
    ] {
        let name = workload.program.trim_start_matches("programs/");
        let ours = measure(&mut workload.command(scratch), 5);
        let prolog = prolog(name, &scratch.path("query"));
        let answer: Value = serde_json::from_str(&ours.output).unwrap();
        let bare = |list: &str| list.trim().replace(['"', '\''], "").to_lowercase();
        assert_eq!(bare(&answer["results"].to_string()), bare(&prolog.output), "on {name}");
        let count = u8::from(answer["accepted"] == true).to_string();
        let souffle =
            has_souffle.then(|| souffle(name, &workload.query, &count, scratch)).flatten();
        row(name, ours, prolog, souffle);
    }
    let mut survey = Workload::consfree();
    let ours =
        measure(survey.args(["accepts", "dyck.cf", "--count", "--max-length", SURVEY_LENGTH]), 5);
    let prolog = prolog("dyck-accepts", SURVEY_LENGTH);
    assert_eq!(ours.output, prolog.output);
    let souffle =
        has_souffle.then(|| souffle("dyck-accepts", "", ours.output.trim(), scratch)).flatten();
    row("dyck-accepts", ours, prolog, souffle);

    let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
    println!("\nGeometric mean: {mean:.0} times faster than SWI-Prolog.");
}

fn prolog(name: &str, argument: &str) -> Measured {
    measure(Command::new("swipl").args(["-O", &format!("{FIXTURES}/bench/{name}.pl"), argument]), 1)
}

/// Compiled first, which is not timed. `count` is how many words it must accept.
fn souffle(name: &str, word: &str, count: &str, scratch: &Scratch) -> Option<Measured> {
    let program =
        Some(format!("{FIXTURES}/bench/{name}.dl")).filter(|it| Path::new(it).exists())?;
    let cell = |(bit, rest): (char, usize)| format!("{}\t{bit}\t{rest}\n", rest + 1);
    scratch.write("cell.facts", &word.chars().rev().zip(0..).map(cell).collect::<String>());
    scratch.write("word.facts", &format!("{}\n", word.len()));
    let compiled = scratch.path(name);
    measure(Command::new("souffle").args(["-o", &compiled, &program]), 1);
    let measured = measure(Command::new(compiled).current_dir(&scratch.0), 3);
    assert_eq!(measured.output.split_whitespace().last(), Some(count), "Soufflé on {name}");
    Some(measured)
}
