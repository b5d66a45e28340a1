//! What a run of the demand engine leaves: results, facts and statistics.

use consfree_base::Limit;
use consfree_program::{InstanceId, ValueId, Values};
use rustc_hash::FxHashSet;

use super::call_id::CallId;
use super::recorder::{Recorder, Silent};
use super::state::DemandState;
use crate::attempt::Attempt;
use crate::facts::Facts;
use crate::lower::Stage;
use crate::stats::Stats;

const CALLS_AFTER_A_STOP: usize = 100_000;

pub struct Solution<'c, R = Silent> {
    pub(super) state: DemandState<'c, R>,
    pub(super) goal: CallId,
    /// After a stop: the results that the other side of the race had confirmed.
    pub(super) salvaged: Vec<ValueId>,
    /// Why the results may be incomplete.
    pub stop: Option<Limit>,
    /// Whether it has all results. Without a stop, it may still have ended at the one that was wanted.
    pub(super) is_fixpoint: bool,
    pub(super) rounds: u64,
    pub(super) peak_bytes: usize,
    pub(super) attempts: Vec<Attempt>,
}

#[expect(private_bounds, reason = "other crates have only the silent kind")]
impl<R: Recorder> Solution<'_, R> {
    /// In no particular order; after a stop, one may come twice.
    pub fn results(&self) -> impl Iterator<Item = ValueId> {
        self.state.results_of(self.goal).chain(self.salvaged.iter().copied())
    }

    pub(super) fn count_into(&self, stats: &mut Stats) {
        stats.count(&self.state, self.rounds, self.peak_bytes, &self.attempts);
        let own: FxHashSet<_> = self.state.results_of(self.goal).collect();
        stats.events.salvaged += self.results().filter(|result| !own.contains(result)).count();
    }

    /// Every tabled call. Only a plan for facts, or a plain one, tables all the calls of the source. After a
    /// stop it gives the oldest calls only, since writing them all would overrun the limit.
    pub fn facts(&self) -> Facts {
        let state = &self.state;
        let rows = state
            .calls
            .all(state.code)
            .take(self.stop.map_or(usize::MAX, |_| CALLS_AFTER_A_STOP))
            .filter_map(|call| {
                let function = state.code[state.calls.function(call)];
                let results = match function.stage {
                    Stage::Rules(_) if function.instance == InstanceId::GOAL => {
                        self.results().collect()
                    }
                    Stage::Rules(_) => state.results_of(call).collect(),
                    _ => return None,
                };
                Some((function.instance, state.arguments_of(call).collect(), results))
            });
        Facts::export(state.query, &state.values, std::iter::empty(), rows.collect(), self.stop)
    }
}

impl Solution<'_> {
    pub fn values(&self) -> &Values {
        &self.state.values
    }

    /// Whether these are all the results.
    pub fn is_complete(&self) -> bool {
        self.is_fixpoint && self.stop.is_none()
    }

    /// The work that it took, in a unit that does not depend on timing.
    pub fn fuel(&self) -> u64 {
        self.state.fuel
    }

    pub fn stats(&self) -> Stats {
        let mut stats = Stats::default();
        self.count_into(&mut stats);
        stats
    }
}
