//! A hint may name a choice that other jobs have, such as another entry. Grading has none of those.

use consfree_base::Limit;

use crate::diagnostics::Diagnostic;
use crate::engine::Stop;

const OTHER_JOBS: [&str; 5] =
    ["`Conventions::", "`Machine::", "`Program::", "`Query::", "`Survey::"];

pub(super) fn drop_idle_hint(diagnostic: &mut Diagnostic) {
    diagnostic.inner.hint.take_if(|hint| OTHER_JOBS.iter().any(|it| hint.contains(it)));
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
