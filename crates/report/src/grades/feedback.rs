//! What one student needs to hear. Each sentence has the submission as its subject.

use consfree_analysis::{Diagnostic, FailedCase, Grade, Verdict};
use consfree_base::wording::{counted, quoted_word, shortened, visible};

/// So many of a submission's failed cases are shown, and of its diagnostics.
const MAX_SHOWN: usize = 3;
/// A student must be able to try the word, so only an absurd one is cut.
const MAX_WORD_BYTES: usize = 2000;
const MAX_MESSAGE_BYTES: usize = 400;

/// All that there is to say of one submission, for an output that has no groups.
pub(super) fn in_full(grade: &Grade) -> Vec<String> {
    [on_language(grade), remarks(grade)].concat()
}

/// What its whole group has in common.
pub(crate) fn on_language(grade: &Grade) -> Vec<String> {
    if grade.group.is_none() {
        return Vec::new();
    } else if !grade.has_wrong_word() {
        return Vec::from_iter(extent(grade).map(|it| format!("accepts the right words, at {it}")));
    }
    let word = |text| quoted_word(text, MAX_WORD_BYTES);
    let wrong_words = [
        grade.false_accept.as_deref().map(|it| format!("accepts {}, but should not", word(it))),
        grade.false_reject.as_deref().map(|it| format!("does not accept {}, but should", word(it))),
    ];
    wrong_words.into_iter().flatten().collect()
}

/// The lengths at which all words were compared, as in "every length up to 20".
fn extent(grade: &Grade) -> Option<String> {
    match grade.checked_length {
        Some(length) => Some(format!("every length up to {length}")),
        None => grade.agreement.map(|_| "every length".to_owned()),
    }
}

/// What holds of this submission alone, such as a missed requirement. A correct one is spared its warnings.
pub(crate) fn remarks(grade: &Grade) -> Vec<String> {
    if grade.verdict == Verdict::Correct {
        return Vec::new();
    }
    let own = grade.diagnostics.len() - usize::from(grade.stop.is_some());
    let (own, limit) = grade.diagnostics.split_at(own);
    let mut remarks = Vec::from_iter(grade.unmet.iter().map(|it| visible(&it.message)));
    // A wrong word says more than the cases that fail for the same reason.
    let cases = grade.failed_cases.iter().filter(|_| !grade.has_wrong_word());
    let case = |it: &FailedCase| visible(&format!("fails the case {}: {}", it.name, it.message));
    remarks.extend(first_few(cases.map(case).collect(), "case"));
    remarks.extend(first_few(own.iter().map(line).collect(), "diagnostic"));
    let so_far = extent(grade).filter(|_| grade.verdict == Verdict::Unknown);
    remarks.extend(so_far.map(|it| format!("agrees with the model answer at {it}")));
    remarks.extend(limit.iter().map(line));
    remarks
}

fn first_few(mut lines: Vec<String>, noun: &str) -> Vec<String> {
    if lines.len() > MAX_SHOWN {
        let rest = counted(lines.len() - MAX_SHOWN, &format!("more {noun}"));
        lines.splice(MAX_SHOWN.., [format!("and {rest}")]);
    }
    lines
}

fn line(diagnostic: &Diagnostic) -> String {
    let severity = if diagnostic.is_error() { "error" } else { "warning" };
    let place = diagnostic.place().filter(|it| !it.text().is_empty());
    let place = place.map(|it| format!(" on {}", it.brief())).unwrap_or_default();
    let hint = diagnostic.hint().map(|it| format!(" ({})", it.replace('\n', "; ")));
    let message = shortened(diagnostic.message(), MAX_MESSAGE_BYTES);
    visible(&format!("{severity}{place}: {message}{}", hint.unwrap_or_default()))
}

/// With two decimals at most. It is never rounded up to the full `points`.
pub(crate) fn shown_score(score: f64, points: f64) -> String {
    let rounded = (score * 100.0).round() / 100.0;
    (if score >= points || rounded >= points { score } else { rounded }).to_string()
}

#[test]
fn only_a_full_score_looks_full() {
    let shown = [(10.0 / 3.0, 10.0), (0.125, 0.125), (0.099, 0.1), (0.0, 1.0)];
    assert_eq!(
        shown.map(|(score, points)| shown_score(score, points)),
        ["3.33", "0.125", "0.099", "0"]
    );
}
