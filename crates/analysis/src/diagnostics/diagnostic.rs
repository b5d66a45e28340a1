//! Errors and warnings, tied to the text that they speak of.

use std::collections::BTreeMap;

use consfree_syntax::{self as syntax, Severity, Sources};

use super::place::Place;

/// One fault, with its place.
///
/// ```
/// # use consfree_analysis as consfree;
/// use consfree::Program;
///
/// let error = Program::parse("start cs -> ture").unwrap_err();
/// let fault = &error.diagnostics()[0];
/// assert_eq!(fault.code(), "unbound-variable");
/// assert_eq!(fault.hint(), Some("did you mean `true`?"));
/// let place = fault.place().unwrap();
/// assert_eq!((place.start().column, place.end().column, place.text()), (13, 17, "ture"));
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    pub(crate) inner: syntax::Diagnostic,
    /// `None` for a fault that lies in no text, such as a file that is missing.
    pub(crate) sources: Option<Sources>,
}

impl Diagnostic {
    pub(crate) fn new(sources: &Sources, inner: syntax::Diagnostic) -> Self {
        Self { inner, sources: Some(sources.clone()) }
    }

    pub(crate) fn placeless(inner: syntax::Diagnostic) -> Self {
        Self { inner, sources: None }
    }

    /// The kind of fault, such as `"not-cons-free"`.
    pub fn code(&self) -> &str {
        self.inner.code.name()
    }

    /// Whether it is an error, and not a warning.
    pub fn is_error(&self) -> bool {
        self.inner.severity == Severity::Error
    }

    /// The cause.
    pub fn message(&self) -> &str {
        &self.inner.message
    }

    /// What to do about it.
    pub fn hint(&self) -> Option<&str> {
        self.inner.hint.as_deref()
    }

    /// The text at fault. For a fault of a whole file it is empty, at the file's start.
    pub fn place(&self) -> Option<Place> {
        Some(Place::new(self.sources.as_ref()?, self.inner.span))
    }

    /// Other places that take part in the fault, each with a remark.
    pub fn related(&self) -> impl Iterator<Item = (Place, &str)> {
        let labels = self.inner.related.iter();
        labels.filter_map(|it| Some((Place::new(self.sources.as_ref()?, it.span), &*it.text)))
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.place().map(|place| place.line())
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> Option<usize> {
        self.place().map(|place| place.start().column)
    }
}

/// For a front end that has its own names for what a hint mentions.
pub fn rewrite_hint(diagnostic: &Diagnostic, rewrite: impl FnOnce(&str) -> String) -> Diagnostic {
    let mut rewritten = diagnostic.clone();
    rewritten.inner.hint = diagnostic.hint().map(rewrite);
    rewritten
}

/// How many there are of each code, as in `2 type, 1 not-cons-free`.
pub fn tally(diagnostics: &[Diagnostic]) -> String {
    let mut counts = BTreeMap::new();
    for diagnostic in diagnostics {
        *counts.entry(diagnostic.inner.code).or_insert(0usize) += 1;
    }
    let parts = counts.iter().map(|(code, count)| format!("{count} {}", code.name()));
    parts.collect::<Vec<_>>().join(", ")
}
