//! `consfree describe`

use std::io::Write;
use std::path::PathBuf;

use consfree_analysis::Query;
use consfree_report::json::NoAnswer;
use consfree_report::json::description::Describe as Answer;
use consfree_report::text::description;

use crate::flags::{GoalFlags, LimitFlags, PROGRAM_HELP, ReadingFlags};
use crate::limits::watch;
use crate::output::{Console, Exit, Failure};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// A few sentences
    Text,
    /// A context-free grammar, as in a .cfg file
    Grammar,
    /// A regular expression, as in a .re file
    Regex,
}

/// Say whether a language is empty, finite or universal, or print it as a grammar or an expression
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  consfree describe dyck.cf\n  consfree describe dyck.cf --format grammar"
)]
pub(crate) struct Describe {
    #[arg(help = PROGRAM_HELP)]
    program: PathBuf,
    #[command(flatten)]
    goal: GoalFlags,
    /// For what the family leaves open, search the words of up to N letters
    #[arg(long, value_name = "N", default_value = "16")]
    max_length: usize,
    /// How to print it
    #[arg(long, default_value = "text", conflicts_with = "json")]
    format: Format,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Describe {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let options = watch(console, self.limits.options(), Answer::default);
        let program = self.reading.load(&self.program, console)?;
        let (entry, result) = (Some(&*self.goal.entry), self.goal.result.as_deref());
        console.warn(&program.warnings_for(&Query::word("").with_entry(&self.goal.entry)));
        let rendering = match self.format {
            Format::Grammar => program.grammar(entry, result, &options)?,
            Format::Regex => program.expression(entry, result, &options)?,
            Format::Text => {
                let found = program.describe(entry, result, self.max_length, &options)?;
                let as_text = |out: &mut dyn Write| description::write(out, &found);
                return Ok(console.answer(&Answer::from(&found), found.stop.as_ref(), as_text)?);
            }
        };
        if let Some(obstacle) = rendering.obstacle {
            console.report(&[obstacle]);
            return Ok(Exit::Negative);
        }
        let as_text =
            |out: &mut dyn Write| out.write_all(rendering.text.unwrap_or_default().as_bytes());
        Ok(console.answer(&NoAnswer {}, rendering.stop.as_ref(), as_text)?)
    }
}
