//! The results of a run.

use std::io::{self, Write};

use consfree_analysis::{DeadEnd, Outcome};
use consfree_base::wording::counted;

use super::why_not::NOT_INNERMOST;

pub fn write(out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
    writeln!(out, "{}", headline(outcome))?;
    outcome.results.iter().try_for_each(|result| writeln!(out, "  {result}"))
}

/// The same on one line, for a batch.
pub fn write_line(out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
    let space = if outcome.results.is_empty() { "" } else { " " };
    writeln!(out, "{}{space}{}", headline(outcome), outcome.results.join("; "))
}

/// For a rewriting system that has no result.
pub fn stuck_note(end: DeadEnd) -> String {
    let call = end.call().brief();
    format!("note: the query is stuck at {call}, which matches no rule.\n{NOT_INNERMOST}\n")
}

fn headline(outcome: &Outcome) -> String {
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
