//! The command line. Start reading at `commands/`.
//!
//! Internal to `consfree`: only that crate's API and its commands are stable.

#![allow(clippy::disallowed_methods, reason = "only the library must run in a browser")]

mod commands;
mod files;
mod flags;
mod limits;
mod output;

use std::process::ExitCode;

use clap::Parser;
use clap::error::{ContextKind, ContextValue, ErrorKind};

pub use self::commands::Bundled;
use self::commands::Command;
use self::output::{Console, Exit, Failure, usage};

/// Decides and classifies cons-free programs: functional programs that may read their input but
/// never build data.
///
/// A PROGRAM is a .cf file, a rewriting system (.ari, .trs), a file from JFLAP (.jff, .jflap), a
/// grammar (.cfg, .bnf, .ebnf, .gram), a regular expression (.re, .regex, or re:EXPRESSION), or -
/// for standard input.
#[derive(Parser)]
#[command(
    name = "consfree",
    bin_name = "consfree",
    version,
    max_term_width = 100,
    mut_subcommands = with_query_usage,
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

/// The commands that take a word or a term.
const WITH_QUERY: [&str; 5] = ["run", "explain", "certify", "facts", "lower"];

/// clap's own line of usage would put the query before the program.
fn with_query_usage(command: clap::Command) -> clap::Command {
    let batch = if command.get_name() == "run" { " | --batch FILE" } else { "" };
    let query = format!("<WORD | --word-file FILE | --term TERM | --term-file FILE{batch}>");
    let usage = format!("consfree {} [OPTIONS] <PROGRAM> {query}", command.get_name());
    if WITH_QUERY.contains(&command.get_name()) { command.override_usage(usage) } else { command }
}

/// What arguments that cannot be parsed seem to ask for, so that their error can be JSON too.
fn seem_to_want_json() -> bool {
    let words: Vec<_> = std::env::args_os().skip(1).take_while(|word| word != "--").collect();
    let has = |wanted: &str| words.iter().any(|word| word == wanted);
    let has_format = |name: &str| {
        has(&format!("--format={name}")) || words.windows(2).any(|it| it == ["--format", name])
    };
    let is_command = |name: &str| words.first().is_some_and(|word| word == name);
    has("--json")
        || is_command("certify")
        || (is_command("facts") && !has_format("tsv") && !has_format("text"))
}

/// The shell splits a word of long letters, or a term, into several arguments.
fn with_tip_on_quotes(mut error: clap::Error) -> clap::Error {
    let takes_query =
        std::env::args_os().nth(1).is_some_and(|it| WITH_QUERY.iter().any(|name| it == *name));
    let is_extra =
        error.get(ContextKind::InvalidArg).is_some_and(|it| !it.to_string().starts_with('-'));
    if error.kind() == ErrorKind::UnknownArgument && takes_query && is_extra {
        let tip = "put quotes around a word or a term that has spaces";
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error
}

/// The `consfree` binary, on this process's arguments.
pub fn main(examples: &[Bundled]) -> ExitCode {
    let parsed = Arguments::try_parse().map_err(with_tip_on_quotes);
    let wants_json =
        parsed.as_ref().map_or_else(|_| seem_to_want_json(), |it| it.command.wants_json());
    let mut console = Console::new(wants_json);
    let outcome = match parsed {
        Ok(arguments) => arguments.command.run(examples, &mut console),
        Err(error) if error.use_stderr() && console.wants_json() => {
            let text = error.render().to_string();
            let cause: Vec<_> =
                text.lines().take_while(|line| !line.is_empty()).map(str::trim).collect();
            Err(usage(cause.join(" ").trim_start_matches("error: ")).into())
        }
        Err(error) => {
            let exit = if error.use_stderr() { Exit::BadInput } else { Exit::Done };
            error.print().map(|()| exit).map_err(Failure::from)
        }
    };
    ExitCode::from(console.finish(outcome) as u8)
}
