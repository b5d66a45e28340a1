//! What a certificate costs beside `facts`, and a batch beside a process for each word.

use std::process::Command;

use crate::process::measure;
use crate::workload::{Scratch, Workload, random_bits};

const RUNS: usize = 11;
const BATCH: usize = 100_000;

pub fn table(scratch: &Scratch) {
    println!(
        "| program | input | `facts` | `certify` | × `facts` | `verify` | × `certify` | size |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|--:|");
    let count = |symbol: &str, bits| format!("{symbol} {:?}", vec![true; bits]);
    for (input, workload) in [
        ("400 bits, 200 pairs in a row", Workload::word("dyck", "10".repeat(200))),
        ("400 bits, rejected", Workload::word("dyck", "10".repeat(199) + "11")),
        ("2,000 bits in a row", Workload::word("dyck", "10".repeat(1000))),
        ("3,000 bits, with a model", Workload::word("nest2", "1".repeat(3000))),
        ("200 bits, with a model", Workload::word("nest", "1".repeat(200))),
        ("`count1` on 11 bits", Workload::term("bincount", count("count1", 11))),
        ("`count1` on 8 bits", Workload::term("nondetcount", count("count1", 8))),
    ] {
        let [facts, certify] =
            ["facts", "certify"].map(|name| measure(&mut workload.subcommand(name, scratch), RUNS));
        let mut verify = Workload::consfree();
        let (program, file) =
            (workload.program, scratch.write("certificate.json", &certify.output));
        let verify = measure(verify.args(["verify", &format!("{program}.cf"), &file]), RUNS);
        assert!(facts.has_finished && verify.output.starts_with("valid"), "{program}");
        println!(
            "| `{program}` | {input} | {facts} | {certify} | {:.1} | {verify} | {:.1} | {:.1} MB |",
            certify.seconds / facts.seconds,
            verify.seconds / certify.seconds,
            certify.output.len() as f64 / 1e6
        );
    }
    batch(scratch);
}

fn batch(scratch: &Scratch) {
    let bits = random_bits(20 * BATCH);
    let words = Vec::from_iter((0..BATCH).map(|at| &bits[20 * at..][..20]));
    let run = |arguments: &[&str]| -> Command {
        let mut command = Workload::consfree();
        command.args(["run", "dyck.cf", "--json"]).args(arguments);
        command
    };
    let alone = measure(&mut run(&[words[0]]), 101);
    let together = measure(&mut run(&["--batch", &scratch.write("words", &words.join("\n"))]), 5);
    assert!(together.output.starts_with(&alone.output) && together.output.lines().count() == BATCH);
    let [alone, together] = [alone.seconds, together.seconds / BATCH as f64].map(|it| 1e6 * it);
    println!(
        "\n`dyck` on words of 20 bits: {alone:.0} µs for a process, {together:.0} µs for a line of `--batch`"
    );
}
