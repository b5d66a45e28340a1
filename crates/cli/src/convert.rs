//! `consfree convert`

use std::io::Write;
use std::path::PathBuf;

use consfree_analysis::Program;

use crate::console::{Console, Exit, Failure};

/// Print a program or a rewriting system as one .cf file in the core language
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  consfree convert even.ari > even.cf\n  consfree convert cyk.cf > core.cf"
)]
pub(crate) struct Convert {
    /// An .ari, .trs or .cf file
    program: PathBuf,
}

impl Convert {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let text = Program::load(&self.program)?.convert()?;
        console.out().write_all(text.as_bytes())?;
        Ok(Exit::Done)
    }
}
