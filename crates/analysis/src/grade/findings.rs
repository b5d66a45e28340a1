//! What the checks have found of one submission, and the verdict and score that this comes to.

use std::path::Path;

use super::groups::{ExactLanguage, Signature};
use super::hints::{mend_hint, on_limit};
use super::report::{Grade, Verdict};
use crate::diagnostics::Error;
use crate::engine::Stop;
use crate::suite::Rubric;

/// The share of the points that a wrong answer can get, however rare its wrong words are.
const MOST_FOR_WRONG: f64 = 0.99;
/// A whole class's diagnostics are kept, and a file of junk has one for each line.
const MAX_DIAGNOSTICS: usize = 100;

/// What is known of a submission so far.
#[derive(Clone)]
pub(super) struct Findings {
    pub grade: Grade,
    pub fingerprint: u64,
    pub automaton: Option<ExactLanguage>,
    /// Whether the languages were compared to the end.
    pub is_language_known: bool,
}

impl Findings {
    pub fn new(file: &Path) -> Self {
        Self { grade: Grade::new(file), fingerprint: 0, automaton: None, is_language_known: false }
    }

    pub fn refuse(&mut self, error: &Error) {
        self.grade.verdict = Verdict::Invalid;
        self.grade.diagnostics = error.diagnostics().to_vec();
    }

    /// The first limit stands.
    pub fn stop(&mut self, stop: Stop) {
        self.grade.stop.get_or_insert(stop);
    }

    /// Gives the verdict and the score that the findings add up to.
    pub fn conclude(&mut self, Rubric { points, is_partial, .. }: &Rubric) {
        let grade = &mut self.grade;
        (grade.verdict, grade.score) = match grade.verdict {
            Verdict::Invalid => (Verdict::Invalid, Some(0.0)),
            _ if !grade.unmet.is_empty() => (Verdict::Wrong, Some(0.0)),
            _ if grade.has_wrong_word() || !grade.failed_cases.is_empty() => {
                let share = grade.agreement.filter(|_| *is_partial).unwrap_or(0.0);
                (Verdict::Wrong, Some(points * share.min(MOST_FOR_WRONG)))
            }
            _ if grade.stop.is_some() => (Verdict::Unknown, None),
            _ => (Verdict::Correct, Some(*points)),
        };
        grade.exact = grade.verdict == Verdict::Wrong
            || (grade.verdict == Verdict::Correct && self.automaton.is_some());
        grade.diagnostics.truncate(MAX_DIAGNOSTICS);
        grade.diagnostics.iter_mut().for_each(mend_hint);
        grade.diagnostics.extend(grade.stop.as_ref().map(|it| on_limit(it, "its check")));
    }

    /// `None` unless the verdict is correct or wrong.
    pub fn signature(&self) -> Option<Signature> {
        let Self { grade, fingerprint, .. } = self;
        let wrong_words = [grade.false_accept.clone(), grade.false_reject.clone()];
        match grade.verdict {
            Verdict::Invalid | Verdict::Unknown => None,
            _ if self.is_language_known && !grade.has_wrong_word() => Some(Signature::Model),
            _ => Some(Signature::Other { wrong_words, fingerprint: *fingerprint }),
        }
    }
}
