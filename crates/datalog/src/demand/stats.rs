//! Where the work went, read off the tables afterwards.

use super::machine::Machine;
use super::recorder::Recorder;
use crate::stats::{Stats, SymbolStats};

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
            stats.count_row(function.stage, machine.results_of(call));
        }
        for (function, calls, failures) in machine.direct.work() {
            let stats = &mut by_instance[code[function].instance.index()];
            stats.calls += calls;
            stats.results += calls - failures;
        }
        for (function, visits, _) in machine.searches.work() {
            by_instance[code[function].instance.index()].calls += visits;
        }
        for &call in &machine.stand_ins {
            let stats = &mut by_instance[code[machine.calls.function(call)].instance.index()];
            stats.calls -= 1;
            stats.results -= machine.results_of(call).count() as u64;
        }
        self.add_fixpoint(query, code, &machine.values, by_instance);
        self.rounds += rounds;
        self.peak_bytes = self.peak_bytes.max(peak_bytes);
    }
}
