//! `consfree convert`

use std::path::PathBuf;

use consfree_analysis::Stop;
use consfree_analysis::internal::written;
use consfree_report::json::NoAnswer;
use consfree_report::latex;

use crate::flags::{LatexFlag, LimitFlags, PROGRAM_HELP, ReadingFlags};
use crate::limits::watch;
use crate::output::{Console, Exit, Failure};

/// Print a program in any notation as one .cf file in the core language, or as LaTeX
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  consfree convert even.ari > even.cf\n  consfree convert cyk.cf > core.cf"
)]
pub(crate) struct Convert {
    #[arg(help = PROGRAM_HELP)]
    program: PathBuf,
    /// What to print
    #[arg(long, default_value = "cf")]
    format: Format,
    #[command(flatten)]
    latex: LatexFlag,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// One file in the core language
    Cf,
    /// The rules as they are written, aligned for a paper
    Latex,
}

impl Convert {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let wrapping = self.latex.wrapping(self.format == Format::Latex, "latex")?;
        let options = watch(console, self.limits.options(), || NoAnswer {});
        let (program, mut text) = (self.reading.load(&self.program, console)?, Vec::new());
        match wrapping {
            Some(wrapping) => latex::rules(&mut text, &written(&program)?, wrapping)?,
            None => text = program.convert()?.into_bytes(),
        }
        let stop = options.cancel.reason().map(|limit| Stop::new(limit, &options));
        let shown = if stop.is_none() { &text[..] } else { &[] };
        Ok(console.answer(&NoAnswer {}, stop.as_ref(), |out| out.write_all(shown))?)
    }
}
