//! Limits on one piece of work.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use consfree_host::clock::Stopwatch;

/// What ended some work before its answer was known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The time that it was given.
    Time,
    /// The bound on its tables.
    Memory,
    /// The reducer's bound on depth.
    Depth,
    /// It was cancelled, as by Ctrl-C.
    Interrupted,
    /// The reducer's bound on steps.
    Steps,
}

/// Why work that can take turns in a race has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unfinished {
    /// It has used up the fuel of its turn, and can go on in the next.
    TurnOver,
    /// An automaton has more states than any may have.
    TooManyStates,
    Limit(Limit),
}

impl From<Limit> for Unfinished {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl Unfinished {
    /// What users are told of work that has ended this way.
    pub fn limit(self) -> Limit {
        match self {
            Self::Limit(limit) => limit,
            Self::TooManyStates => Limit::Memory,
            Self::TurnOver => unreachable!("a race goes on when a turn is over"),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Budget {
    /// When the work began, and how long it may take.
    pub time: Option<(Stopwatch, Duration)>,
    /// A bound on the evaluator's own tables. They count their bytes themselves, so that
    /// evaluations that share a process cannot stop one another.
    pub max_memory: usize,
    /// Lets another thread end the work.
    pub signal: Arc<OnceLock<Limit>>,
}

impl Budget {
    /// Tables are indexed by `u32`, and below this size none of them can overflow.
    pub const MAX_MEMORY: u64 = 15 << 30;

    pub fn check(&self, bytes: usize) -> Result<(), Limit> {
        if let Some(&stop) = self.signal.get() {
            Err(stop)
        } else if bytes > self.memory() {
            Err(Limit::Memory)
        } else if self.time.is_some_and(|(started, allowed)| started.elapsed() >= allowed) {
            Err(Limit::Time)
        } else {
            Ok(())
        }
    }

    /// The bound on memory that is in force.
    pub fn memory(&self) -> usize {
        (self.max_memory as u64).min(Self::MAX_MEMORY) as usize
    }

    /// The budget of one of `workers` that run at once.
    pub fn shared_by(&self, workers: usize) -> Self {
        Self { max_memory: self.max_memory / workers.max(1), ..self.clone() }
    }
}

impl Default for Budget {
    fn default() -> Self {
        Self { time: None, max_memory: usize::MAX, signal: Arc::default() }
    }
}
