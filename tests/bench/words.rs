//! All words at once: counts that formulas give, and one of them beside ProbLog and OxiDD.

use std::ops::RangeInclusive;
use std::process::Command;

use num_bigint::BigUint;

use crate::process::{Measured, measure};
use crate::workload::{FIXTURES, Scratch, Workload};

/// The length that `dyck-count.pl` asks about.
const PEER_LENGTH: u32 = 64;
const TIMEOUT: &str = "10";

pub fn table(_: &Scratch) {
    counts();
    println!();
    peers();
}

/// Programs, each with some lengths, a formula for its count there, and that count.
pub fn known_counts() -> Vec<(&'static str, RangeInclusive<u32>, &'static str, BigUint)> {
    let sums = |digits: u32| two_to(digits - 1) * (two_to(digits) + 1u8);
    vec![
        ("dyck", 96..=96, "Catalan(48)", catalan(48)),
        ("dyck", 1..=64, "Catalan(1) + ... + Catalan(32)", (1..=32).map(catalan).sum()),
        ("parity", 10_000..=10_000, "2^9999", two_to(9999)),
        ("palindrome", 256..=256, "2^128", two_to(128)),
        ("chain", 256..=256, "2^128", two_to(128)),
        ("programs/ww", 256..=256, "2^128", two_to(128)),
        ("nest", 64..=64, "2^64", two_to(64)),
        ("machine-quadratic", 32..=32, "2^16", two_to(16)),
        ("programs/twoway", 128..=128, "2^64", two_to(64)),
        ("programs/add", 192..=192, "2^63 (2^64 + 1)", sums(64)),
        ("programs/prime", 199..=199, "2^199", two_to(199)),
        ("programs/combinators", 64..=64, "Catalan(32)", catalan(32)),
        ("programs/cyk", 40..=40, "2^10 Catalan(10)", two_to(10) * catalan(10)),
        ("programs/reach", 31..=31, "the graphs on 5 vertices with a path", with_path(5).into()),
        ("programs/w4", 512..=512, "2^128", two_to(128)),
        ("programs/sorted", 240..=240, "C(2^40 + 5, 6)", binomial((1 << 40) + 5, 6)),
        ("programs/marked", 201..=201, "2^100", two_to(100)),
        ("programs/majority", 96..=96, "2^95 - C(95, 48)", two_to(95) - binomial(95, 48)),
        (
            "programs/squarefree",
            24..=24,
            "the square-free words",
            square_free(&mut Vec::new(), 24).into(),
        ),
        ("programs/cook", 150..=150, "1", two_to(0)),
        ("programs/addint", 30_000..=30_000, "2^9999 (2^10000 + 1)", sums(10_000)),
        ("programs/addint", 1..=3000, "the sum of such terms", (1..=1000).map(sums).sum()),
        (
            "programs/squarefree",
            10..=10,
            "the square-free words",
            square_free(&mut Vec::new(), 10).into(),
        ),
        ("machine-exponential", 6..=6, "2^5", two_to(5)),
    ]
}

fn counts() {
    println!(
        "| program | length | accepted | time, memory | `symbolic` | `enumerate` | over the better |"
    );
    println!("|---|--:|---|--:|--:|--:|--:|");
    for (program, lengths, formula, expected) in known_counts() {
        let (least, most) = lengths.into_inner();
        let bits = if least == most { most.to_string() } else { format!("{least} to {most}") };
        let by = |method| count(program, least, most, method, &expected, 3);
        let (auto, forced) =
            (by("auto"), [Some(by("symbolic")), (most <= 16).then(|| by("enumerate"))]);
        let finished = forced.iter().flatten().filter(|it| it.has_finished);
        let ratio = finished.map(|it| auto.seconds / it.seconds).reduce(f64::max);
        let ratio = ratio.map(|it| format!("{it:.1}")).unwrap_or_default();
        let [symbolic, enumerate] = forced.map(|it| it.map(|it| it.time()).unwrap_or_default());
        println!(
            "| `{program}` | {bits} | {formula} | {auto} | {symbolic} | {enumerate} | {ratio} |"
        );
    }
}

fn count(
    program: &str,
    least: u32,
    most: u32,
    method: &str,
    expected: &BigUint,
    runs: usize,
) -> Measured {
    let mut command = Workload::consfree();
    command.args(["accepts", &format!("{program}.cf"), "--count", "--timeout", TIMEOUT]);
    command.args(["--method", method]);
    command.args(["--min-length", &least.to_string(), "--max-length", &most.to_string()]);
    let measured = measure(&mut command, runs);
    if measured.has_finished {
        assert_eq!(measured.output.trim(), expected.to_string(), "on {program}");
    }
    measured
}

fn peers() {
    let expected = catalan(PEER_LENGTH / 2);
    let ours = count("dyck", PEER_LENGTH, PEER_LENGTH, "auto", &expected, 5);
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
    binomial((2 * n).into(), n.into()) / (n + 1)
}

fn binomial(n: u64, k: u64) -> BigUint {
    (0..k).fold(BigUint::from(1u8), |previous, taken| previous * (n - taken) / (taken + 1))
}

/// How many square-free words over three letters begin with `word`, which is one, by trying each.
fn square_free(word: &mut Vec<u8>, length: usize) -> u64 {
    if word.len() == length {
        return 1;
    }
    let with = |letter| {
        word.push(letter);
        let ends_in_square = |half| word[..word.len() - half].ends_with(&word[word.len() - half..]);
        let count =
            if (1..=word.len() / 2).any(ends_in_square) { 0 } else { square_free(word, length) };
        word.pop();
        count
    };
    (0..3).map(with).sum()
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
