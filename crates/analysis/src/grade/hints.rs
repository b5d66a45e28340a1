//! Hints that fit grading. Elsewhere a missing `start` gets the hint to name another entry, which is a
//! choice that `grade` does not have. Such hints are dropped or reworded here.

use consfree_base::Limit;

use crate::diagnostics::Diagnostic;
use crate::engine::Stop;

const OTHER_JOBS: [&str; 5] =
    ["`Conventions::", "`Machine::", "`Program::", "`Query::", "`Survey::"];

pub(super) fn mend_hint(diagnostic: &mut Diagnostic) {
    let hint = &mut diagnostic.inner.hint;
    // A machine that was written for other letters.
    if let Some((_, rest)) = hint.as_ref().and_then(|it| it.split_once("`Conventions::alphabet`")) {
        *hint = Some(format!("letters are matched by name{rest}"));
    }
    hint.take_if(|hint| OTHER_JOBS.iter().any(|it| hint.contains(it)));
}

/// The warning that a limit left some `work` incomplete.
pub(super) fn on_limit(stop: &Stop, work: &str) -> Diagnostic {
    let mut warning = stop.diagnostic_on(work);
    let option = match stop.limit() {
        Limit::Time => Some("timeout"),
        Limit::Memory if stop.can_be_raised() => Some("max_memory"),
        _ => None,
    };
    warning.inner.hint =
        option.map(|it| format!("raise `Options::{it}`, or lower `GradeOptions::max_length`"));
    warning
}
