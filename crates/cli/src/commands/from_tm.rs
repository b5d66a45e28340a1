//! `consfree from-tm`

use std::io::Write;
use std::path::PathBuf;

use consfree_analysis::{Bound, Conventions, Duplicates, Machine};
use consfree_report::json::NoAnswer;
use consfree_report::text::verdicts::machine_check;

use super::counter::KindFlag;
use crate::flags::{Choices, ClosureFlags, Symbols, one_of, symbols};
use crate::limits::watch;
use crate::output::{Console, Exit, Failure};

/// Compile a time-bounded Turing machine to a cons-free program
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  consfree from-tm palindrome.yaml --time '(n+3)^2' --bits a,b --check 6 > palindrome.cf"
)]
pub(crate) struct FromTm {
    /// A file for turingmachine.io, Morphett's simulator, turingmachinesimulator.com or JFLAP
    machine: PathBuf,
    /// The most steps on n symbols: an expression with constants, +, *, ^constant, 2^ and brackets
    #[arg(long, value_name = "BOUND")]
    time: String,
    #[command(flatten)]
    kind: KindFlag,
    /// The tape symbols for 0 and 1
    #[arg(long, value_name = "A,B", default_value = "0,1", value_parser = bits, allow_hyphen_values = true)]
    bits: [String; 2],
    /// The input symbols, which the program takes as letters in place of bits
    #[arg(long, value_name = "A,B,...", value_parser = symbols, allow_hyphen_values = true, conflicts_with = "bits")]
    alphabet: Option<Symbols>,
    /// An accept state, in place of the file's; may be repeated
    #[arg(long, value_name = "STATE")]
    accept: Vec<String>,
    /// The start state, in place of the file's
    #[arg(long, value_name = "STATE")]
    start: Option<String>,
    /// Which of two transitions for one state and symbol counts, by their order in the file
    #[arg(long, value_name = "WHICH", value_parser = one_of(DUPLICATES))]
    duplicates: Option<Duplicates>,
    /// Also compare the program with the machine on all words of up to N symbols
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    check: Option<u16>,
    #[command(flatten)]
    closures: ClosureFlags,
}

const DUPLICATES: Choices<Duplicates> =
    &[("first", Duplicates::First, ""), ("last", Duplicates::Last, "")];

/// Either symbol may itself be a comma.
fn bits(text: &str) -> Result<[String; 2], &'static str> {
    let comma = text.match_indices(',').map(|(at, _)| at).find(|&at| at > 0);
    let symbols = comma.map(|at| {
        [&text[..at], &text[at + 1..]].map(|it| if it.trim().is_empty() { it } else { it.trim() })
    });
    let are_two = |[zero, one]: &[&str; 2]| {
        zero != one && !one.is_empty() && (*one == "," || !one.contains(','))
    };
    symbols
        .filter(are_two)
        .map(|it| it.map(str::to_owned))
        .ok_or("expected two different symbols, such as a,b")
}

impl FromTm {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let options = watch(console, self.closures.options(), || NoAnswer {});
        let (bound, counter) = (Bound::parse(&self.time)?, self.kind.kind());
        let mut conventions = Conventions::default();
        (conventions.bits, conventions.accept) = (self.bits, self.accept);
        (conventions.start, conventions.duplicates) = (self.start, self.duplicates);
        conventions.alphabet = self.alphabet.map(|it| it.0).unwrap_or_default();
        let machine = Machine::load(&self.machine, &conventions)?;
        let text = machine.compile(&bound, counter);
        console.report(machine.warnings());
        console.out().write_all(text.as_bytes())?;
        console.out().flush()?;
        let Some(max_length) = self.check else { return Ok(Exit::Done) };
        let check = machine.check(&bound, counter, max_length.into(), &options)?;
        let unit = if conventions.alphabet.is_empty() { "bit" } else { "letter" };
        console.note(&machine_check(&check, unit, machine.dropped_transitions()));
        let exit = console.answer(&NoAnswer {}, check.stop.as_ref(), |_| Ok(()))?;
        Ok(if check.findings.is_empty() { exit } else { exit.max(Exit::Negative) })
    }
}
