//! How suites and their cases turned out.

use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::diagnostics::{Diagnostic, Error};

/// The outcome of one suite. One that cannot be run has one failed case, with the error.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SuiteReport {
    /// The suite's file.
    pub file: String,
    /// In the order of the file.
    pub cases: Vec<CaseReport>,
    /// The program's warnings that can change an answer, unless the suite expects them.
    pub warnings: Vec<Diagnostic>,
    /// The files that were read for it.
    pub inputs: Vec<PathBuf>,
}

impl SuiteReport {
    pub(super) fn new(path: &Path) -> Self {
        let (file, inputs) = (path.display().to_string(), vec![path.to_owned()]);
        Self { file, cases: Vec::new(), warnings: Vec::new(), inputs }
    }
}

/// The outcome of one case.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CaseReport {
    /// Its line in the suite.
    pub line: usize,
    /// Its own name, or one made from what it expects.
    pub name: String,
    /// What went wrong.
    pub message: Option<String>,
    /// Results that were expected and not found.
    pub missing: Vec<String>,
    /// Results that were found and not expected.
    pub unexpected: Vec<String>,
    /// The other engines and modes that agreed.
    pub cross_checked: Vec<&'static str>,
    /// Those that could not afford this case.
    pub skipped: Vec<&'static str>,
    /// Why the case could not be run, as opposed to giving another answer.
    pub error: Option<Error>,
    /// How long it took.
    pub duration: Duration,
    /// Those that its term can reach, until the suite has gathered them.
    pub(super) warnings: Vec<Diagnostic>,
}

impl CaseReport {
    /// Whether it gave what was expected.
    pub fn passed(&self) -> bool {
        self.message.is_none()
    }
}
