//! How a query is evaluated, and within which limits.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::Duration;

use consfree_base::Budget;
use consfree_datalog::Closures;
use consfree_host::clock::Stopwatch;
use consfree_host::memory::default_cap;
use consfree_reducer::Bounds;

use super::control::{Cancel, Listener, Progress};
use super::stats::Race;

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

/// How a survey of words is decided. It never changes an answer that is complete.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Whichever finishes first: one of the two others, or the automaton of a regular program.
    #[default]
    Auto,
    /// One word at a time.
    Enumerate,
    /// All words of a length at once, as a decision diagram.
    Symbolic,
}

/// Start from `Options::default()` and set what you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The evaluator.
    pub engine: Engine,
    /// The representation of closures.
    pub closures: Closures,
    /// The method for surveys. Those of data, and those on another engine than
    /// [`Engine::Demand`], always enumerate.
    pub method: Method,
    /// The most time that a run may take.
    pub timeout: Option<Duration>,
    /// The most bytes that a run's tables may take. By default, half of what is free.
    pub max_memory: Option<u64>,
    /// Whether [`Engine::Demand`] may leave calls untabled. The results are the same.
    pub optimise: bool,
    /// How deep [`Engine::Reducer`] nests calls.
    pub max_depth: usize,
    /// The most steps of [`Engine::Reducer`]. By default 3,000,000, while calls are being cut off.
    pub max_steps: Option<u64>,
    /// How many threads a survey, or a batch of files or suites, may use. By default, one a core.
    pub jobs: Option<NonZeroUsize>,
    /// Whether answers come with [`crate::Stats`].
    pub stats: bool,
    /// Ends the work of every job that is given these options, or a clone of them.
    pub cancel: Cancel,
    pub(crate) listener: Listener<Progress>,
    pub(crate) race_listener: Listener<Race>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            engine: Engine::Demand,
            closures: Closures::Auto,
            method: Method::Auto,
            timeout: None,
            max_memory: None,
            optimise: true,
            max_depth: 1 << 20,
            max_steps: None,
            jobs: None,
            stats: false,
            cancel: Cancel::default(),
            listener: Listener::NONE,
            race_listener: Listener::NONE,
        }
    }
}

impl Options {
    /// Calls `listen` as the work goes on, from any of its threads.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Options, Program, Progress, Survey};
    ///
    /// let (sender, lengths) = std::sync::mpsc::channel();
    /// let mut options = Options::default();
    /// options.on_progress(move |progress| {
    ///     if let Progress::Inputs { length, .. } = progress {
    ///         sender.send(length).unwrap();
    ///     }
    /// });
    /// Program::parse("start cs -> true")?.accepts(&Survey::words(1..=3), &options)?.count();
    /// assert_eq!(lengths.try_iter().max(), Some(3));
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn on_progress(&mut self, listen: impl Fn(Progress) + Send + Sync + 'static) {
        self.listener = Listener(Some(Arc::new(move |&progress| listen(progress))));
    }

    /// Calls `listen` when a race of a run or a survey ends. While a long one is under way, it is
    /// also called each time that the work has doubled.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Options, Program, Survey};
    ///
    /// let (sender, winners) = std::sync::mpsc::channel();
    /// let mut options = Options::default();
    /// options.on_race(move |race| sender.send(race.winner.as_ref().map(|it| it.method)).unwrap());
    /// Program::parse("start w -> or w")?.accepts(&Survey::words(64..=64), &options)?.count();
    /// assert_eq!(winners.try_iter().last(), Some(Some("symbolic")));
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn on_race(&mut self, listen: impl Fn(&Race) + Send + Sync + 'static) {
        self.race_listener = Listener(Some(Arc::new(listen)));
    }

    /// The bound on a run's tables that is in force, in bytes.
    pub fn memory_limit(&self) -> u64 {
        self.max_memory.unwrap_or_else(default_cap).min(Budget::MAX_MEMORY)
    }

    /// A budget whose time starts now.
    pub(crate) fn budget(&self) -> Budget {
        Budget {
            time: self.timeout.map(|timeout| (Stopwatch::start(), timeout)),
            max_memory: usize::try_from(self.memory_limit()).unwrap_or(usize::MAX),
            signal: self.cancel.0.clone(),
        }
    }

    pub(crate) fn reducer_bounds(&self) -> Bounds {
        Bounds { depth: self.max_depth, steps: self.max_steps }
    }
}
