//! What every document has around the fields of its command.

use std::collections::BTreeSet;
use std::io::{self, BufWriter, IntoInnerError, Write};

use consfree_analysis::internal::VERSION;
use schemars::JsonSchema;
use serde::Serialize;

use super::{accepts, answers, certificate, description, facts, grade, proof};

/// Beyond this many diagnostics, only the first of each code is listed.
const MAX_DIAGNOSTICS: usize = 500;

/// The fields of every document, around those of one command.
#[derive(Serialize, JsonSchema)]
pub(super) struct Document<T> {
    /// The version of this format.
    #[schemars(range(min = 1, max = 1))]
    version: u32,
    #[serde(flatten)]
    body: T,
    /// Errors and warnings. Of very many, the first ones and at least one of each code.
    diagnostics: Vec<Diagnostic>,
}

/// The fields of one command's document.
pub trait Body {
    /// Writes the whole document, on one line.
    fn write(
        &self,
        out: &mut dyn Write,
        diagnostics: &[consfree_analysis::Diagnostic],
    ) -> io::Result<()>;
}

/// With an implementation for each type, the serializers are compiled here, and optimised with this
/// crate. A generic one would be compiled in each caller's.
macro_rules! bodies {
    ($($body:ty),*) => {$(
        impl Body for $body {
            fn write(&self, out: &mut dyn Write, diagnostics: &[consfree_analysis::Diagnostic]) -> io::Result<()> {
                let document = Document { version: VERSION, body: self, diagnostics: listed(diagnostics) };
                buffered(out, |out| {
                    serde_json::to_writer(&mut *out, &document)?;
                    writeln!(out)
                })
            }
        }
    )*};
}

bodies! {
    NoAnswer, accepts::Accepts, accepts::Totals, answers::Automaton<'_>, answers::Check, answers::Equiv,
    answers::Run<'_>, answers::Subset, answers::Suite, answers::Verify, certificate::Certificate<'_>,
    certificate::NoCertificate, description::Describe, facts::Facts<'_>, facts::Lowered<'_>, grade::Grade<'_>,
    proof::Proof<'_>, proof::WhyNot
}

/// Spares `write` a dynamic call for each of its many small pieces.
pub(crate) fn buffered(
    out: &mut dyn Write,
    write: impl FnOnce(&mut BufWriter<&mut dyn Write>) -> io::Result<()>,
) -> io::Result<()> {
    let mut buffer = BufWriter::new(out);
    write(&mut buffer)?;
    buffer.into_inner().map(drop).map_err(IntoInnerError::into_error)
}

/// A command that has no answer gives only its diagnostics.
#[derive(Serialize, JsonSchema)]
pub struct NoAnswer {}

#[derive(Serialize, JsonSchema)]
struct Diagnostic {
    #[schemars(extend("enum" = ["error", "warning"]))]
    severity: &'static str,
    /// The kind of fault, such as `not-cons-free`.
    code: String,
    message: String,
    /// The file, or a name such as `<term>`. Null, like the line and column, if the fault lies in no text.
    file: Option<String>,
    /// Counted from 1.
    line: Option<usize>,
    /// In characters, counted from 1.
    column: Option<usize>,
    /// What to do about it.
    #[serde(skip_serializing_if = "Option::is_none")]
    hint: Option<String>,
}

fn listed(diagnostics: &[consfree_analysis::Diagnostic]) -> Vec<Diagnostic> {
    let mut codes = BTreeSet::new();
    let kept = diagnostics
        .iter()
        .enumerate()
        .filter(|(index, it)| codes.insert(it.code()) || *index < MAX_DIAGNOSTICS);
    kept.map(|(_, it)| Diagnostic {
        severity: if it.is_error() { "error" } else { "warning" },
        code: it.code().to_owned(),
        message: it.message().to_owned(),
        file: it.place().map(|place| place.file().to_owned()),
        line: it.line(),
        column: it.column(),
        hint: it.hint().map(str::to_owned),
    })
    .collect()
}
