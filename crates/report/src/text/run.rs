//! The results of a run, and where its work went.

use std::borrow::Cow;
use std::fmt::Write;

use consfree_analysis::Outcome;
use consfree_analysis::internal::quote_name;
use consfree_base::wording::{counted, show_bytes};

use crate::json::stats::{Stats, SymbolStats};

/// The line above the results.
pub fn headline(outcome: &Outcome) -> String {
    let results = match (outcome.results.len(), outcome.is_complete()) {
        (0, true) => "no results".to_owned(),
        (0, false) => "no results so far".to_owned(),
        (count, true) => format!("{}:", counted(count, "result")),
        (count, false) => format!("{} so far:", counted(count, "result")),
    };
    match outcome.accepted() {
        _ if !outcome.can_accept() => results,
        Some(true) => format!("accepted, with {results}"),
        Some(false) => format!("rejected, with {results}"),
        None => format!("unknown, with {results}"),
    }
}

fn label(symbol: &SymbolStats) -> Cow<'_, str> {
    symbol
        .helper
        .as_ref()
        .map_or_else(|| quote_name(&symbol.name), |helper| helper.label.as_str().into())
}

pub fn stats_table(stats: &consfree_analysis::Stats) -> String {
    let stats = Stats::from(stats);
    let width =
        stats.symbols.iter().map(|it| label(it).chars().count()).fold(6, usize::max).min(72);
    let mut table =
        format!("\n{:width$} {:>12} {:>12} {:>12}\n", "symbol", "calls", "results", "closures");
    let rows =
        stats.symbols.iter().map(|it| (label(it), it.calls, it.results, it.closures, it.inlined));
    for (name, calls, results, closures, inlined) in
        rows.chain([("total".into(), stats.calls, stats.results, stats.closures, false)])
    {
        let note = if inlined { "  evaluated in place" } else { "" };
        writeln!(table, "{name:width$} {calls:>12} {results:>12} {closures:>12}{note}")
            .expect("a String takes any text");
    }
    let (rounds, memory) = (counted(stats.rounds, "round"), show_bytes(stats.peak_memory_bytes));
    table
        + &format!(
            "\n{rounds}, closures by {}, peak memory {memory} in tables, {:.3} s\n",
            stats.representation, stats.seconds
        )
}
