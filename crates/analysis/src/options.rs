//! How a query is evaluated, and within which limits.

use std::time::{Duration, Instant};

use consfree_program::Budget;
use consfree_reducer::Bounds;

/// The evaluator. All three have one meaning.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// A Datalog fixpoint over only the statements that the query needs.
    #[default]
    Demand,
    /// The paper's Algorithm 1 to the letter. It needs unary variables, and small inputs.
    Exhaustive,
    /// The paper's reduction clauses, to a bound on depth.
    Reducer,
}

/// How [`Engine::Demand`] represents a function that is passed as a value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Closures {
    /// Whichever of the two finishes first. It always stops.
    #[default]
    Auto,
    /// As a symbol and its arguments. It does not stop if closures nest without bound.
    Name,
    /// As a set of (argument, result) pairs. It always stops.
    Graph,
}

/// Start from `Options::default()` and set what you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The evaluator.
    pub engine: Engine,
    /// The representation of closures.
    pub closures: Closures,
    /// The most time that a run may take.
    pub timeout: Option<Duration>,
    /// The most bytes that a run's tables may take. By default, half of what is free.
    pub max_memory: Option<u64>,
    pub(crate) optimise: bool,
    pub(crate) reducer: Bounds,
}

impl Default for Options {
    fn default() -> Self {
        let reducer = Bounds { depth: 1 << 20, steps: u64::MAX };
        Self {
            engine: Engine::Demand,
            closures: Closures::Auto,
            timeout: None,
            max_memory: None,
            optimise: true,
            reducer,
        }
    }
}

impl Options {
    /// A budget whose time starts now.
    pub(crate) fn budget(&self) -> Budget {
        let max_memory = self.max_memory.unwrap_or_else(crate::memory::default_cap);
        Budget {
            deadline: self.timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            max_memory: usize::try_from(max_memory).unwrap_or(usize::MAX),
            ..Budget::default()
        }
    }

    pub(crate) fn representation(&self) -> consfree_datalog::Closures {
        match self.closures {
            Closures::Auto => consfree_datalog::Closures::Auto,
            Closures::Name => consfree_datalog::Closures::Name,
            Closures::Graph => consfree_datalog::Closures::Graph,
        }
    }
}
