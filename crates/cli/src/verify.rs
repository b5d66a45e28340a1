//! `consfree verify`

use std::path::{Path, PathBuf};

use consfree_program::{self as typed, Budget, Stop};
use consfree_reducer::{Flaw, Verdict, verify};
use consfree_syntax::{Code, Diagnostic, Span};

use super::console::{Console, Exit, Failure, counted};
use super::flags::LimitFlags;
use super::watchdog::watch;
use crate::derivation::Derivation;
use crate::json::proof::{Refusal, SavedProof};
use crate::json::{TEXT_LENGTH, answers, shortened};
use crate::read::read_within;
use crate::{Error, Program};

const MAX_PROOF_BYTES: usize = 2 << 30;

/// Check a saved proof against a program, by pattern matching alone
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  consfree explain dyck.cf 1100 --json > proof.json\n  consfree verify dyck.cf proof.json"
)]
pub(super) struct Verify {
    /// A .cf, .ari or .trs file
    program: PathBuf,
    /// The output of `explain --json`, or - for standard input
    proof: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Verify {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let budget = self.limits.options().budget();
        watch(console, &budget, answers::Verify::default);
        let program = Program::load(&self.program)?;
        let saved = read_proof(&self.proof)?;
        let verdict = check(&program, &saved, &budget);
        let (answer, text) = match verdict.clone() {
            Err(_) => (answers::Verify::default(), "unknown".to_owned()),
            Ok(Ok(claim)) => (
                answers::Verify { valid: Some(true), complete: true, ..Default::default() },
                format!("valid: {claim}"),
            ),
            Ok(Err((step, reason))) => {
                let place = step.map_or(String::new(), |step| format!(" at step {step}"));
                let text = format!("invalid{place}: {reason}");
                (
                    answers::Verify {
                        valid: Some(false),
                        step,
                        reason: Some(reason),
                        complete: true,
                    },
                    text,
                )
            }
        };
        let exit =
            console.answer(&answer, verdict.err().map(|stop| (stop.into(), &budget)), |out| {
                writeln!(out, "{text}")
            })?;
        Ok(if answer.valid == Some(false) { Exit::Negative } else { exit })
    }
}

fn read_proof(path: &Path) -> Result<SavedProof, Error> {
    let source = read_within(path, MAX_PROOF_BYTES)?;
    let refuse = |span, message| {
        Error::new(&source, [Diagnostic::error(Code::Proof, span, message)])
            .hint("a proof is what `explain --json` prints")
    };
    let saved: SavedProof = serde_json::from_str(source.text()).map_err(|error| {
        let (text, line) = (source.text(), source.line_span(error.line()).range());
        let at =
            text.floor_char_boundary((line.start + error.column().saturating_sub(1)).min(line.end));
        let cause = error.to_string();
        refuse(
            Span::new(at, text.ceil_char_boundary((at + 1).min(text.len()))),
            format!("this is not a proof: {}", cause.split(" at line ").next().unwrap_or_default()),
        )
    })?;
    if !saved.has_known_version() {
        return Err(refuse(
            Span::default(),
            "this proof has a format version that this release does not know".to_owned(),
        ));
    }
    Ok(saved)
}

/// What the proof shows, in words; or why it is refused.
fn check(
    program: &Program,
    saved: &SavedProof,
    budget: &Budget,
) -> Result<Result<String, Refusal>, Stop> {
    let resolved = saved.resolve(&program.checked).and_then(|proof| {
        match typed::Query::term(&program.checked, &saved.query) {
            Ok(query) => Ok((query, proof)),
            Err(errors) => {
                Err((None, format!("its query does not fit this program: {}", errors[0].message)))
            }
        }
    });
    let (query, proof) = match resolved {
        Ok(both) => both,
        Err(refusal) => return Ok(Err(refusal)),
    };
    let derivation = Derivation { program, proof: &proof };
    let claim = format!("{} reaches {}", shortened(&saved.query, TEXT_LENGTH), derivation.result());
    Ok(match verify(&query, &proof, budget)? {
        Verdict::Valid => Ok(format!("{claim}, in {}", counted(proof.steps.len(), "step"))),
        Verdict::QueryNotDerived => {
            Err((None, format!("each step holds, but they do not show that {claim}")))
        }
        Verdict::BadStep(index, flaw) => {
            let step = &proof.steps[index];
            let rule =
                || format!("the rule on line {}", program.source.line(derivation.rule_span(step)));
            let reason = match flaw {
                Flaw::WrongArity => format!(
                    "the symbol takes {}",
                    counted(program.checked[step.symbol].arity, "argument")
                ),
                Flaw::NoSuchRule => format!("the symbol has no rule {}", step.rule),
                Flaw::NoMatch => format!("{} does not match", rule()),
                Flaw::NotDerived => format!("it does not follow from {} and earlier steps", rule()),
            };
            Err((Some(index), format!("{}: {reason}", derivation.claim(step))))
        }
    })
}
