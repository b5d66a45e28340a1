//! Work that a limit ended, and what to tell its user.

use consfree_automata::MAX_STATES;
use consfree_base::wording::show_bytes;
use consfree_base::{Budget, Limit, Unfinished};
use consfree_datalog::exhaustive::Refusal;
use consfree_grammars::MAX_EXPRESSION;
use consfree_syntax::{self as syntax, Code, Span};

use super::options::Options;
use crate::diagnostics::Diagnostic;

/// Says that an answer is incomplete: what it lists is right, and what it lacks is unknown.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stop {
    limit: Limit,
    /// The bound on memory that was in force.
    memory: u64,
    /// The size of a table that the exhaustive engine refused, in words.
    table: Option<String>,
    oversized: Option<Oversized>,
}

/// What has passed a bound of its own, which no option raises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Oversized {
    Automaton,
    Expression,
}

impl Stop {
    /// For a limit that the caller watches itself.
    pub fn new(limit: Limit, options: &Options) -> Self {
        Self { limit, memory: options.memory_limit(), table: None, oversized: None }
    }

    pub(crate) fn within(budget: &Budget, why: impl Into<Unfinished>) -> Self {
        let why = why.into();
        let oversized = (why == Unfinished::TooManyStates).then_some(Oversized::Automaton);
        Self { limit: why.limit(), memory: budget.memory() as u64, table: None, oversized }
    }

    pub(crate) fn of_long_expression(budget: &Budget) -> Self {
        Self { oversized: Some(Oversized::Expression), ..Self::within(budget, Limit::Memory) }
    }

    pub(crate) fn refusing(budget: &Budget, refusal: Refusal) -> Self {
        match refusal {
            Refusal::Stopped(limit) => Self::within(budget, limit),
            Refusal::TooLarge { statements, bytes } => {
                let size =
                    bytes.exact().map(|it| format!(" and take about {}", show_bytes(it as usize)));
                let size = size.unwrap_or_default();
                let table = format!("Algorithm 1's table would have {statements} statements{size}");
                Self { table: Some(table), ..Self::within(budget, Limit::Memory) }
            }
        }
    }

    /// The same stop, for the whole of a budget whose share has run out.
    pub(crate) fn of_whole(self, budget: &Budget) -> Self {
        Self { memory: budget.memory() as u64, ..self }
    }

    /// The limit that was reached.
    pub fn limit(&self) -> Limit {
        self.limit
    }

    /// False if it is a fixed limit, which no option raises.
    pub(crate) fn can_be_raised(&self) -> bool {
        self.oversized.is_none()
    }

    /// A warning with the code `limit`: what happened, and what to do about it.
    pub fn diagnostic(&self) -> Diagnostic {
        self.diagnostic_on("the answer")
    }

    /// The same for one part of a job's `work`.
    pub(crate) fn diagnostic_on(&self, work: &str) -> Diagnostic {
        const SMALLER: &str = "try a smaller input; `Options::stats` shows where the work goes";
        let memory = format!("the memory limit of {}", show_bytes(self.memory as usize));
        let (cause, hint): (&str, &str) = match (self.limit, &self.table) {
            _ if self.oversized == Some(Oversized::Expression) => (
                &format!(
                    "the expression passes the limit of {MAX_EXPRESSION} letters and operators"
                ),
                "a grammar may be far shorter",
            ),
            _ if self.oversized == Some(Oversized::Automaton) => (
                &format!(
                    "the automaton, or one on the way to it, passes the limit of {MAX_STATES} states"
                ),
                "a survey can still count and compare the words up to a length",
            ),
            (_, Some(table)) => (
                &format!("{table}, which is past {memory}"),
                "the default engine, `demand`, makes only the statements that the query needs",
            ),
            (Limit::Time, _) => {
                ("the time limit was reached", &format!("raise `Options::timeout`, or {SMALLER}"))
            }
            (Limit::Memory, _) if self.memory >= Budget::MAX_MEMORY => {
                (&format!("{memory}, the most that the tables can address, was reached"), SMALLER)
            }
            (Limit::Memory, _) => (
                &format!("{memory} was reached"),
                &format!("raise `Options::max_memory`, or {SMALLER}"),
            ),
            (Limit::Depth, _) => (
                "the reducer's limit on depth cut off a derivation",
                "raise `Options::max_depth`; the default engine, `demand`, finds all results even if the program loops",
            ),
            (Limit::Steps, _) => (
                "the reducer's limit on steps was reached",
                "raise `Options::max_steps`, or use the default engine, `demand`",
            ),
            _ => ("the run was interrupted", "what is shown was confirmed"),
        };
        let message = format!("{cause}, so {work} is incomplete");
        Diagnostic::placeless(
            syntax::Diagnostic::warning(Code::Limit, Span::default(), message).hint(hint),
        )
    }
}
