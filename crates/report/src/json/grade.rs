//! A line of `grade --json`.

use consfree_analysis as analysis;
use schemars::JsonSchema;
use serde::Serialize;

/// The outcome of one submission.
#[derive(Serialize, JsonSchema)]
pub struct Grade<'a> {
    file: String,
    /// `wrong` for its language, a case or a requirement; `invalid` if it does not load; `unknown` if a limit came first.
    #[schemars(extend("enum" = ["correct", "wrong", "invalid", "unknown"]))]
    verdict: String,
    /// Whether the verdict holds at every length: it is wrong, or all words were compared.
    exact: bool,
    /// The greatest length up to which all words were compared. Null if that is every length, or none.
    checked_length: Option<usize>,
    /// The first word that it accepts, and should not.
    false_accept: Option<&'a str>,
    /// The first word that it should accept, and does not.
    false_reject: Option<&'a str>,
    /// The keys of the requirements that it misses.
    unmet: Vec<&'static str>,
    /// The names of the suite's cases that it fails. If the comparison found no wrong word of their kind, the shortest of theirs is `false_accept` or `false_reject`.
    failed_cases: Vec<&'a str>,
    /// Over the lengths at which either accepts a word: the mean of the words that both accept, divided by those that either does. It is 1 if there are none, and null if it is invalid or was cut short.
    agreement: Option<f64>,
    /// Null if the verdict is unknown.
    score: Option<f64>,
    /// Shared by those with the same language, as far as it was checked; from 1, in order. Null if the verdict is invalid or unknown.
    group: Option<usize>,
    /// What it is written as; null if it was not loaded.
    notation: Option<String>,
    /// False if a limit stopped the work.
    complete: bool,
}

impl<'a> From<&'a analysis::Grade> for Grade<'a> {
    fn from(grade: &'a analysis::Grade) -> Self {
        Self {
            file: grade.file.display().to_string(),
            verdict: grade.verdict.to_string(),
            exact: grade.exact,
            checked_length: grade.checked_length,
            false_accept: grade.false_accept.as_deref(),
            false_reject: grade.false_reject.as_deref(),
            unmet: grade.unmet.iter().map(|it| it.key).collect(),
            failed_cases: grade.failed_cases.iter().map(|it| &*it.name).collect(),
            agreement: grade.agreement,
            score: grade.score,
            group: grade.group,
            notation: grade.notation.map(|it| it.to_string()),
            complete: grade.stop.is_none(),
        }
    }
}
