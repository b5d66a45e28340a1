//! `consfree convert`

use std::io::Write;
use std::path::PathBuf;

use consfree_syntax::print_module;
use consfree_syntax::tree::Namespace;

use super::console::{Console, Exit, Failure};
use crate::Program;
use crate::read::read_source;

/// Print a rewriting system as a .cf program with the same results
#[derive(clap::Args)]
#[command(after_help = "Example:\n  consfree convert even.ari > even.cf")]
pub(super) struct Convert {
    /// An .ari, .trs or .cf file
    program: PathBuf,
}

impl Convert {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let (_, mut module) = Program::from_source(read_source(&self.program)?)?;
        let out = console.out();
        for renaming in consfree_rewriting::convert(&mut module) {
            let what = if renaming.namespace == Namespace::Types { "The sort " } else { "" };
            writeln!(
                out,
                "-- {what}`{}` is renamed to `{}`, because that name is built in.",
                renaming.from, renaming.to
            )?;
        }
        out.write_all(print_module(&module).as_bytes())?;
        Ok(Exit::Done)
    }
}
