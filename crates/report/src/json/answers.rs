//! The documents of `check`, `run`, `accepts`, `equiv`, `verify` and `suite`.

use std::time::Duration;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Later, Stream};
use crate::{Classification, Program, classification};

/// Whether a program is cons-free, and its class. With errors, the measures are null.
#[derive(Default, Serialize, JsonSchema)]
pub(crate) struct Check {
    pub file: String,
    pub cons_free: bool,
    pub deterministic: Option<bool>,
    pub data_order: Option<u32>,
    pub arrow_depth: Option<u32>,
    pub unary_variables: Option<bool>,
    /// An upper bound: `P`, `EXPTIME`, `EXP^2TIME`, ...
    pub time_bound: Option<String>,
    /// An upper bound: `L`, `NL`, or null.
    pub space_bound: Option<String>,
    pub reasons: Vec<Reason>,
    pub symbols: Vec<Symbol>,
}

/// Why one measure has its value.
#[derive(Serialize, JsonSchema)]
pub(crate) struct Reason {
    /// The name of the field.
    measure: &'static str,
    cause: String,
    /// The lines of the variable, call or rules that cause it.
    lines: Vec<usize>,
}

/// A defined symbol.
#[derive(Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Symbol {
    pub name: String,
    #[serde(rename = "type")]
    pub ty: String,
    pub arity: usize,
}

impl Check {
    pub fn new(
        program: &Program,
        class: &Classification,
        reasons: &[classification::Reason],
    ) -> Self {
        let lines = |spans: &[_]| spans.iter().map(|&span| program.source.line(span)).collect();
        let symbols = program.checked.symbols();
        Self {
            file: program.source.name().to_owned(),
            cons_free: true,
            deterministic: Some(class.deterministic),
            data_order: Some(class.data_order),
            arrow_depth: Some(class.arrow_depth),
            unary_variables: Some(class.unary_variables),
            time_bound: Some(class.time_bound.to_string()),
            space_bound: class.space_bound.map(|bound| bound.to_string()),
            reasons: reasons
                .iter()
                .map(|it| Reason {
                    measure: it.measure,
                    cause: it.cause.clone(),
                    lines: lines(&it.spans),
                })
                .collect(),
            symbols: symbols
                .map(|(id, it)| Symbol {
                    name: it.name.clone(),
                    ty: program.checked.type_text(id),
                    arity: it.arity,
                })
                .collect(),
        }
    }
}

/// The results of one query.
#[derive(Default, Serialize, JsonSchema)]
pub(crate) struct Run {
    /// Printed values, sorted bytewise.
    pub results: Vec<String>,
    /// Whether `true` is a result; null if a limit left that unknown.
    pub accepted: Option<bool>,
    /// False if a limit stopped the work.
    pub complete: bool,
    pub stats: OptionalStats,
}

/// Empty without `--stats`.
#[derive(Default, Serialize, JsonSchema)]
pub(crate) struct OptionalStats {
    #[serde(flatten)]
    pub stats: Option<Stats>,
}

#[derive(Clone, Serialize, JsonSchema)]
pub(crate) struct Stats {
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
pub(crate) struct SymbolStats {
    pub name: String,
    pub calls: u64,
    pub results: u64,
    pub closures: u64,
    /// Whether it was also evaluated in place. Such calls are not counted.
    pub inlined: bool,
}

impl Stats {
    pub fn of(program: &Program, stats: &consfree_datalog::Stats, elapsed: Duration) -> Self {
        let mut symbols: Vec<_> = (stats.symbols.iter())
            .map(|(&id, it)| SymbolStats {
                name: program.checked[id].name.clone(),
                calls: it.calls,
                results: it.results,
                closures: it.closures,
                inlined: it.inlined,
            })
            .collect();
        symbols.sort_by_key(|it| std::cmp::Reverse((it.calls, it.closures)));
        Self {
            calls: symbols.iter().map(|it| it.calls).sum(),
            results: symbols.iter().map(|it| it.results).sum(),
            closures: symbols.iter().map(|it| it.closures).sum(),
            rounds: stats.rounds,
            representation: if stats.by_graph { "graph" } else { "name" },
            peak_memory_bytes: stats.peak_bytes,
            seconds: elapsed.as_secs_f64(),
            symbols,
        }
    }
}

/// The accepted inputs up to a length or size.
#[derive(Serialize, JsonSchema)]
pub(crate) struct Accepts<'a> {
    /// Words, shortest first and then in binary order; with `--max-size`, printed calls. Left out with `--count`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub accepted: Option<Stream<'a, String>>,
    #[serde(flatten)]
    pub totals: Later<Totals>,
}

#[derive(Clone, Default, Serialize, JsonSchema)]
pub(crate) struct Totals {
    /// How many inputs are confirmed as accepted.
    pub count: u64,
    /// Only the lengths that were decided in full.
    pub by_length: Vec<LengthCount>,
    /// False if a limit stopped the work. An input that is not listed is then unknown, unless `by_length` has its length.
    pub complete: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stats: Option<Stats>,
}

#[derive(Clone, Serialize, JsonSchema)]
pub(crate) struct LengthCount {
    /// With `--max-size`, the number of constructors.
    pub length: usize,
    pub count: u64,
}

/// Whether two programs accept the same words up to a length.
#[derive(Default, Serialize, JsonSchema)]
pub(crate) struct Equiv {
    /// Null if a limit left that unknown.
    pub equivalent: Option<bool>,
    /// The first word that only one of them accepts.
    pub witness: Option<String>,
    /// The file of the program that accepts the witness.
    pub accepted_by: Option<String>,
    /// False if a limit stopped the work.
    pub complete: bool,
}

/// Whether a proof holds for a program.
#[derive(Default, Serialize, JsonSchema)]
pub(crate) struct Verify {
    /// Null if a limit left that unknown.
    pub valid: Option<bool>,
    /// The index in `steps` of the first bad step, if a step is at fault.
    pub step: Option<usize>,
    /// Why the proof is refused.
    pub reason: Option<String>,
    /// False if a limit stopped the work.
    pub complete: bool,
}

/// The outcome of some suites.
#[derive(Serialize, JsonSchema)]
pub(crate) struct Suite<'a> {
    pub passed: usize,
    /// A suite that cannot be run counts as one failed case.
    pub failed: usize,
    /// With `--cross-check`: how many runs on other engines were compared, and how many cost too much.
    pub cross_checked: usize,
    pub skipped: usize,
    pub cases: &'a [Case],
}

#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
pub(crate) struct Case {
    /// The suite's file.
    pub file: String,
    pub line: usize,
    pub name: String,
    pub passed: bool,
    /// What went wrong.
    pub message: Option<String>,
    /// Results that were expected and not found.
    pub missing: Vec<String>,
    /// Results that were found and not expected.
    pub unexpected: Vec<String>,
    /// The other engines and modes that agreed.
    pub cross_checked: Vec<&'static str>,
    /// Those that could not afford this case.
    pub skipped: Vec<&'static str>,
}
