//! Where the work went.

use std::cmp::Reverse;
use std::time::Duration;

use consfree_datalog as datalog;
use consfree_program::SymbolId;

use crate::load::{Helper, Program};

/// The work behind an answer. [`crate::Options::stats`] asks for it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stats {
    /// Those with most calls first.
    pub symbols: Vec<SymbolStats>,
    /// The rounds of the fixpoint; for the reducer, the depths that it tried.
    pub rounds: u64,
    /// Whether some closures were held as graphs.
    pub used_graphs: bool,
    /// The most bytes that the engine's tables held at once.
    pub peak_memory: usize,
    /// How long the job took.
    pub elapsed: Duration,
}

/// The work on one defined symbol.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SymbolStats {
    /// The symbol.
    pub name: String,
    /// Set if the symbol stands for a lambda, a `case`, a binding or guards.
    pub helper: Option<Helper>,
    /// How many of its calls were evaluated.
    pub calls: u64,
    /// How many results those had together.
    pub results: u64,
    /// How many closures it headed.
    pub closures: u64,
    /// Whether it was also evaluated in place. Such calls are not counted.
    pub inlined: bool,
}

impl Stats {
    pub(crate) fn new(program: &Program, stats: &datalog::Stats, elapsed: Duration) -> Self {
        let of_symbol = |(&id, work): (&SymbolId, &datalog::SymbolStats)| {
            let &datalog::SymbolStats { calls, results, closures, inlined } = work;
            SymbolStats {
                name: program.checked[id].name.clone(),
                helper: program.helper(id),
                calls,
                results,
                closures,
                inlined,
            }
        };
        let mut symbols: Vec<_> = stats.symbols.iter().map(of_symbol).collect();
        symbols.sort_by_key(|it| Reverse((it.calls, it.closures)));
        let (rounds, used_graphs, peak_memory) = (stats.rounds, stats.by_graph, stats.peak_bytes);
        Self { symbols, rounds, used_graphs, peak_memory, elapsed }
    }
}
