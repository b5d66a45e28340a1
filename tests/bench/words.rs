//! All words at once: counts that formulas give, and one of them beside ProbLog and OxiDD.

use std::process::Command;

use num_bigint::BigUint;

use crate::process::{Measured, measure};
use crate::workload::{FIXTURES, Scratch, Workload};

/// The length that `dyck-count.pl` asks about.
const PEER_LENGTH: u32 = 64;
const TIMEOUT: &str = "60";

pub fn table(_: &Scratch) {
    counts();
    println!();
    peers();
}

fn counts() {
    println!("| program | bits | accepted | time, memory |\n|---|--:|---|--:|");
    for (program, lengths, formula, expected) in [
        ("dyck", 96..=96, "Catalan(48)", catalan(48)),
        ("dyck", 1..=64, "Catalan(1) + ... + Catalan(32)", (1..=32).map(catalan).sum()),
        ("parity", 10_000..=10_000, "2^9999", two_to(9999)),
        ("palindrome", 256..=256, "2^128", two_to(128)),
        ("chain", 256..=256, "2^128", two_to(128)),
        ("programs/ww", 256..=256, "2^128", two_to(128)),
        ("nest", 64..=64, "2^64", two_to(64)),
        ("machine-quadratic", 32..=32, "2^16", two_to(16)),
        ("programs/twoway", 128..=128, "2^64", two_to(64)),
        ("programs/add", 192..=192, "2^63 (2^64 + 1)", two_to(63) * (two_to(64) + 1u8)),
        ("programs/prime", 199..=199, "2^199", two_to(199)),
        ("programs/combinators", 64..=64, "Catalan(32)", catalan(32)),
        ("programs/cyk", 40..=40, "2^10 Catalan(10)", two_to(10) * catalan(10)),
        ("programs/reach", 31..=31, "the graphs on 5 vertices with a path", with_path(5).into()),
    ] {
        let (least, most) = lengths.into_inner();
        let bits = if least == most { most.to_string() } else { format!("{least} to {most}") };
        let measured = count(program, least, most, &expected, 3);
        println!("| `{program}` | {bits} | {formula} | {measured} |");
    }
}

fn count(program: &str, least: u32, most: u32, expected: &BigUint, runs: usize) -> Measured {
    let mut command = Workload::consfree();
    command.args(["accepts", &format!("{program}.cf"), "--count", "--timeout", TIMEOUT]);
    command.args(["--min-length", &least.to_string(), "--max-length", &most.to_string()]);
    let measured = measure(&mut command, runs);
    if measured.has_finished {
        assert_eq!(measured.output.trim(), expected.to_string(), "on {program}");
    }
    measured
}

fn peers() {
    let expected = catalan(PEER_LENGTH / 2);
    let ours = count("dyck", PEER_LENGTH, PEER_LENGTH, &expected, 5);
    let peers = [("ProbLog", problog(&expected)), ("the recurrence on OxiDD", oxidd(&expected))];
    println!("| `dyck` on {PEER_LENGTH} bits | time, memory | time over consfree's |");
    println!("|---|--:|--:|\n| consfree | {ours} | |");
    for (name, peer) in peers {
        match peer {
            Ok(peer) => println!("| {name} | {peer} | {:.2} |", peer.seconds / ours.seconds),
            Err(reason) => println!("| {name} | skipped: {reason} | |"),
        }
    }
}

/// It gives the share of the words that are accepted, to a few digits.
fn problog(expected: &BigUint) -> Result<Measured, &'static str> {
    let by_sdd = |file: &str| {
        let mut command = Command::new("problog");
        command.args(["--knowledge", "sdd", file]);
        command
    };
    let scratch = Scratch::new();
    let trial = by_sdd(&scratch.write("trial.pl", "0.5::a. 0.5::b. c :- a, b. query(c).")).output();
    if !trial.is_ok_and(|it| it.status.success()) {
        return Err("it needs `problog` and `pysdd`, from PyPI");
    }
    let measured = measure(&mut by_sdd(&format!("{FIXTURES}/bench/dyck-count.pl")), 1);
    let share: f64 = measured.output.split_whitespace().last().unwrap().parse().unwrap();
    let ratio =
        share * f64::from(PEER_LENGTH).exp2() / expected.to_string().parse::<f64>().unwrap();
    assert!((ratio - 1.0).abs() < 1e-4, "ProbLog gives {share}");
    Ok(measured)
}

/// Built first, which is not timed.
fn oxidd(expected: &BigUint) -> Result<Measured, &'static str> {
    let manifest = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/bench/oxidd/Cargo.toml");
    let target = concat!(env!("CARGO_TARGET_TMPDIR"), "/oxidd");
    let mut build = Command::new(env!("CARGO"));
    build.args(["build", "--quiet", "--release", "--locked"]);
    build.args(["--manifest-path", manifest, "--target-dir", target]);
    if !build.status().is_ok_and(|it| it.success()) {
        return Err("`tests/bench/oxidd` could not be built");
    }
    let mut command = Command::new(format!("{target}/release/dyck-oxidd"));
    let measured = measure(command.arg(PEER_LENGTH.to_string()), 5);
    assert_eq!(measured.output.trim(), expected.to_string(), "on OxiDD");
    Ok(measured)
}

fn two_to(exponent: u32) -> BigUint {
    BigUint::from(1u8) << exponent
}

fn catalan(n: u32) -> BigUint {
    (0..n).fold(BigUint::from(1u8), |previous, k| previous * (4 * k + 2) / (k + 2))
}

/// How many directed graphs on the `vertices` have a path from the first to the last, by trying
/// each. Loops make no difference, so they are left out and counted at the end.
fn with_path(vertices: u32) -> u64 {
    let has_path = |edges: &u32| {
        let edge = |from: u32, to: u32| {
            from != to && edges >> (from * (vertices - 1) + to - u32::from(to > from)) & 1 == 1
        };
        let step = |reached: u32, _| {
            let is_next =
                |&to: &u32| (0..vertices).any(|at| reached >> at & 1 == 1 && edge(at, to));
            (0..vertices).filter(is_next).fold(reached, |so_far, to| so_far | 1 << to)
        };
        (1..vertices).fold(1, step) >> (vertices - 1) == 1
    };
    ((0..1 << (vertices * (vertices - 1))).filter(has_path).count() as u64) << vertices
}
