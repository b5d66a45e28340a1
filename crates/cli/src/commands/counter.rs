//! `consfree counter`

use std::io::Write;

use clap::ValueEnum;
use consfree_analysis::{Bound, Counter as CounterKind};

use crate::output::{Console, Exit, Failure};

/// Print the paper's counting symbols for a bound
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  consfree counter '(n+1)^2'\n  consfree counter '2^2^n' --counter nondeterministic"
)]
pub(crate) struct Counter {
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
pub(crate) struct KindFlag {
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

impl Counter {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let program = Bound::parse(&self.bound)?.counter(self.kind.kind());
        console.out().write_all(program.as_bytes())?;
        Ok(Exit::Done)
    }
}
