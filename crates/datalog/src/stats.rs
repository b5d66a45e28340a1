//! Where the work of a run went.

use std::collections::BTreeMap;

use consfree_base::portfolio::Standing;
use consfree_program::{Head, InstanceId, Query, SymbolId, SymbolWork, Values};

use crate::attempt::Attempt;
use crate::events::Events;
use crate::lower::{Bytecode, Stage};

#[derive(Clone, Debug, Default)]
pub struct Stats {
    pub symbols: BTreeMap<SymbolId, SymbolWork>,
    pub rounds: u64,
    pub by_graph: bool,
    /// The most that the tables held at once, by their own count.
    pub peak_bytes: usize,
    /// Each way that was tried. The counts above are of the winner, or else of the one in front.
    pub attempts: Vec<Attempt>,
    /// For tests. [`Self::add`] leaves them out.
    pub events: Events,
}

/// Counts one row of `called`: a call with its results, or a closure that is tabled as one.
pub(crate) fn count_row(work: &mut SymbolWork, stage: Stage, results: impl Iterator) {
    if matches!(stage, Stage::Rules(_)) {
        work.calls += 1;
        work.results += results.count() as u64;
    } else {
        work.closures += 1;
    }
}

impl Stats {
    /// The work on the automaton of a regular program, which holds closures by graph.
    pub fn of_automaton(standing: Standing, has_won: bool) -> Self {
        let attempt = Attempt {
            method: "automaton",
            closures: "graph",
            work: standing.fuel,
            peak_memory: standing.peak_bytes,
            ran_out_of_memory: standing.is_out,
            wins: has_won.into(),
            ..Attempt::default()
        };
        let attempts = Vec::from_iter((has_won || standing.fuel > 0).then_some(attempt));
        Self { attempts, peak_bytes: standing.peak_bytes, ..Self::default() }
    }

    /// Adds a fixpoint's calls, which are counted `by_instance`, and the closures in its values.
    pub(crate) fn add_fixpoint(
        &mut self,
        query: &Query,
        code: &Bytecode,
        values: &Values,
        mut by_instance: Vec<SymbolWork>,
    ) {
        for value in values.ids() {
            if let Head::InstanceClosure(instance) = values.head(value) {
                by_instance[instance.index()].closures += 1;
            }
        }
        // The goal is no symbol. Its work is that of the entry, which may be evaluated in place.
        if let Some((_, entry)) = query.goal().mentions().next() {
            let work = by_instance[InstanceId::GOAL.index()].symbolic_work;
            self.symbols.entry(entry).or_default().symbolic_work += work;
        }
        for (instance, part) in query.instances().zip(by_instance) {
            if let Some(symbol) = query[instance].symbol {
                let inlined = code.inlined[instance.index()];
                self.symbols.entry(symbol).or_default().add(SymbolWork { inlined, ..part });
            }
        }
        self.by_graph |= code.has_graphs();
    }

    /// Adds the work of another run.
    pub fn add(&mut self, other: &Self) {
        for (&symbol, &part) in &other.symbols {
            self.symbols.entry(symbol).or_default().add(part);
        }
        self.rounds += other.rounds;
        self.by_graph |= other.by_graph;
        self.peak_bytes = self.peak_bytes.max(other.peak_bytes);
        other.attempts.iter().for_each(|attempt| attempt.add_to(&mut self.attempts));
    }

    /// The place among its attempts of the one that won most often, or else had most work.
    pub fn best_attempt(&self) -> Option<usize> {
        (0..self.attempts.len()).max_by_key(|&at| (self.attempts[at].wins, self.attempts[at].work))
    }
}
