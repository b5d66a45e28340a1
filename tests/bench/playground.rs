//! The playground in each browser, and its counts beside the binary's on one thread.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::process::measure;
use crate::words::known_counts;
use crate::workload::{Scratch, Workload};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const BROWSERS: [&str; 2] = ["chromium", "firefox"];
const RUNS: usize = 3;
/// A shorter count is over before a browser has optimised the WebAssembly, so it is shown apart.
const SHORT_MILLISECONDS: f64 = 50.0;

pub fn table(scratch: &Scratch) {
    if !["target/playground", "tests/browser/node_modules"]
        .iter()
        .all(|it| Path::new(ROOT).join(it).exists())
    {
        println!("The playground is skipped: run `just playground-tests` first.");
        return;
    }
    page();
    println!();
    counts(scratch);
}

/// One of the measurements of `measure.js`.
fn in_browser(browser: &str, arguments: &[&str]) -> Value {
    let mut node = Command::new("node");
    node.current_dir(ROOT).env("CONSFREE", Workload::consfree().get_program());
    node.args(["tests/browser/playground/measure.js", browser]).args(arguments);
    let output = node.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

/// The median and the greatest.
fn spread(figures: impl Iterator<Item = f64>) -> (f64, f64) {
    let mut all = Vec::from_iter(figures);
    all.sort_by(f64::total_cmp);
    (all[all.len() / 2], all[all.len() - 1])
}

fn page() {
    let bytes = in_browser(BROWSERS[0], &["size"]).as_f64().unwrap();
    println!("All its files, compressed with gzip: {:.2} MB\n", bytes / 1e6);
    println!("| median, and longest | Chromium | Firefox |\n|---|--:|--:|");
    let row = |title: &str, figures: &dyn Fn(&str) -> Vec<Value>| {
        let [chromium, firefox] = BROWSERS.map(|browser| {
            let (median, most) = spread(figures(browser).iter().map(|it| it.as_f64().unwrap()));
            format!("{median:.0} ms, {most:.0} ms")
        });
        println!("| {title} | {chromium} | {firefox} |");
    };
    row("From opening it to the first proof", &|browser| {
        (0..5).map(|_| in_browser(browser, &["opening"])).collect()
    });
    for (title, work) in [
        ("under Check", ["dyck.cf", "check", "12"]),
        ("beside a proof", ["dyck.cf", "words", "12"]),
        ("beside a count that cannot finish", ["programs/squarefree.cf", "language", "60"]),
    ] {
        row(&format!("From a key to its frame, {title}"), &|browser| {
            serde_json::from_value(in_browser(browser, &[&["typing"][..], &work].concat())).unwrap()
        });
    }
}

/// Times in milliseconds.
struct Count {
    native: f64,
    /// In each browser, the first count and the second.
    in_browsers: [[f64; 2]; 2],
}

fn counts(scratch: &Scratch) {
    let all = Vec::from_iter(known_counts().into_iter().map(|(program, lengths, _, expected)| {
        let (file, expected) = (format!("{program}.cf"), expected.to_string());
        let [least, most] = [lengths.start(), lengths.end()].map(u32::to_string);
        let mut command = Workload::consfree();
        command.args(["accepts", &file, "--min-length", &least, "--max-length", &most]);
        command.args(["--count", "--jobs", "1", "--html", &scratch.path("language.html")]);
        let native = measure(&mut command, RUNS);
        assert_eq!(native.output.trim(), expected, "{program}");
        let in_browsers = BROWSERS.map(|browser| {
            let visits = [(); RUNS].map(|()| in_browser(browser, &["count", &file, &least, &most]));
            [0, 1].map(|turn| {
                assert!(visits.iter().all(|it| it[turn]["total"] == expected), "{program}");
                spread(visits.iter().map(|it| it[turn]["milliseconds"].as_f64().unwrap())).0
            })
        });
        let native = 1000.0 * native.seconds;
        eprintln!("{program} at {least} to {most}: {native:.0} ms, and {in_browsers:?}");
        Count { native, in_browsers }
    }));
    println!("| natively | count | Chromium | slowest | Firefox | slowest |");
    println!("|---|---|--:|--:|--:|--:|");
    let (long, short): (Vec<_>, _) = all.iter().partition(|it| it.native >= SHORT_MILLISECONDS);
    for (counts, kind) in [(long, "at least"), (short, "under")] {
        for (turn, name) in ["first", "second"].into_iter().enumerate() {
            let [chromium, firefox] = [0, 1].map(|browser| {
                let times = || counts.iter().map(|it| (it.in_browsers[browser][turn], it.native));
                let (median, most) = spread(times().map(|(own, native)| own / native));
                format!("{median:.1}, {most:.1} | {:.0} ms", spread(times().map(|it| it.0)).1)
            });
            let title = format!("{} take {kind} {SHORT_MILLISECONDS} ms", counts.len());
            println!("| {title} | {name} | {chromium} | {firefox} |");
        }
    }
}
