//! Where the work went, read off the tables afterwards.

use std::collections::BTreeMap;

use consfree_program::{Head, SymbolId};

use super::machine::Machine;
use super::recorder::Recorder;
use crate::lower::Stage;

/// The work on one symbol, over all its copies.
#[derive(Clone, Copy, Debug, Default)]
pub struct SymbolStats {
    pub calls: u64,
    pub results: u64,
    pub closures: u64,
    /// Whether it was also evaluated in place, which leaves no trace in the tables.
    pub inlined: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Stats {
    pub symbols: BTreeMap<SymbolId, SymbolStats>,
    pub rounds: u64,
    pub by_graph: bool,
    /// The most that the tables held at once, by their own count.
    pub peak_bytes: usize,
}

impl Stats {
    /// Adds one fixpoint's work.
    pub(super) fn count<R: Recorder>(
        &mut self,
        machine: &Machine<R>,
        rounds: u64,
        peak_bytes: usize,
    ) {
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
        for (instance, part) in query.instances().zip(by_instance) {
            if let Some(symbol) = query[instance].symbol {
                let total = self.symbols.entry(symbol).or_default();
                total.calls += part.calls;
                total.results += part.results;
                total.closures += part.closures;
                total.inlined |= code.inlined[instance.index()];
            }
        }
        self.by_graph |= code.functions.iter().any(|it| matches!(it.stage, Stage::Graph(_)));
        self.rounds += rounds;
        self.peak_bytes = self.peak_bytes.max(peak_bytes);
    }
}
