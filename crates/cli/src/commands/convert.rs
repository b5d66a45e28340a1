//! `consfree convert`

use std::path::PathBuf;

use consfree_analysis::Stop;
use consfree_report::json::NoAnswer;

use crate::flags::{LimitFlags, PROGRAM_HELP, ReadingFlags};
use crate::limits::watch;
use crate::output::{Console, Exit, Failure};

/// Print a program in any notation as one .cf file in the core language
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  consfree convert even.ari > even.cf\n  consfree convert cyk.cf > core.cf"
)]
pub(crate) struct Convert {
    #[arg(help = PROGRAM_HELP)]
    program: PathBuf,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Convert {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let options = watch(console, self.limits.options(), || NoAnswer {});
        let text = self.reading.load(&self.program, console)?.convert()?;
        let stop = options.cancel.reason().map(|limit| Stop::new(limit, &options));
        let shown = if stop.is_none() { text.as_bytes() } else { &[] };
        Ok(console.answer(&NoAnswer {}, stop.as_ref(), |out| out.write_all(shown))?)
    }
}
