//! A stored document of either kind, and what `verify` says of it.

use std::path::Path;
use std::sync::Arc;

use consfree_base::{Budget, Limit};
use consfree_program as typed;
use consfree_syntax::{Source, Span};
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::saved_proof::SavedProof;
use super::stored::{self, Wanted};
use crate::certificate::{self, Certificate};
use crate::diagnostics::Error;
use crate::engine::{Options, Stop};
use crate::load::Program;

const EITHER: Wanted = Wanted {
    name: "proof or a certificate",
    hint: "those are what `json::write_proof` and `json::write_certificate` print",
};
const CERTIFICATE: Wanted =
    Wanted { name: "certificate", hint: "a certificate is what `json::write_certificate` prints" };

/// What [`Program::verify_evidence`] checks.
#[derive(Debug, derive_more::From)]
#[non_exhaustive]
pub enum Evidence {
    /// That a query reaches a result.
    Proof(SavedProof),
    /// That a query reaches nothing but the listed results.
    Certificate(Certificate),
}

impl Evidence {
    /// Reads the JSON of a proof or a certificate from a file, or from standard input for `-`.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read(&stored::load(path.as_ref())?)
    }

    /// Reads the JSON of a proof or a certificate.
    pub fn parse(json: &str) -> Result<Self, Error> {
        Self::read(&Arc::new(Source::new("<evidence>", json)))
    }

    /// `proof` or `certificate`.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Proof(_) => "proof",
            Self::Certificate(_) => "certificate",
        }
    }

    fn read(source: &Arc<Source>) -> Result<Self, Error> {
        #[derive(Deserialize)]
        #[serde(expecting = "an object")]
        struct Heading {
            version: u32,
            /// A proof has none.
            #[serde(default)]
            kind: serde_json::Value,
            tables: Option<IgnoredAny>,
        }
        let Heading { version, kind, tables } = EITHER.parse(source)?;
        match (kind == "certificate", tables) {
            (false, None) => return SavedProof::read(source).map(Self::Proof),
            (false, Some(_)) => {
                let message = "this has `tables`, but its `kind` is not \"certificate\"";
                return Err(CERTIFICATE.refuse(source, Span::default(), message));
            }
            (true, _) => {}
        }
        CERTIFICATE.require_version(source, version)?;
        Ok(Self::Certificate(Certificate(CERTIFICATE.parse(source)?)))
    }
}

/// What [`Program::verify`] and [`Program::verify_evidence`] find.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Verification {
    /// Whether the document holds; `None` if a limit left that unknown.
    pub valid: Option<bool>,
    /// What a valid one shows, or why another is refused.
    pub reason: String,
    /// The index of the first bad step, if a step of a proof is at fault.
    pub step: Option<usize>,
    /// The limit that was reached.
    pub stop: Option<Stop>,
    /// If it is valid: a proof's one result, or those of a certificate, outside which nothing is reached.
    pub results: Option<Vec<String>>,
}

/// What a valid document shows.
pub(crate) struct Shown {
    pub sentence: String,
    pub results: Vec<String>,
}

/// Why a document is not one for this program, with the step at fault if there is one.
pub(crate) type Objection = (Option<usize>, String);

pub(crate) type Verdict = Result<Shown, Objection>;

impl Verification {
    pub(super) fn of(
        options: &Options,
        check: impl FnOnce(&Budget) -> Result<Verdict, Limit>,
    ) -> Self {
        let (budget, unknown) = (options.budget(), Self::default());
        match check(&budget) {
            Ok(Ok(Shown { sentence, results })) => {
                Self { valid: Some(true), reason: sentence, results: Some(results), ..unknown }
            }
            Ok(Err((step, reason))) => Self { valid: Some(false), reason, step, ..unknown },
            Err(limit) => Self { stop: Some(Stop::within(&budget, limit)), ..unknown },
        }
    }
}

impl Program {
    /// Checks a proof or a certificate, by pattern matching and look-ups alone.
    /// [`Self::certify`] has an example.
    pub fn verify_evidence(&self, evidence: &Evidence, options: &Options) -> Verification {
        match evidence {
            Evidence::Proof(proof) => self.verify(proof, options),
            Evidence::Certificate(certificate) => {
                Verification::of(options, |budget| certificate::check(self, certificate, budget))
            }
        }
    }
}

/// Gives `check` a document's query, and the program with what that adds to it.
pub(crate) fn with_stored_query(
    program: &Program,
    text: &str,
    check: impl FnOnce(&Program, &typed::Query) -> Result<Verdict, Limit>,
) -> Result<Verdict, Limit> {
    let unfit =
        |cause: &str| Ok(Err((None, format!("its query does not fit this program: {cause}"))));
    let text = Arc::new(Source::new("<term>", text));
    let program = match program.with_term(&text) {
        Ok(program) => program,
        Err(error) => return unfit(error.diagnostics()[0].message()),
    };
    match typed::Query::term(&program.checked, text.text()) {
        Ok(query) => check(&program, &query),
        Err(errors) => unfit(&errors[0].message),
    }
}
