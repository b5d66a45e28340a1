//! `consfree run`

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError};

use consfree_analysis::{Error, Options, Query, Stop};
use consfree_host::files::{STDIN, name_of};
use consfree_host::threads::POLL;
use consfree_report::json::{NoAnswer, answers};
use consfree_report::text::{run as text, stats};
use indicatif::ProgressBar;

use crate::files::lines::lines;
use crate::flags::{EngineFlags, QueryFlags, ReadingFlags, StatsFlags};
use crate::limits::{cancel_on_signal, watch};
use crate::output::{Console, Exit, Failure, usage};

/// Find all results of a program on a word or a term
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  consfree run dyck.cf 1100\n  consfree run dyck.cf --term 's [true, false]'\n  consfree run dyck.cf --batch words.txt --json"
)]
pub(crate) struct Run {
    #[command(flatten)]
    query: QueryFlags,
    /// Run each line of a file, or of standard input with -, as a word, and print a line for each; the limits are for each word
    #[arg(long, value_name = "FILE", group = "query", conflicts_with_all = ["stats", "verbose"])]
    batch: Option<PathBuf>,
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
        if let Some(path) = &self.batch {
            return self.run_batch(path, console);
        }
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

    /// A word that is faulty or reaches a limit gets its line too, and the others still run.
    fn run_batch(&self, path: &Path, console: &mut Console) -> Result<Exit, Failure> {
        if path == Path::new(STDIN) && path == self.query.program {
            return Err(usage("the program and the words cannot both be standard input").into());
        }
        let options = self.engine.options();
        cancel_on_signal(&options.cancel);
        let program = self.reading.load(&self.query.program, console)?;
        let runner = program.runner(&self.query.entry, &options)?;
        console.warn(&program.warnings_for(&Query::word("").with_entry(&self.query.entry)));
        let (words, has_reader, mut exit) = (lines(path), console.reader(), Exit::Done);
        for number in 1.. {
            let Some(word) = next_word(&words, &options, console)? else { break };
            let outcome = if self.any { runner.run_any(&word) } else { runner.run(&word) };
            let diagnostics = match &outcome {
                Ok(outcome) => Vec::from_iter(outcome.stop().map(Stop::diagnostic)),
                Err(error) => error.diagnostics().to_vec(),
            };
            match (&outcome, self.json) {
                (Ok(outcome), true) => console.json(&answers::Run::from(outcome), &diagnostics),
                (Ok(outcome), false) => text::write_line(console.out(), outcome),
                (Err(_), true) => console.json(&NoAnswer {}, &diagnostics),
                (Err(_), false) => writeln!(console.out(), "error: {}", diagnostics[0].message()),
            }?;
            if !diagnostics.is_empty() {
                console.note(&format!("on line {number} of {}:\n", name_of(path)));
                console.report(&diagnostics);
                exit = exit.max(if outcome.is_ok() { Exit::Limit } else { Exit::BadInput });
            }
            if !has_reader() {
                break;
            }
        }
        Ok(if options.cancel.reason().is_some() { Exit::Limit } else { exit })
    }
}

/// `None` at the end, or after a signal. Before it waits, the answers so far go out.
fn next_word(
    words: &Receiver<Result<String, Error>>,
    options: &Options,
    console: &mut Console,
) -> Result<Option<String>, Failure> {
    while options.cancel.reason().is_none() {
        if let Ok(word) = words.try_recv() {
            return Ok(Some(word?));
        }
        console.out().flush()?;
        match words.recv_timeout(POLL) {
            Ok(word) => return Ok(Some(word?)),
            Err(RecvTimeoutError::Disconnected) => break,
            Err(RecvTimeoutError::Timeout) => {}
        }
    }
    Ok(None)
}
