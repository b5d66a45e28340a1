//! `consfree verify`

use std::path::PathBuf;

use consfree_analysis::Evidence;
use consfree_report::json::answers;
use consfree_report::text::verdicts::verification;

use crate::flags::{LimitFlags, PROGRAM_HELP, ReadingFlags};
use crate::limits::watch;
use crate::output::{Console, Exit, Failure};

/// Check a proof or a certificate against a program, without the engine
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  consfree explain dyck.cf 1100 --json > proof.json\n  consfree verify dyck.cf proof.json"
)]
pub(crate) struct Verify {
    #[arg(help = PROGRAM_HELP)]
    program: PathBuf,
    /// The output of `explain --json` or of `certify`, or - for standard input
    document: PathBuf,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Verify {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let options = watch(console, self.limits.options(), answers::Verify::default);
        let program = self.reading.load(&self.program, console)?;
        let evidence = Evidence::load(&self.document)?;
        let found = program.verify_evidence(&evidence, &options);
        let answer = answers::Verify::new(&evidence, &found);
        let exit = console.answer(&answer, found.stop.as_ref(), |out| {
            writeln!(out, "{}", verification(&found))
        })?;
        Ok(if found.valid == Some(false) { Exit::Negative } else { exit })
    }
}
