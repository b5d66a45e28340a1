//! One file for each command: its flags, its call of the library, and its call of a renderer.

mod accepts;
mod automaton;
mod certify;
mod check;
mod convert;
mod counter;
mod describe;
mod equiv;
mod example;
mod explain;
mod facts;
mod from_tm;
mod grade;
mod lower;
mod reference;
mod run;
mod suite;
mod verify;

use clap::{CommandFactory, Subcommand};

pub use self::example::Bundled;
use crate::Arguments;
use crate::output::{Console, Exit, Failure};

#[derive(Subcommand)]
pub(crate) enum Command {
    Check(check::Check),
    Run(run::Run),
    #[command(mut_group("extent", |group| group.required(true)))]
    Accepts(accepts::Accepts),
    Explain(explain::Explain),
    Certify(certify::Certify),
    Verify(verify::Verify),
    Equiv(equiv::Equiv),
    Subset(equiv::Subset),
    Automaton(automaton::Automaton),
    Describe(describe::Describe),
    Facts(facts::Facts),
    Lower(lower::Lower),
    Suite(suite::Suite),
    Grade(grade::Grade),
    Counter(counter::Counter),
    FromTm(from_tm::FromTm),
    Convert(convert::Convert),
    Example(example::Example),
    Schema(reference::Schema),
    Completions(reference::Completions),
    Man(reference::Man),
}

impl Command {
    pub fn wants_json(&self) -> bool {
        match self {
            Self::Check(command) => command.json,
            Self::Run(command) => command.json,
            Self::Accepts(command) => command.json,
            Self::Explain(command) => command.json,
            Self::Certify(_) => true,
            Self::Verify(command) => command.json,
            Self::Equiv(command) => command.flags.json,
            Self::Subset(command) => command.flags.json,
            Self::Automaton(command) => command.json,
            Self::Describe(command) => command.json,
            Self::Facts(command) => command.format == facts::Format::Json,
            Self::Suite(command) => command.json,
            Self::Grade(command) => command.json,
            _ => false,
        }
    }

    pub fn run(self, examples: &[Bundled], console: &mut Console) -> Result<Exit, Failure> {
        match self {
            Self::Check(command) => command.run(console),
            Self::Run(command) => command.run(console),
            Self::Accepts(command) => command.run(console),
            Self::Explain(command) => command.run(console),
            Self::Certify(command) => command.run(console),
            Self::Verify(command) => command.run(console),
            Self::Equiv(command) => command.run(console),
            Self::Subset(command) => command.run(console),
            Self::Automaton(command) => command.run(console),
            Self::Describe(command) => command.run(console),
            Self::Facts(command) => command.run(console),
            Self::Lower(command) => command.run(console),
            Self::Suite(command) => command.run(console),
            Self::Grade(command) => command.run(console),
            Self::Counter(command) => command.run(console),
            Self::FromTm(command) => command.run(console),
            Self::Convert(command) => command.run(console),
            Self::Example(command) => command.run(examples, console),
            Self::Schema(command) => command.run(console),
            Self::Completions(command) => command.run(Arguments::command(), console),
            Self::Man(command) => command.run(Arguments::command(), console),
        }
    }
}
