//! `consfree from-tm`

use std::io::Write;
use std::path::PathBuf;

use consfree_machines::{Bound, Conventions, Machine, compile, simulate};
use consfree_program::{Budget, EntryArguments, Input};

use super::console::{Console, Exit, Failure, counted};
use super::counter::{KindFlag, parse_bound};
use super::flags::ClosureFlags;
use super::watchdog::watch;
use crate::evaluate::Evaluator;
use crate::query::{START, entry_query};
use crate::read::read_source;
use crate::survey::bits_of;
use crate::{Diagnostic, Error, Options, Program};

/// How long a machine that overruns its bound is run on, to learn the steps that it needs.
const MAX_STEPS: u64 = 10_000_000;

/// Compile a time-bounded Turing machine to a cons-free program
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  consfree from-tm palindrome.yaml --time '(n+3)^2' --bits a,b --check 6 > palindrome.cf"
)]
pub(super) struct FromTm {
    /// A file for turingmachine.io, Morphett's simulator, turingmachinesimulator.com or JFLAP
    machine: PathBuf,
    /// The most steps on n bits: an expression with constants, +, *, ^constant, 2^ and brackets
    #[arg(long, value_name = "BOUND")]
    time: String,
    #[command(flatten)]
    kind: KindFlag,
    /// The tape symbols for 0 and 1
    #[arg(long, value_name = "A,B", default_value = "0,1", value_parser = bits, allow_hyphen_values = true)]
    bits: [String; 2],
    /// An accept state, in place of the file's; may be repeated
    #[arg(long, value_name = "STATE")]
    accept: Vec<String>,
    /// Also compare the program with the machine on all words of up to N bits
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..64))]
    check: Option<u8>,
    #[command(flatten)]
    closures: ClosureFlags,
}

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
        let options = self.closures.options();
        let budget = options.budget();
        watch(console, &budget, || ());
        let bound = parse_bound(&self.time)?;
        let source = read_source(&self.machine)?;
        let conventions = Conventions { bits: self.bits, accept: self.accept };
        let (machine, warnings) = Machine::read(source.text(), &conventions)
            .map_err(|error| Error::new(&source, [error]))?;
        let text = compile(&machine, &bound, self.kind.kind());
        console.report(
            &warnings.into_iter().map(|it| Diagnostic::new(&source, it)).collect::<Vec<_>>(),
        );
        console.out().write_all(text.as_bytes())?;
        console.out().flush()?;
        match self.check {
            Some(max_length) => {
                Comparison { machine: &machine, bound: &bound, options: &options, budget: &budget }
                    .run(&text, max_length.into(), console)
            }
            None => Ok(Exit::Done),
        }
    }
}

struct Comparison<'a> {
    machine: &'a Machine,
    bound: &'a Bound,
    options: &'a Options,
    budget: &'a Budget,
}

impl Comparison<'_> {
    fn run(&self, text: &str, max_length: usize, console: &mut Console) -> Result<Exit, Failure> {
        let program = Program::parse(text)?;
        let query = entry_query(&program, START, EntryArguments::Word)?;
        let evaluator = Evaluator::new(&program, &query, self.options)?;
        let (mut exit, mut has_endless_word) = (Exit::Done, false);
        for length in 1..=max_length {
            let allowed = self.bound.at(length as u64);
            // The word that overruns the bound by most, and its steps if it halts at all.
            let mut worst: Option<(u64, String)> = None;
            for word in (0..1 << length).map(|number| Vec::from_iter(bits_of(number, length))) {
                let (outcome, _) = evaluator.run(Input::word(&word), self.budget, false);
                if let Some(halt) =
                    outcome.halt().or_else(|| self.budget.check(0).err().map(Into::into))
                {
                    console.report(&[halt.diagnostic(self.budget)]);
                    return Ok(Exit::Limit);
                }
                let name: String = word.iter().map(|&bit| if bit { '1' } else { '0' }).collect();
                let halt = simulate(
                    self.machine,
                    &word,
                    if has_endless_word { allowed } else { allowed.max(MAX_STEPS) },
                );
                let expected = Vec::from_iter(
                    halt.filter(|it| it.steps <= allowed).map(|it| it.accepts.to_string()),
                );
                if outcome.results != expected {
                    console.note(&format!(
                        "check: on {name} the program gives {:?}, but the machine {expected:?}\n",
                        outcome.results
                    ));
                    return Ok(Exit::Negative);
                }
                if halt.is_none() && !std::mem::replace(&mut has_endless_word, true) {
                    let tried = allowed.max(MAX_STEPS);
                    console.note(&format!(
                        "check: the bound is too small on {name}: the machine is still running \
                         after {tried} steps, and may never halt\n"
                    ));
                    exit = Exit::Negative;
                }
                worst = worst.max(halt.filter(|it| it.steps > allowed).map(|it| (it.steps, name)));
            }
            if let Some((needed, word)) = worst {
                let (bound, needed) = (self.bound, counted(needed, "step"));
                console.note(&format!(
                    "check: the bound is too small at n = {length}: {word} needs {needed}, \
                     but {bound} is {allowed}\n"
                ));
                exit = Exit::Negative;
            }
        }
        let within = if exit == Exit::Done { "" } else { ", as far as the bound lets it run" };
        console.note(&format!(
            "check: the program agrees with the machine on all words of up to {}{within}\n",
            counted(max_length, "bit")
        ));
        Ok(exit)
    }
}
