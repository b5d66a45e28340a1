//! Where the work of a run went.

use std::collections::BTreeMap;

use consfree_program::{Head, Query, SymbolId, Values};

use crate::lower::{Bytecode, Stage};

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

impl SymbolStats {
    /// Counts one row of `called`: a call with its results, or a closure that is tabled as one.
    pub(crate) fn count_row(&mut self, stage: Stage, results: impl Iterator) {
        if matches!(stage, Stage::Rules(_)) {
            self.calls += 1;
            self.results += results.count() as u64;
        } else {
            self.closures += 1;
        }
    }

    pub(crate) fn add(&mut self, other: Self) {
        self.calls += other.calls;
        self.results += other.results;
        self.closures += other.closures;
        self.inlined |= other.inlined;
    }
}

impl Stats {
    /// Adds a fixpoint's calls, which are counted `by_instance`, and the closures in its values.
    pub(crate) fn add_fixpoint(
        &mut self,
        query: &Query,
        code: &Bytecode,
        values: &Values,
        mut by_instance: Vec<SymbolStats>,
    ) {
        for value in values.ids() {
            if let Head::InstanceClosure(instance) = values.head(value) {
                by_instance[instance.index()].closures += 1;
            }
        }
        for (instance, part) in query.instances().zip(by_instance) {
            if let Some(symbol) = query[instance].symbol {
                let inlined = code.inlined[instance.index()];
                self.symbols.entry(symbol).or_default().add(SymbolStats { inlined, ..part });
            }
        }
        self.by_graph |= code.functions.iter().any(|it| matches!(it.stage, Stage::Graph(_)));
    }

    /// Adds the work of another run.
    pub fn add(&mut self, other: &Self) {
        for (&symbol, &part) in &other.symbols {
            self.symbols.entry(symbol).or_default().add(part);
        }
        self.rounds += other.rounds;
        self.by_graph |= other.by_graph;
        self.peak_bytes = self.peak_bytes.max(other.peak_bytes);
    }
}
