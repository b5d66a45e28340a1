//! Checking a saved proof, without the engine that found it.

use std::sync::Arc;

use consfree_base::wording::{TEXT_LENGTH, counted, shortened};
use consfree_base::{Budget, Limit};
use consfree_program as typed;
use consfree_reducer::{Flaw, Verdict, verify};
use consfree_syntax::Source;

use super::derivation::Proof;
use super::saved_proof::{Document, Objection, SavedProof};
use crate::engine::{Options, Stop};
use crate::load::Program;

/// What [`Program::verify`] finds.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Verification {
    /// Whether the proof holds; `None` if a limit left that unknown.
    pub valid: Option<bool>,
    /// What a valid proof shows, or why another is refused.
    pub reason: String,
    /// The index of the first bad step, if a step is at fault.
    pub step: Option<usize>,
    /// The limit that was reached.
    pub stop: Option<Stop>,
}

impl Program {
    /// Checks `proof` by pattern matching alone.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Options, Program, Query, SavedProof};
    ///
    /// let (program, options) = (Program::parse("start (x :: xs) -> x")?, Options::default());
    /// let proof = program.explain(&Query::word("10"), None, &options)?.proof.unwrap();
    /// let saved = SavedProof::from(&proof);
    /// assert_eq!(program.verify(&saved, &options).valid, Some(true));
    ///
    /// let other = Program::parse("start (x :: xs) -> false")?;
    /// assert_eq!(other.verify(&saved, &options).step, Some(0));
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn verify(&self, proof: &SavedProof, options: &Options) -> Verification {
        let budget = options.budget();
        match check(self, &proof.0, &budget) {
            Ok(Ok(reason)) => Verification { valid: Some(true), reason, ..Verification::default() },
            Ok(Err((step, reason))) => {
                Verification { valid: Some(false), reason, step, stop: None }
            }
            Err(limit) => {
                Verification { stop: Some(Stop::within(&budget, limit)), ..Verification::default() }
            }
        }
    }
}

/// What the proof shows, in words; or why it is refused.
fn check(
    program: &Program,
    saved: &Document,
    budget: &Budget,
) -> Result<Result<String, Objection>, Limit> {
    let unfit = |cause: &str| (None, format!("its query does not fit this program: {cause}"));
    let text = Arc::new(Source::new("<term>", &*saved.query));
    let program = &match program.with_term(&text) {
        Ok(program) => program,
        Err(error) => return Ok(Err(unfit(error.diagnostics()[0].message()))),
    };
    let resolved = saved.resolve(&program.checked).and_then(|proof| {
        let query = typed::Query::term(&program.checked, text.text());
        Ok((query.map_err(|errors| unfit(&errors[0].message))?, proof))
    });
    let (query, proof) = match resolved {
        Ok(both) => both,
        Err(objection) => return Ok(Err(objection)),
    };
    let verdict = verify(&query, &proof, budget)?;
    let proof = Proof::new(program, "", proof);
    let claim =
        format!("{} reaches {}", shortened(&saved.query, TEXT_LENGTH), proof.result().brief());
    Ok(match verdict {
        Verdict::Valid => Ok(format!("{claim}, in {}", counted(proof.steps().len(), "step"))),
        Verdict::QueryNotDerived => {
            Err((None, format!("each step holds, but they do not show that {claim}")))
        }
        Verdict::BadStep(index, flaw) => {
            let step = proof.step(index);
            let rule = || format!("the rule on {}", step.place().brief());
            let reason = match flaw {
                Flaw::WrongArity => {
                    format!("the symbol takes {}", counted(step.symbol().arity, "argument"))
                }
                Flaw::NoSuchRule => format!("the symbol has no rule {}", step.rule()),
                Flaw::NoMatch => format!("{} does not match", rule()),
                Flaw::NotFirstMatch => format!("an alternative before {} matches", rule()),
                Flaw::NotDerived => format!("it does not follow from {} and earlier steps", rule()),
            };
            Err((Some(index), format!("{step}: {reason}")))
        }
    })
}
