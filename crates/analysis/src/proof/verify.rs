//! Checking a saved proof, without the engine that found it.

use consfree_base::wording::{TEXT_LENGTH, counted, shortened};
use consfree_base::{Budget, Limit};
use consfree_program as typed;
use consfree_reducer::{self as reducer, Flaw, verify};

use super::derivation::Proof;
use super::evidence::{Shown, Verdict, Verification, with_stored_query};
use super::saved_proof::{Document, SavedProof};
use crate::engine::Options;
use crate::load::Program;

/// Values share their parts, so a short proof can have a result whose text is far longer than this.
const MAX_RESULT_BYTES: usize = 64 << 20;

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
        Verification::of(options, |budget| {
            with_stored_query(self, &proof.0.query, |program, query| {
                check(program, query, &proof.0, budget)
            })
        })
    }
}

fn check(
    program: &Program,
    query: &typed::Query,
    saved: &Document,
    budget: &Budget,
) -> Result<Verdict, Limit> {
    let proof = match saved.resolve(&program.checked) {
        Ok(proof) => proof,
        Err(objection) => return Ok(Err(objection)),
    };
    let verdict = verify(query, &proof, budget)?;
    let proof = Proof::new(program, "", proof);
    let claim =
        format!("{} reaches {}", shortened(&saved.query, TEXT_LENGTH), proof.result().brief());
    Ok(match verdict {
        reducer::Verdict::Valid => {
            let printer = proof.store.values().printer(&program.checked, MAX_RESULT_BYTES);
            Ok(Shown {
                sentence: format!("{claim}, in {}", counted(proof.steps().len(), "step")),
                results: vec![printer.value(proof.result().id)],
            })
        }
        reducer::Verdict::QueryNotDerived => {
            Err((None, format!("each step holds, but they do not show that {claim}")))
        }
        reducer::Verdict::BadStep(index, flaw) => {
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
