//! Where the work went, read off the tables afterwards.

use consfree_program::SymbolWork;

use super::recorder::Recorder;
use super::state::DemandState;
use crate::attempt::Attempt;
use crate::stats::{Stats, count_row};

impl Stats {
    /// Adds one fixpoint's work.
    pub(super) fn count<R: Recorder>(
        &mut self,
        state: &DemandState<R>,
        rounds: u64,
        peak_bytes: usize,
        attempts: &[Attempt],
    ) {
        let (query, code) = (state.query, state.code);
        let mut by_instance = vec![SymbolWork::default(); query.instances().len()];
        for call in state.calls.all(code) {
            let function = code[state.calls.function(call)];
            let stats = &mut by_instance[function.instance.index()];
            count_row(stats, function.stage, state.results_of(call));
        }
        for (function, calls, failures) in state.direct.work() {
            let stats = &mut by_instance[code[function].instance.index()];
            stats.calls += calls;
            stats.results += calls - failures;
        }
        for (function, visits, _) in state.searches.work() {
            by_instance[code[function].instance.index()].calls += visits;
        }
        for &call in &state.stand_ins {
            let stats = &mut by_instance[code[state.calls.function(call)].instance.index()];
            stats.calls -= 1;
            stats.results -= state.results_of(call).count() as u64;
        }
        self.add_fixpoint(query, code, &state.values, by_instance);
        state.count_events(&mut self.events);
        self.rounds += rounds;
        self.peak_bytes = self.peak_bytes.max(peak_bytes);
        attempts.iter().for_each(|attempt| attempt.add_to(&mut self.attempts));
    }
}
