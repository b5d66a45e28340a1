//! Diagnostics tied to the text that they speak of.

use std::fmt;
use std::sync::Arc;

use consfree_syntax::{self as syntax, Code, Position, Source, Span};

/// One fault, with its place.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    pub(crate) inner: syntax::Diagnostic,
    /// `None` for a fault that lies in no text, such as a file that is missing.
    pub(crate) source: Option<Arc<Source>>,
}

impl Diagnostic {
    pub(crate) fn new(source: &Arc<Source>, inner: syntax::Diagnostic) -> Self {
        Self { inner, source: Some(source.clone()) }
    }

    pub(crate) fn placeless(inner: syntax::Diagnostic) -> Self {
        Self { inner, source: None }
    }

    /// The kind of fault, such as `"not-cons-free"`.
    pub fn code(&self) -> &str {
        self.inner.code.name()
    }

    /// The cause.
    pub fn message(&self) -> &str {
        &self.inner.message
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.position().map(|position| position.line)
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> Option<usize> {
        self.position().map(|position| position.column)
    }

    fn position(&self) -> Option<Position> {
        self.source.as_ref().map(|source| source.position(self.inner.span))
    }
}

/// Why a program or a query was refused. It displays as the command line shows it.
#[derive(Clone, thiserror::Error)]
#[error("{}", anstream::adapter::strip_str(crate::render::render_all(diagnostics).trim_end()))]
#[non_exhaustive]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Error {
    /// The faults, in the order of the text. There is at least one.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub(crate) fn new(
        source: &Arc<Source>,
        faults: impl IntoIterator<Item = syntax::Diagnostic>,
    ) -> Self {
        Self {
            diagnostics: faults.into_iter().map(|fault| Diagnostic::new(source, fault)).collect(),
        }
    }

    pub(crate) fn placeless(code: Code, message: impl Into<String>) -> Self {
        let fault = syntax::Diagnostic::error(code, Span::default(), message);
        Self { diagnostics: vec![Diagnostic::placeless(fault)] }
    }

    /// Replaces the hint of each fault.
    pub(crate) fn hint(mut self, hint: &str) -> Self {
        self.diagnostics.iter_mut().for_each(|it| it.inner.hint = Some(hint.to_owned()));
        self
    }

    /// Whether the input could not even be read, so that there is no verdict on it.
    pub(crate) fn prevents_verdict(&self) -> bool {
        self.diagnostics.iter().any(|it| it.inner.code.prevents_verdict())
    }
}
