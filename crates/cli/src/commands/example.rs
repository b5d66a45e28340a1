//! `consfree example`

use std::io::Write;

use consfree_analysis::internal::{Code, placeless};

use crate::output::{Console, Exit, Failure};

/// An example's path under `fixtures/`, what it shows, and its text.
pub type Bundled = (&'static str, &'static str, &'static str);

/// List the bundled examples, or print one
#[derive(clap::Args)]
#[command(after_help = "Example:\n  consfree example\n  consfree example dyck > dyck.cf")]
pub(crate) struct Example {
    /// The example to print
    name: Option<String>,
}

fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// A program is known without its `.cf`.
fn short_name(path: &str) -> &str {
    file_name(path).trim_end_matches(".cf")
}

impl Example {
    pub fn run(self, examples: &[Bundled], console: &mut Console) -> Result<Exit, Failure> {
        let Some(name) = self.name else {
            examples.iter().try_for_each(|(path, summary, _)| {
                writeln!(console.out(), "{:20} {summary}", short_name(path))
            })?;
            return Ok(Exit::Done);
        };
        let is_named = |path: &str| {
            file_name(path) == name || file_name(path).split('.').next() == Some(&name)
        };
        let hint = Some("`consfree example` lists them");
        let unknown = || placeless(Code::Usage, format!("there is no example `{name}`"), hint);
        let (_, _, text) = examples.iter().find(|(path, ..)| is_named(path)).ok_or_else(unknown)?;
        console.out().write_all(text.as_bytes())?;
        Ok(Exit::Done)
    }
}
