//! What every document has around the fields of its command.

use std::collections::BTreeSet;
use std::io::{self, Write};

use consfree_analysis::internal::VERSION;
use schemars::JsonSchema;
use serde::Serialize;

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

/// Writes one document, on one line.
pub fn write(
    out: &mut (impl Write + ?Sized),
    body: impl Serialize,
    diagnostics: &[consfree_analysis::Diagnostic],
) -> io::Result<()> {
    let document = Document { version: VERSION, body, diagnostics: listed(diagnostics) };
    serde_json::to_writer(&mut *out, &document)?;
    writeln!(out)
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
