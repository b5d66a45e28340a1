//! `consfree counter`

use std::io::Write;
use std::sync::Arc;

use clap::ValueEnum;
use consfree_machines::{Bound, CounterKind, counter};
use consfree_syntax::Source;

use super::console::{Console, Exit, Failure};
use crate::Error;

/// Print the paper's counting symbols for a bound
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  consfree counter '(n+1)^2'\n  consfree counter '2^2^n' --counter nondeterministic"
)]
pub(super) struct Counter {
    /// An expression in n with constants, +, *, ^constant, 2^ and brackets
    bound: String,
    #[command(flatten)]
    kind: KindFlag,
}

#[derive(Clone, Copy, ValueEnum)]
enum KindName {
    /// The binary counter: one data order up for each 2^
    Deterministic,
    /// Data order 1 for any tower, by choice
    #[value(alias = "non-deterministic")]
    Nondeterministic,
}

#[derive(clap::Args)]
pub(super) struct KindFlag {
    /// How to count to 2^E
    #[arg(long, value_name = "KIND", default_value = "deterministic")]
    counter: KindName,
}

impl KindFlag {
    pub fn kind(&self) -> CounterKind {
        match self.counter {
            KindName::Deterministic => CounterKind::Deterministic,
            KindName::Nondeterministic => CounterKind::Nondeterministic,
        }
    }
}

pub(super) fn parse_bound(text: &str) -> Result<Bound, Error> {
    let source = Arc::new(Source::new("<bound>", text));
    Bound::parse(source.text()).map_err(|error| Error::new(&source, [error]))
}

impl Counter {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let program = counter(&parse_bound(&self.bound)?, self.kind.kind());
        console.out().write_all(program.as_bytes())?;
        Ok(Exit::Done)
    }
}
