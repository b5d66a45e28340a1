//! `consfree run`

use std::fmt::Write;
use std::time::Instant;

use consfree_syntax::quote_name;

use super::console::{Console, Exit, Failure, counted};
use super::flags::{EngineFlags, QueryFlags};
use super::watchdog::watch;
use super::why_not::first_stuck_call;
use crate::evaluate::Evaluator;
use crate::json::answers::{self, OptionalStats, Stats};
use crate::memory::show_bytes;
use crate::{Outcome, Program};

/// Find all results of a program on a word or a term
#[derive(clap::Args)]
#[command(
    override_usage = "consfree run [OPTIONS] <PROGRAM> <WORD | --word-file FILE | --term TERM | --term-file FILE>"
)]
#[command(
    after_help = "Example:\n  consfree run dyck.cf 1100\n  consfree run dyck.cf --term 's [true, false]'"
)]
pub(super) struct Run {
    #[command(flatten)]
    query: QueryFlags,
    /// Show where the work went, even if a limit stopped it
    #[arg(long)]
    stats: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    engine: EngineFlags,
}

impl Run {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let (options, started) = (self.engine.options(), Instant::now());
        let budget = options.budget();
        watch(console, &budget, answers::Run::default);
        let program = Program::load(&self.query.program)?;
        let (query, input) = self.query.query()?.prepare(&program)?;
        // Its authors expect a stuck call to be a normal form, so they are told which it is.
        let system_input = (!program.checked.has_prelude() && !self.json).then(|| input.clone());
        let (outcome, stats) =
            Evaluator::new(&program, &query, &options)?.run(input, &budget, self.stats);
        let stats = stats.map(|stats| Stats::of(&program, &stats, started.elapsed()));

        let halt = outcome.halt().map(|halt| (halt, &budget));
        let (accepted, complete) = (outcome.accepted(), halt.is_none());
        let text = describe(&outcome, query.result_value("true").is_ok());
        let answer = answers::Run {
            results: outcome.results,
            accepted,
            complete,
            stats: OptionalStats { stats },
        };
        let exit = console.answer(&answer, halt, |out| {
            writeln!(out, "{text}")?;
            answer.results.iter().try_for_each(|result| writeln!(out, "  {result}"))
        })?;
        if let Some(input) = system_input.filter(|_| complete && answer.results.is_empty())
            && let Some(call) = first_stuck_call(&query, input, &budget)
        {
            console.note(&format!(
                "note: the query is stuck at {call}, which matches no rule.\n{}\n",
                super::why_not::NOT_INNERMOST
            ));
        }
        if let Some(stats) = answer.stats.stats.as_ref().filter(|_| !self.json) {
            console.note(&stats_table(stats));
        }
        Ok(exit)
    }
}

/// The line above the results. `can_accept` says whether `true` has their type.
fn describe(outcome: &Outcome, can_accept: bool) -> String {
    let results = match (outcome.results.len(), outcome.limit) {
        (0, None) => "no results".to_owned(),
        (0, Some(_)) => "no results so far".to_owned(),
        (count, None) => format!("{}:", counted(count, "result")),
        (count, Some(_)) => format!("{} so far:", counted(count, "result")),
    };
    match outcome.accepted() {
        _ if !can_accept => results,
        Some(true) => format!("accepted, with {results}"),
        Some(false) => format!("rejected, with {results}"),
        None => format!("unknown, with {results}"),
    }
}

pub(super) fn stats_table(stats: &Stats) -> String {
    let width = stats
        .symbols
        .iter()
        .map(|it| quote_name(&it.name).chars().count())
        .fold(6, usize::max)
        .min(40);
    let mut table =
        format!("\n{:width$} {:>12} {:>12} {:>12}\n", "symbol", "calls", "results", "closures");
    let rows = stats
        .symbols
        .iter()
        .map(|it| (quote_name(&it.name), it.calls, it.results, it.closures, it.inlined));
    for (name, calls, results, closures, inlined) in
        rows.chain([("total".into(), stats.calls, stats.results, stats.closures, false)])
    {
        let note = if inlined { "  evaluated in place" } else { "" };
        writeln!(table, "{name:width$} {calls:>12} {results:>12} {closures:>12}{note}")
            .expect("a String takes any text");
    }
    let (rounds, memory) = (counted(stats.rounds, "round"), show_bytes(stats.peak_memory_bytes));
    table
        + &format!(
            "\n{rounds}, closures by {}, peak memory {memory} in tables, {:.3} s\n",
            stats.representation, stats.seconds
        )
}
