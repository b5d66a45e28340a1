//! Why a job could not be done.

use std::fmt;

use consfree_syntax::{self as syntax, Code, Sources, Span};

use super::diagnostic::Diagnostic;
use super::render::render_all;

/// Why a program or a query was refused. It displays each fault beside its source.
#[derive(Clone, derive_more::Debug)]
#[debug("{self}")]
#[non_exhaustive]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
}

/// What an [`Error`] from loading a program says about that program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum ErrorKind {
    /// It breaks the paper's conditions on rules.
    NotConsFree,
    /// It has slips, such as a wrong type or an unknown name.
    Faulty,
    /// It could not even be read, so there is no verdict on it.
    Unreadable,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(render_all(&self.diagnostics, false).trim_end())
    }
}

impl std::error::Error for Error {}

impl Error {
    /// The faults, in the order of the text. There is at least one.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The verdict that the faults add up to.
    pub fn kind(&self) -> ErrorKind {
        let has = |test: fn(Code) -> bool| self.diagnostics.iter().any(|it| test(it.inner.code));
        if has(Code::prevents_verdict) {
            ErrorKind::Unreadable
        } else if has(Code::refutes_cons_free) {
            ErrorKind::NotConsFree
        } else {
            ErrorKind::Faulty
        }
    }

    /// Adds to the hint of the first fault.
    pub(crate) fn with_hint(mut self, hint: &str) -> Self {
        let own = &mut self.diagnostics[0].inner.hint;
        *own = Some(own.as_ref().map_or_else(|| hint.to_owned(), |own| format!("{own}\n{hint}")));
        self
    }

    pub(crate) fn new(
        sources: impl Into<Sources>,
        faults: impl IntoIterator<Item = syntax::Diagnostic>,
    ) -> Self {
        let sources = sources.into();
        Self { diagnostics: faults.into_iter().map(|it| Diagnostic::new(&sources, it)).collect() }
    }
}

/// An error that lies in no text.
pub fn placeless(code: Code, message: impl Into<String>, hint: Option<&str>) -> Error {
    let mut fault = syntax::Diagnostic::error(code, Span::default(), message);
    fault.hint = hint.map(str::to_owned);
    Error { diagnostics: vec![Diagnostic::placeless(fault)] }
}
