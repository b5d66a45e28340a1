//! `consfree describe`

use std::path::PathBuf;

use consfree_analysis::Query;
use consfree_report::json::description::Describe as Answer;
use consfree_report::text::description;

use crate::flags::{GoalFlags, LimitFlags, PROGRAM_HELP, ReadingFlags};
use crate::limits::watch;
use crate::output::{Console, Exit, Failure};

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
        let found = program.describe(entry, result, self.max_length, &options)?;
        Ok(console.answer(&Answer::from(&found), found.stop.as_ref(), |out| {
            description::write(out, &found)
        })?)
    }
}
