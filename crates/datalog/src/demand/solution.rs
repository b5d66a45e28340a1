//! What a run of the demand engine leaves: results, facts and statistics.

use std::collections::BTreeMap;

use consfree_program::{Head, InstanceId, Stop, SymbolId, ValueId, Values};

use super::calls::CallId;
use super::machine::Machine;
use super::recorder::{Recorder, Silent};
use crate::Facts;
use crate::lower::Stage;

pub(super) struct Run<'c, R> {
    pub machine: Machine<'c, R>,
    pub goal: CallId,
    /// After a stop: the results that the other side of the race had confirmed.
    pub salvaged: Vec<ValueId>,
    pub stop: Option<Stop>,
    pub by_graph: bool,
    pub rounds: u64,
    pub peak_bytes: usize,
}

impl<R: Recorder> Run<'_, R> {
    pub fn results(&self) -> impl Iterator<Item = ValueId> {
        self.machine.results_of(self.goal).chain(self.salvaged.iter().copied())
    }
}

/// The work on one symbol, over all its copies.
#[derive(Clone, Copy, Debug, Default)]
pub struct SymbolStats {
    pub calls: u64,
    pub results: u64,
    pub closures: u64,
    /// Whether it was also evaluated in place, which leaves no trace in the tables.
    pub inlined: bool,
}

#[derive(Clone, Debug)]
pub struct Stats {
    pub symbols: BTreeMap<SymbolId, SymbolStats>,
    pub rounds: u64,
    pub by_graph: bool,
    /// The most that the tables held at once, by their own count.
    pub peak_bytes: usize,
}

pub struct Solution<'c>(pub(super) Run<'c, Silent>);

impl Solution<'_> {
    pub fn values(&self) -> &Values {
        &self.0.machine.values
    }

    /// In no particular order; after a stop, one may come twice.
    pub fn results(&self) -> Vec<ValueId> {
        self.0.results().collect()
    }

    /// Why the results may be incomplete.
    pub fn stop(&self) -> Option<Stop> {
        self.0.stop
    }

    pub fn stats(&self) -> Stats {
        let Run { machine, rounds, by_graph, peak_bytes, .. } = &self.0;
        let (query, code) = (machine.query, machine.code);
        let mut by_instance = vec![SymbolStats::default(); query.instances().len()];
        for call in machine.calls.all(code) {
            let function = code[machine.calls.function(call)];
            let stats = &mut by_instance[function.instance.index()];
            if matches!(function.stage, Stage::Rules(_)) {
                stats.calls += 1;
                stats.results += machine.results_of(call).count() as u64;
            } else {
                stats.closures += 1;
            }
        }
        for value in machine.values.ids() {
            if let Head::InstanceClosure(instance) = machine.values.head(value) {
                by_instance[instance.index()].closures += 1;
            }
        }
        let mut symbols: BTreeMap<SymbolId, SymbolStats> = BTreeMap::new();
        for (instance, part) in query.instances().zip(by_instance) {
            let Some(total) =
                query[instance].symbol.map(|symbol| symbols.entry(symbol).or_default())
            else {
                continue;
            };
            total.calls += part.calls;
            total.results += part.results;
            total.closures += part.closures;
            total.inlined |= code.inlined[instance.index()];
        }
        Stats { symbols, rounds: *rounds, by_graph: *by_graph, peak_bytes: *peak_bytes }
    }

    /// Every tabled call. Only an unoptimised plan tables all the calls of the source.
    pub fn facts(self) -> Facts {
        let run = self.0;
        let machine = &run.machine;
        let rows = machine.calls.all(machine.code).filter_map(|call| {
            let function = machine.code[machine.calls.function(call)];
            let results = match function.stage {
                Stage::Rules(_) if function.instance == InstanceId::GOAL => run.results().collect(),
                Stage::Rules(_) => machine.results_of(call).collect(),
                _ => return None,
            };
            Some((function.instance, machine.arguments_of(call).collect(), results))
        });
        Facts::export(machine.query, &machine.values, std::iter::empty(), rows.collect(), run.stop)
    }
}
