//! `consfree example`

use std::io::Write;

use consfree_syntax::Code;

use super::console::{Console, Exit, Failure};
use crate::Error;

macro_rules! examples {
    ($($file:literal: $summary:literal,)*) => {
        /// Each with its path under `fixtures/`, what it shows, and its text.
        const EXAMPLES: &[(&str, &str, &str)] = &[$(($file, $summary, include_str!(concat!("../../../fixtures/", $file))),)*];
    };
}

examples! {
    "parity.cf": "words with an even number of ones",
    "palindrome.cf": "palindromes in logarithmic space",
    "dyck.cf": "balanced brackets by a left-recursive grammar that never terminates",
    "choice.cf": "the corners of call-by-value with choice",
    "reachability.cf": "paths in a graph, complete for NL",
    "circuit.cf": "circuit value, complete for P",
    "regex.cf": "matching regular expressions",
    "sat.cf": "satisfiability, with assignments as functions",
    "qbf.cf": "quantified Boolean formulas, complete for PSPACE",
    "chain.cf": "palindromes with one closure for each bit",
    "nest.cf": "closures that nest without bound",
    "nest2.cf": "the same at data order 2",
    "polycount.cf": "the paper's polynomial counter",
    "bincount.cf": "its binary counters",
    "nondetcount.cf": "its non-deterministic counters",
    "machine-quadratic.cf": "a Turing machine simulated in polynomial time",
    "machine-exponential.cf": "a Turing machine simulated in exponential time",
    "rewriting/even.ari": "a rewriting system in the ARI format",
    "rewriting/less.trs": "a rewriting system in the WST format",
    "machines/balanced.yaml": "a Turing machine for `from-tm`",
}

/// List the bundled examples, or print one
#[derive(clap::Args)]
#[command(after_help = "Example:\n  consfree example\n  consfree example dyck > dyck.cf")]
pub(super) struct Example {
    /// The example to print
    name: Option<String>,
}

fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// A program is known without its `.cf`.
fn short_name(path: &str) -> &str {
    file_name(path).trim_end_matches(".cf")
}

impl Example {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let Some(name) = self.name else {
            EXAMPLES.iter().try_for_each(|(path, summary, _)| {
                writeln!(console.out(), "{:20} {summary}", short_name(path))
            })?;
            return Ok(Exit::Done);
        };
        let is_named = |path: &str| {
            file_name(path) == name || file_name(path).split('.').next() == Some(&name)
        };
        let unknown = || {
            Error::placeless(Code::Usage, format!("there is no example `{name}`"))
                .hint("`consfree example` lists them")
        };
        let (_, _, text) = EXAMPLES.iter().find(|(path, ..)| is_named(path)).ok_or_else(unknown)?;
        console.out().write_all(text.as_bytes())?;
        Ok(Exit::Done)
    }
}
