//! `consfree equiv` and `consfree subset`, which have the same flags.

use std::io::Write;
use std::path::PathBuf;

use consfree_analysis::internal::{Equivalence, Extent, equivalence};
use consfree_analysis::{Comparison, Program};
use consfree_base::Mismatch;
use consfree_report::json::{Body, answers};
use consfree_report::text::verdicts as text;

use crate::flags::{MethodFlags, PROGRAM_HELP, ReadingFlags, SurveyFlags};
use crate::limits::watch;
use crate::output::{Console, Exit, Failure, follow};

/// Find the first word, or other input, that only one of two programs accepts
///
/// With no length, it compares two regular programs on all words.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  consfree equiv palindrome.cf chain.cf --max-length 10\n  consfree equiv homework.jff 're:(a|b)*abb'"
)]
pub(crate) struct Equiv {
    #[command(flatten)]
    pub flags: ComparisonFlags,
}

/// Find the first word, or other input, that the first program accepts and the second does not
///
/// With no length, it answers for all words, if the second is regular and the first regular or context-free.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  consfree subset palindrome.cf parity.cf --max-length 10\n  consfree subset dyck.cf 're:1.*0'"
)]
pub(crate) struct Subset {
    #[command(flatten)]
    pub flags: ComparisonFlags,
}

#[derive(clap::Args)]
pub(crate) struct ComparisonFlags {
    #[arg(help = PROGRAM_HELP)]
    first: PathBuf,
    /// Another
    second: PathBuf,
    #[command(flatten)]
    survey: SurveyFlags,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    engine: MethodFlags,
}

impl Equiv {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        self.flags.compare::<answers::Equiv>(Mismatch::Either, console)
    }
}

impl Subset {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        self.flags.compare::<answers::Subset>(Mismatch::OnlyFirst, console)
    }
}

impl ComparisonFlags {
    fn compare<Answer>(self, mismatch: Mismatch, console: &mut Console) -> Result<Exit, Failure>
    where
        Answer: Body + Default + for<'a> From<&'a Equivalence> + 'static,
    {
        let mut options = watch(console, self.engine.options(), Answer::default);
        options.jobs = self.survey.jobs.jobs;
        let bar = follow(console, &mut options);
        let reading = &self.reading.reading();
        let programs =
            [Program::load_with(&self.first, reading)?, Program::load_with(&self.second, reading)?];
        self.reading.note_if_idle(&programs.each_ref().map(Program::notation), console);
        let survey = self.survey.survey(self.survey.lengths(&programs)?);
        let extent = match self.survey.has_extent() {
            false => Extent::EveryLength,
            true if self.survey.skips_empty_word(&programs) => Extent::SurveyThenEmptyWord,
            true => Extent::Survey,
        };
        let found =
            equivalence(&programs, &survey, (mismatch, extent), &options, &|it| console.warn(it))?;
        bar.finish_and_clear();

        let Comparison { difference, stop, .. } = &found.comparison;
        let as_text = |out: &mut dyn Write| writeln!(out, "{}", text::equivalence(&found));
        let exit = console.answer(&Answer::from(&found), stop.as_ref(), as_text)?;
        match text::empty_word_note(&found) {
            Some(note) => console.note(&note),
            None => self.survey.note_if_empty(&programs, console),
        }
        Ok(if difference.is_some() { Exit::Negative } else { exit })
    }
}
