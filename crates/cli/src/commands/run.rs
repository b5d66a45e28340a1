//! `consfree run`

use consfree_report::json::answers;
use consfree_report::text::{run as text, stats};
use indicatif::ProgressBar;

use crate::flags::{EngineFlags, QueryFlags, ReadingFlags, StatsFlags};
use crate::limits::watch;
use crate::output::{Console, Exit, Failure};

/// Find all results of a program on a word or a term
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  consfree run dyck.cf 1100\n  consfree run dyck.cf --term 's [true, false]'"
)]
pub(crate) struct Run {
    #[command(flatten)]
    query: QueryFlags,
    /// Stop as soon as `true` is a result
    #[arg(long)]
    any: bool,
    #[command(flatten)]
    stats: StatsFlags,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    engine: EngineFlags,
}

impl Run {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let mut options = watch(console, self.engine.options(), answers::Run::default);
        self.stats.apply(&mut options, &ProgressBar::hidden());
        let program = self.reading.load(&self.query.program, console)?;
        let query = self.query.query()?;
        console.warn(&program.warnings_for(&query));
        let outcome = if self.any {
            program.run_any(&query, &options)
        } else {
            program.run(&query, &options)
        }?;
        let exit = console.answer(&answers::Run::from(&outcome), outcome.stop(), |out| {
            text::write(out, &outcome)
        })?;
        if self.json {
            return Ok(exit);
        }
        // Its authors expect a stuck call to be a normal form, so they are told which it is.
        if program.is_rewriting_system()
            && outcome.results.is_empty()
            && outcome.limit.is_none()
            && let Some(end) = program.why_not(&query, &options)?.stuck().next()
        {
            console.note(&text::stuck_note(end));
        }
        if let Some(stats) = outcome.stats() {
            console.note(&stats::tables(stats));
        }
        Ok(exit)
    }
}
