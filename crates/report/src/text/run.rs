//! The results of a run.

use consfree_analysis::Outcome;
use consfree_base::wording::counted;

/// The line above the results.
pub fn headline(outcome: &Outcome) -> String {
    let results = match (outcome.results.len(), outcome.is_complete()) {
        (0, true) => "no results".to_owned(),
        (0, false) => "no results so far".to_owned(),
        (count, true) => format!("{}:", counted(count, "result")),
        (count, false) => format!("{} so far:", counted(count, "result")),
    };
    match outcome.accepted() {
        _ if !outcome.can_accept() => results,
        Some(true) => format!("accepted, with {results}"),
        Some(false) => format!("rejected, with {results}"),
        None => format!("unknown, with {results}"),
    }
}
