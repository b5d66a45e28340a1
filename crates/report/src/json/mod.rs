//! Every JSON document that the commands write. Their doc comments become the schemas' descriptions.

pub(crate) mod answers;
pub(crate) mod facts;
mod lazy;
pub(crate) mod proof;
pub(crate) mod values;

use std::collections::BTreeSet;

use consfree_syntax::Severity;
use schemars::JsonSchema;
use serde::Serialize;

pub(crate) use self::lazy::{Later, Stream};

/// Beyond this many diagnostics, only the first of each code is listed.
const MAX_DIAGNOSTICS: usize = 500;
/// About how long the `text` of a value or a call may be.
pub(crate) const TEXT_LENGTH: usize = 80;

pub(crate) const VERSION: u32 = 1;

/// The fields of every document, around those of one command.
#[derive(Serialize, JsonSchema)]
pub(crate) struct Document<T> {
    /// The version of this format.
    #[schemars(range(min = 1, max = 1))]
    version: u32,
    #[serde(flatten)]
    body: T,
    /// Errors and warnings. Of very many, the first ones and at least one of each code.
    diagnostics: Later<Vec<Diagnostic>>,
}

impl<T> Document<T> {
    pub fn new(body: T, diagnostics: &[crate::Diagnostic]) -> Self {
        let later = Later::default();
        later.set(listed(diagnostics));
        Self::streamed(body, later)
    }

    /// For a body that finds its diagnostics while it is written.
    pub fn streamed(body: T, diagnostics: Later<Vec<Diagnostic>>) -> Self {
        Self { version: VERSION, body, diagnostics }
    }
}

/// A command that has no answer gives only its diagnostics.
#[derive(Serialize, JsonSchema)]
pub(crate) struct NoAnswer {}

#[derive(Serialize, JsonSchema)]
pub(crate) struct Diagnostic {
    #[schemars(extend("enum" = ["error", "warning"]))]
    severity: &'static str,
    /// The kind of fault, such as `not-cons-free`.
    code: &'static str,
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

pub(crate) fn listed(diagnostics: &[crate::Diagnostic]) -> Vec<Diagnostic> {
    let mut codes = BTreeSet::new();
    let kept = diagnostics
        .iter()
        .enumerate()
        .filter(|(index, it)| codes.insert(it.inner.code) || *index < MAX_DIAGNOSTICS);
    kept.map(|(_, it)| Diagnostic {
        severity: if it.inner.severity == Severity::Error { "error" } else { "warning" },
        code: it.inner.code.name(),
        message: it.inner.message.clone(),
        file: it.source.as_ref().map(|source| source.name().to_owned()),
        line: it.line(),
        column: it.column(),
        hint: it.inner.hint.clone(),
    })
    .collect()
}

/// `text`, cut to about `limit` bytes.
pub(crate) fn shortened(text: &str, limit: usize) -> String {
    if text.len() <= limit {
        text.to_owned()
    } else {
        format!("{}…", &text[..text.floor_char_boundary(limit)])
    }
}
