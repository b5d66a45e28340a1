//! Rows that set `consfree` beside a job of `notations.py`.

use std::process::Command;

use serde_json::Value;

use crate::process::{Measured, measure};
use crate::workload::Workload;

const PEERS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/bench/notations.py");

/// Begins a table, unless a peer is missing.
pub fn begin_table() -> bool {
    let has_peers =
        Command::new("python3").args(["-c", "import automata, lark, pyformlang"]).status();
    let has_peers = has_peers.is_ok_and(|it| it.success());
    if has_peers {
        println!("| job | input | `consfree` | the peer | its work alone | times faster |");
        println!("|---|---|--:|--:|--:|--:|");
    }
    has_peers
}

pub fn consfree(arguments: &[&str], runs: usize) -> (Measured, Value) {
    let measured = measure(Workload::consfree().args(arguments).arg("--json"), runs);
    let answer = serde_json::from_str(&measured.output).unwrap();
    (measured, answer)
}

/// Prints a row, for the fastest of the peer's `jobs`. They must give the same answer as `own`.
pub fn beside(title: [&str; 2], (own, answer): (Measured, String), jobs: &[&str], files: &[&str]) {
    let peer = |job: &&str| {
        let measured = measure(Command::new("python3").args([PEERS, job]).args(files), 1);
        let (theirs, seconds) = measured.output.trim().split_once(' ')?;
        assert_eq!(theirs, answer, "{title:?}");
        Some((seconds.parse::<f64>().unwrap(), measured))
    };
    let [job, input] = title;
    match jobs.iter().filter_map(peer).min_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((seconds, peer)) => {
            let ratio = seconds / own.seconds;
            let decimals = usize::from(ratio < 3.0);
            println!("| {job} | {input} | {own} | {peer} | {seconds:.2} s | {ratio:.decimals$} |");
        }
        None => println!("| {job} | {input} | {own} | stopped | | |"),
    }
}
