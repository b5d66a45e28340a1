//! Why a query does not reach a value.

use std::io::{self, Write};

use consfree_analysis::internal::Legend;
use consfree_analysis::{Explanation, Program};
use consfree_base::wording::counted;

use super::legend::{write_definitions, write_named_word};
use super::proof::{View, write_steps};
use crate::outline::{Folded, Furthest, dead_ends, left_out, loops};

/// How many dead ends of each kind are shown, and how many results.
const MAX_DEAD_ENDS: usize = 5;
const MAX_RESULTS: usize = 20;

pub(super) const NOT_INNERMOST: &str = "Such a call has no result here, even as an argument \
    that would be discarded; in innermost rewriting it would be a normal form.";

fn more(count: usize, shown: usize) -> String {
    if count > shown { format!("  and {} more\n", count - shown) } else { String::new() }
}

/// What the query reaches instead.
pub(crate) fn headline(found: &Explanation, legend: &Legend) -> String {
    let query = &legend.query;
    if found.stop.is_some() {
        return format!("It is unknown what {query} reaches.\n");
    }
    let wanted = found.wanted.as_ref().map(|it| legend.value(it));
    let is_rejected = legend.tape.is_some() && wanted.as_deref() == Some("true");
    let query = if is_rejected { &format!("The word is rejected, as {query}") } else { query };
    let mut text = match (wanted, found.results.len()) {
        (Some(wanted), 0) => format!("{query} does not reach {wanted}: it has no results.\n"),
        (Some(wanted), count) => {
            format!("{query} does not reach {wanted}. It has {}:\n", counted(count, "result"))
        }
        (None, 0) => format!("{query} has no results.\n"),
        (None, count) => {
            format!("{query} has {count} results; choose one to prove with `--result`:\n")
        }
    };
    text.extend(
        found.results.iter().take(MAX_RESULTS).map(|it| format!("  {}\n", legend.value(it))),
    );
    text + &more(found.results.len(), MAX_RESULTS)
}

/// What a reader should know about the dead ends.
pub(crate) fn remarks(found: &Explanation, program: &Program) -> String {
    let mut text = String::new();
    if let Some(ends) = dead_ends(found) {
        if ends.stuck().len() > 0 && program.is_rewriting_system() {
            text += &format!("\n{NOT_INNERMOST}\n");
        }
        if !ends.is_complete() {
            text += "\nOnly the first calls were examined: they go on, perhaps for ever, with ever larger closures or to a limit.\n";
        }
    }
    text
}

pub(super) fn write(
    out: &mut dyn Write,
    found: &Explanation,
    program: &Program,
    legend: &Legend,
    view: &View,
) -> io::Result<()> {
    let in_full = view.depth.levels().is_none();
    write_named_word(out, legend, in_full)?;
    write!(out, "{}", headline(found, legend))?;
    if let Some(ends) = dead_ends(found) {
        let stuck = Furthest::of(ends.stuck(), MAX_DEAD_ENDS, legend);
        write_ends(out, "Calls that match no rule:", stuck, legend)?;
        let looping = Furthest::of(loops(ends), MAX_DEAD_ENDS, legend);
        write_ends(out, "Calls that only loop, with no result:", looping, legend)?;
    }
    if let Some(proof) = &found.proof_instead {
        writeln!(out, "\nIt reaches {} like this:\n", legend.value(&proof.result()))?;
        write_steps(out, proof, view, legend)?;
    } else {
        write_definitions(out, legend, in_full)?;
    }
    write!(out, "{}", remarks(found, program))
}

fn write_ends(out: &mut dyn Write, title: &str, ends: Furthest, legend: &Legend) -> io::Result<()> {
    for (at, end) in ends.shown.into_iter().enumerate() {
        let title = if at == 0 { format!("\n{title}\n") } else { String::new() };
        writeln!(out, "{title}  {}  ({})", legend.call(&end.call), end.cause(legend))?;
        for caller in &end.path {
            match caller {
                Folded::Item(call) => writeln!(out, "    from {}", legend.call(call))?,
                Folded::LeftOut(count) => writeln!(out, "    {}", left_out(*count))?,
            }
        }
    }
    write!(out, "{}", more(ends.left_out, 0))
}
