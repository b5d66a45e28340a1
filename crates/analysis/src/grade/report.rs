//! How one submission turned out.

use std::path::{Path, PathBuf};

use crate::diagnostics::Diagnostic;
use crate::engine::Stop;
use crate::load::Notation;

/// What a submission comes to. It displays as `correct`, `wrong`, `invalid` or `unknown`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, derive_more::Display)]
#[non_exhaustive]
pub enum Verdict {
    /// It passed every check.
    #[display("correct")]
    Correct,
    /// Its language differs, it fails a case, or it misses a requirement.
    #[display("wrong")]
    Wrong,
    /// It does not load.
    #[display("invalid")]
    Invalid,
    /// A limit came before any fault was found.
    #[display("unknown")]
    Unknown,
}

/// The outcome of one submission.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Grade {
    /// The submission.
    pub file: PathBuf,
    /// What it is written as; `None` if it was not loaded.
    pub notation: Option<Notation>,
    /// What it comes to.
    pub verdict: Verdict,
    /// Whether the verdict holds at every length: it is wrong, or all words were compared.
    pub exact: bool,
    /// The greatest length up to which all words were compared. `None` if that is every length, or none.
    pub checked_length: Option<usize>,
    /// The first word that it accepts, and should not.
    pub false_accept: Option<String>,
    /// The first word that it should accept, and does not.
    pub false_reject: Option<String>,
    /// The requirements that it misses.
    pub unmet: Vec<Unmet>,
    /// The suite's cases that it fails. If the comparison found no wrong word of their kind, the
    /// shortest of theirs is [`Self::false_accept`] or [`Self::false_reject`].
    pub failed_cases: Vec<FailedCase>,
    /// Over the lengths at which either accepts a word: the mean of the words that both accept, divided
    /// by those that either does. It is 1 if there is no such length, and `None` if some are unknown.
    pub agreement: Option<f64>,
    /// `None` if the verdict is unknown.
    pub score: Option<f64>,
    /// Shared by those with the same language, as far as it was checked. Groups are numbered from 1, in
    /// order. `None` if the verdict is invalid or unknown.
    pub group: Option<usize>,
    /// Its first 100 errors and warnings, and last that of [`Self::stop`].
    pub diagnostics: Vec<Diagnostic>,
    /// The limit that cut the work short. A fault that was found before it stands.
    pub stop: Option<Stop>,
}

/// A requirement that a submission misses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unmet {
    /// Its key in the table `[grade]`, such as `max_states`.
    pub key: &'static str,
    /// What is said of the submission, as in "has 5 states, but should have at most 4".
    pub message: String,
}

/// A suite's case that a submission fails.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FailedCase {
    /// Its own name, or one made from what it expects.
    pub name: String,
    /// What went wrong.
    pub message: String,
}

impl Grade {
    /// With nothing known.
    pub(super) fn new(file: &Path) -> Self {
        Self {
            file: file.to_owned(),
            notation: None,
            verdict: Verdict::Unknown,
            exact: false,
            checked_length: None,
            false_accept: None,
            false_reject: None,
            unmet: Vec::new(),
            failed_cases: Vec::new(),
            agreement: None,
            score: None,
            group: None,
            diagnostics: Vec::new(),
            stop: None,
        }
    }

    /// Whether a word shows that its language is not the model answer's.
    pub fn has_wrong_word(&self) -> bool {
        self.false_accept.is_some() || self.false_reject.is_some()
    }
}
