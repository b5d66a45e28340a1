//! Where the work went.

use consfree_analysis as analysis;
use schemars::JsonSchema;
use serde::Serialize;

use super::helper::Helper;

#[derive(Clone, Serialize, JsonSchema)]
pub struct Stats {
    pub calls: u64,
    pub results: u64,
    pub closures: u64,
    /// The engine's own iterations, which are not the rounds of Algorithm 1.
    pub rounds: u64,
    /// How closures were represented: `name` or `graph`.
    pub representation: &'static str,
    /// The most that the engine's tables held at once.
    pub peak_memory_bytes: usize,
    pub seconds: f64,
    /// Those with most calls first.
    pub symbols: Vec<SymbolStats>,
    /// For `accepts` one for each length, and for `run` one. Only the demand engine has any.
    pub races: Vec<Race>,
}

/// The ways that were tried for one length, or for one query.
#[derive(Clone, Serialize, JsonSchema)]
pub struct Race {
    /// The length or size; null for `run`.
    length: Option<usize>,
    /// The way that gave the answer; null if none did.
    winner: Option<Attempt>,
    /// The other ways, by their work. Without a winner, the one in front comes first. A way that
    /// never had a turn has no work, or is left out.
    others: Vec<Attempt>,
    /// The symbol that took most of the work of the winner, or of the one in front.
    busiest: Option<String>,
    /// Its part of that work, from 0 to 1.
    busiest_share: f64,
}

/// Later releases may have other ways, with new names.
#[derive(Clone, Serialize, JsonSchema)]
pub struct Attempt {
    /// `enumerate`, `symbolic` or `automaton`. Later releases may have others.
    method: &'static str,
    /// `name`, `graph` or `placeholder`.
    closures: &'static str,
    /// The variable order of a symbolic attempt, such as `outside-in`.
    order: Option<String>,
    /// For a symbolic attempt: `none`, `entry` or `exact`.
    pruning: Option<&'static str>,
    /// Counted, and not timed.
    work: u64,
    peak_memory_bytes: usize,
    /// The most nodes that its decision diagrams held.
    peak_nodes: usize,
    ran_out_of_memory: bool,
}

#[derive(Clone, Serialize, JsonSchema)]
pub struct SymbolStats {
    pub name: String,
    /// If it stands for a lambda, a `case`, a binding or guards.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub helper: Option<Helper>,
    pub calls: u64,
    pub results: u64,
    pub closures: u64,
    /// Whether it was also evaluated in place. Such calls are not counted.
    pub inlined: bool,
    /// The symbolic method's work on its calls.
    pub symbolic_work: u64,
}

impl From<&analysis::Stats> for Stats {
    fn from(stats: &analysis::Stats) -> Self {
        let symbols = stats.symbols.iter().map(|it| SymbolStats {
            name: it.name.clone(),
            helper: it.helper.as_ref().map(Helper::from),
            calls: it.calls,
            results: it.results,
            closures: it.closures,
            inlined: it.inlined,
            symbolic_work: it.symbolic_work,
        });
        Self {
            calls: stats.symbols.iter().map(|it| it.calls).sum(),
            results: stats.symbols.iter().map(|it| it.results).sum(),
            closures: stats.symbols.iter().map(|it| it.closures).sum(),
            rounds: stats.rounds,
            representation: if stats.used_graphs { "graph" } else { "name" },
            peak_memory_bytes: stats.peak_memory,
            seconds: stats.elapsed.as_secs_f64(),
            symbols: symbols.collect(),
            races: stats.races.iter().map(race).collect(),
        }
    }
}

fn race(race: &analysis::Race) -> Race {
    let attempt = |it: &analysis::Attempt| Attempt {
        method: it.method,
        closures: it.closures,
        order: it.order.clone(),
        pruning: it.pruning,
        work: it.work,
        peak_memory_bytes: it.peak_memory,
        peak_nodes: it.peak_nodes,
        ran_out_of_memory: it.ran_out_of_memory,
    };
    Race {
        length: race.length,
        winner: race.winner.as_ref().map(attempt),
        others: race.others.iter().map(attempt).collect(),
        busiest: race.busiest.as_ref().map(|it| it.name.clone()),
        busiest_share: race.busiest_share,
    }
}
