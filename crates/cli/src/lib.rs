//! The command line: one file for each command.

mod accepts;
mod check;
mod console;
mod convert;
mod counter;
mod equiv;
mod example;
mod explain;
mod facts;
mod files;
mod flags;
mod from_tm;
mod reference;
mod run;
mod suite;
mod tsv;
mod verify;
mod watchdog;
mod why_not;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use consfree_syntax::Code;

use self::console::{Console, Exit, Failure};
use crate::Error;

/// Decides and classifies cons-free programs: functional programs that may read their input but
/// never build data.
///
/// A PROGRAM is a .cf file, a rewriting system in an .ari or .trs file, or - for standard input.
#[derive(Parser)]
#[command(
    name = "consfree",
    bin_name = "consfree",
    version,
    max_term_width = 100,
    after_help = "\
Example:
  consfree example dyck > dyck.cf
  consfree check dyck.cf
  consfree accepts dyck.cf --max-length 6

Exit codes:
  0  done; a rejected word is a normal answer
  1  a negative verdict
  2  bad usage, or input that cannot be read
  3  a limit stopped the work, so the answer is unknown"
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Check),
    Run(run::Run),
    Accepts(accepts::Accepts),
    Explain(explain::Explain),
    Verify(verify::Verify),
    Equiv(equiv::Equiv),
    Facts(facts::Facts),
    Suite(suite::Suite),
    Counter(counter::Counter),
    FromTm(from_tm::FromTm),
    Convert(convert::Convert),
    Example(example::Example),
    Schema(reference::Schema),
    Completions(reference::Completions),
    Man(reference::Man),
}

impl Command {
    fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        match self {
            Self::Check(command) => command.run(console),
            Self::Run(command) => command.run(console),
            Self::Accepts(command) => command.run(console),
            Self::Explain(command) => command.run(console),
            Self::Verify(command) => command.run(console),
            Self::Equiv(command) => command.run(console),
            Self::Facts(command) => command.run(console),
            Self::Suite(command) => command.run(console),
            Self::Counter(command) => command.run(console),
            Self::FromTm(command) => command.run(console),
            Self::Convert(command) => command.run(console),
            Self::Example(command) => command.run(console),
            Self::Schema(command) => command.run(console),
            Self::Completions(command) => command.run(console),
            Self::Man(command) => command.run(console),
        }
    }
}

pub(crate) fn main() -> ExitCode {
    // Read before clap does, so that even a usage error can be answered in JSON.
    let words: Vec<_> = std::env::args_os().skip(1).take_while(|word| word != "--").collect();
    let has = |wanted: &str| words.iter().any(|word| word == wanted);
    let writes_facts =
        words.first().is_some_and(|word| word == "facts") && !has("tsv") && !has("--format=tsv");
    let mut console = Console::new(has("--json") || writes_facts);
    let outcome = match Arguments::try_parse() {
        Ok(arguments) => arguments.command.run(&mut console),
        Err(error) if error.use_stderr() && console.wants_json() => {
            let text = error.render().to_string();
            let cause: Vec<_> =
                text.lines().take_while(|line| !line.is_empty()).map(str::trim).collect();
            Err(Error::placeless(Code::Usage, cause.join(" ").trim_start_matches("error: ")).into())
        }
        Err(error) => {
            let exit = if error.use_stderr() { Exit::BadInput } else { Exit::Done };
            error.print().map(|()| exit).map_err(Failure::from)
        }
    };
    ExitCode::from(console.finish(outcome) as u8)
}
