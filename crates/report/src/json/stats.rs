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
    pub rounds: u64,
    /// How closures were represented: `name` or `graph`.
    pub representation: &'static str,
    /// The most that the engine's tables held at once.
    pub peak_memory_bytes: usize,
    pub seconds: f64,
    /// Those with most calls first.
    pub symbols: Vec<SymbolStats>,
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
        }
    }
}
