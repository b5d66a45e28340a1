//! `consfree equiv`

use std::ops::RangeInclusive;
use std::path::PathBuf;

use consfree_program::EntryArguments;

use super::console::{Console, Exit, Failure, progress_bar};
use super::flags::{EngineFlags, SurveyFlags};
use super::watchdog::watch;
use crate::Program;
use crate::evaluate::{Evaluator, Halt};
use crate::json::answers;
use crate::query::{acceptance, entry_query};
use crate::survey::{Space, Survey, Words, positions};

/// Find the first word that only one of two programs accepts
#[derive(clap::Args)]
#[command(after_help = "Example:\n  consfree equiv palindrome.cf chain.cf --max-length 10")]
pub(super) struct Equiv {
    /// A .cf, .ari or .trs file
    first: PathBuf,
    /// Another
    second: PathBuf,
    /// Compare on every word of up to N bits
    #[arg(long, value_name = "N")]
    max_length: usize,
    #[command(flatten)]
    survey: SurveyFlags,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    engine: EngineFlags,
}

impl Equiv {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let options = self.engine.options();
        let budget = options.budget();
        watch(console, &budget, answers::Equiv::default);
        let lengths = self.survey.lengths(1, self.max_length)?;
        let programs = [Program::load(&self.first)?, Program::load(&self.second)?];
        let query =
            |at: usize| entry_query(&programs[at], &self.survey.entry, EntryArguments::Word);
        let queries = [query(0)?, query(1)?];
        let prepare = |at: usize| -> Result<_, Failure> {
            let wanted = acceptance(&programs[at], &queries[at], self.survey.result.as_deref())?;
            Ok((Evaluator::new(&programs[at], &queries[at], &options)?, wanted))
        };
        let (prepared, jobs, progress) =
            ([prepare(0)?, prepare(1)?], self.survey.jobs.start(), progress_bar());
        let surveys = prepared.each_ref().map(|(evaluator, wanted)| Survey {
            jobs,
            progress: progress.clone(),
            ..Survey::new(evaluator, &Words, wanted, &budget)
        });
        let difference = first_difference(&surveys, lengths.clone());
        progress.finish_and_clear();

        let name = |at: usize| programs[at].source.name();
        let (answer, text) = match &difference {
            Ok(None) => (
                answers::Equiv { equivalent: Some(true), complete: true, ..Default::default() },
                format!("equivalent on all words of {} to {} bits", lengths.start(), lengths.end()),
            ),
            Ok(Some((word, by))) => (
                answers::Equiv {
                    equivalent: Some(false),
                    witness: Some(word.clone()),
                    accepted_by: Some(name(*by).to_owned()),
                    complete: true,
                },
                format!(
                    "they differ on {}: {} accepts it, and {} does not",
                    if word.is_empty() { "the empty word" } else { word },
                    name(*by),
                    name(1 - by)
                ),
            ),
            Err((length, _)) => (
                answers::Equiv::default(),
                format!("unknown: they agree on the words of fewer than {length} bits"),
            ),
        };
        let exit =
            console.answer(&answer, difference.err().map(|(_, halt)| (halt, &budget)), |out| {
                writeln!(out, "{text}")
            })?;
        Ok(if answer.witness.is_some() { Exit::Negative } else { exit })
    }
}

/// The first word on which the two differ, and the index of the one that accepts it; or the
/// length at which a limit was reached.
fn first_difference(
    [a, b]: &[Survey; 2],
    lengths: RangeInclusive<usize>,
) -> Result<Option<(String, usize)>, (usize, Halt)> {
    for (a, b) in a.windows(lengths.clone()).zip(b.windows(lengths)) {
        if let Some(halt) = a.halt.or(b.halt) {
            return Err((a.length, halt));
        }
        if let Some(position) =
            positions(a.accepted.iter().zip(&b.accepted).map(|(a, b)| a ^ b)).next()
        {
            let by_second = b.accepted[position as usize / 64] >> (position % 64) & 1;
            return Ok(Some((Words.name(a.length, a.number, position), by_second as usize)));
        }
    }
    Ok(None)
}
