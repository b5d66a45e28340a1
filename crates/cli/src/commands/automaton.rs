//! `consfree automaton`

use std::path::PathBuf;

use consfree_analysis::Query;
use consfree_report::automaton::{check_jflap_letters, dot, jflap, table};
use consfree_report::json::answers;
use consfree_report::latex::{check_drawable, tikz};

use crate::flags::{GoalFlags, LatexFlag, LimitFlags, PROGRAM_HELP, ReadingFlags};
use crate::limits::watch;
use crate::output::{Console, Exit, Failure};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// A table of the transitions
    Text,
    /// A graph for Graphviz
    Dot,
    /// A file for JFLAP
    Jff,
    /// A picture for TikZ's automata library
    Tikz,
}

/// Print the minimal automaton of a program whose family is regular
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  consfree automaton parity.cf --format dot | dot -Tsvg > parity.svg"
)]
pub(crate) struct Automaton {
    #[arg(help = PROGRAM_HELP)]
    program: PathBuf,
    #[command(flatten)]
    goal: GoalFlags,
    /// How to print it
    #[arg(long, default_value = "text", conflicts_with = "json")]
    format: Format,
    #[command(flatten)]
    latex: LatexFlag,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Automaton {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let wrapping = self.latex.wrapping(self.format == Format::Tikz, "tikz")?;
        let options = watch(console, self.limits.options(), answers::Automaton::default);
        let program = self.reading.load(&self.program, console)?;
        console.warn(&program.warnings_for(&Query::word("").with_entry(&self.goal.entry)));
        let found =
            program.automaton(Some(&self.goal.entry), self.goal.result.as_deref(), &options)?;
        let answer = answers::Automaton::from(&found);
        if let Some(obstacle) = found.obstacle.as_ref().map(std::slice::from_ref) {
            if self.json {
                console.json(&answer, obstacle)?;
            }
            console.report(obstacle);
            return Ok(Exit::Negative);
        }
        if let Some(automaton) = found.automaton.as_ref().filter(|_| self.format == Format::Jff) {
            check_jflap_letters(automaton.letters())?;
            if automaton.letters().iter().any(|letter| letter.chars().count() > 1) {
                console.note("note: JFLAP reads a longer name as several characters, so type words without spaces\n");
            }
        }
        found.automaton.iter().filter(|_| wrapping.is_some()).try_for_each(check_drawable)?;
        Ok(console.answer(&answer, found.stop.as_ref(), |out| {
            found.automaton.iter().try_for_each(|it| match (self.format, wrapping) {
                (_, Some(wrapping)) => tikz(out, it, wrapping),
                (Format::Dot, _) => dot(out, it),
                (Format::Jff, _) => jflap(out, it),
                _ => table(out, it),
            })
        })?)
    }
}
