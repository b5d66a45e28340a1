//! The files that `consfree example` prints. They lie in this package, so they are listed here.

use consfree_cli::Bundled;

macro_rules! examples {
    ($($file:literal: $summary:literal,)*) => {
        pub(crate) const EXAMPLES: &[Bundled] = &[$(($file, $summary, include_str!(concat!("../../fixtures/", $file))),)*];
    };
}

examples! {
    "parity.cf": "words with an even number of ones",
    "programs/fold.cf": "multiples of 3 through a fold, which is regular",
    "palindrome.cf": "palindromes in logarithmic space",
    "balanced.cf": "balanced brackets by a left-recursive grammar that never terminates",
    "dyck.cf": "the same on bits, in the paper's own language",
    "choice.cf": "the corners of call-by-value with choice",
    "reachability.cf": "paths in a graph, complete for NL",
    "circuit.cf": "circuit value, complete for P",
    "regex.cf": "matching regular expressions",
    "sat.cf": "satisfiability, with assignments as functions",
    "qbf.cf": "quantified Boolean formulas, complete for PSPACE",
    "natural/abc.cf": "a^n b^n c^n, over its own alphabet",
    "natural/add.cf": "binary addition, with guards and `where`",
    "natural/cyk.cf": "CYK parsing, with a grammar as a constant",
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
    "notations/abb.jff": "a finite automaton from JFLAP",
    "notations/anbn.jff": "a pushdown automaton from JFLAP",
    "notations/sums.cfg": "the grammar of sums and products",
    "machines/balanced.yaml": "a Turing machine for `from-tm`",
}
