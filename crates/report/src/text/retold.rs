//! A parse tree as branches, and a run as a table.

use std::io::{self, Write};

use consfree_analysis::internal::{Legend, Tape};
use consfree_analysis::{Explanation, ParseChild, ParseNode, Program};
use consfree_base::wording::counted;

use super::legend::write_word;
use super::proof::{DEFAULT_DEPTH, Depth, MAX_INDENT, View};
use crate::outline::{Folded, fold_middle};
use crate::retold::{Retold, RunRow, letters, rule};

/// A tree or a run of up to this many lines is shown whole, unless a depth is given.
const SHORT: usize = 200;
/// Of a longer run, or a longer row of children, these many are shown at its start and at its end.
const ENDS: [usize; 2] = [20, 10];

/// Gives `None`, and writes nothing, if the explanation is not of an automaton, a grammar or an expression.
pub(super) fn write(
    out: &mut dyn Write,
    found: &Explanation,
    program: &Program,
    legend: &Legend,
    view: &View,
) -> Option<io::Result<()>> {
    let (tape, retold) = (legend.tape.as_ref()?, Retold::of(program, found, legend.tape.as_ref())?);
    let mut write = || {
        write_word(out, tape, view.depth == Depth::All, "")?;
        write!(out, "{}", retold.headline(program, tape))?;
        let has_folded = match &retold {
            Retold::Tree(nodes) => write_tree(out, nodes, tape, view)?,
            Retold::Run { headings, rows } => write_run(out, headings, rows, view)?,
            Retold::Impasse(_) => false,
        };
        if has_folded {
            writeln!(out, "\nSome of it is folded (…); `--depth all` shows it.")
        } else {
            Ok(())
        }
    };
    Some(write())
}

/// Says whether it has folded anything.
fn write_run(
    out: &mut dyn Write,
    headings: &[&str],
    rows: &[RunRow],
    view: &View,
) -> io::Result<bool> {
    let fewest = if view.depth == Depth::All || rows.len() <= SHORT { usize::MAX } else { 1 };
    let rows = fold_middle(rows, ENDS, fewest);
    let shown =
        || rows.iter().filter_map(|it| if let Folded::Item(row) = it { Some(row) } else { None });
    let width = |at: usize| {
        shown().map(|it| it.cells[at].chars().count()).fold(headings[at].len(), usize::max)
    };
    let widths = Vec::from_iter((0..headings.len()).map(width));
    let padded = |cells: &mut dyn Iterator<Item = &str>| {
        String::from_iter(cells.zip(&widths).map(|(it, width)| format!("  {it:width$}")))
    };
    if !rows.is_empty() {
        writeln!(out, "\n{}", padded(&mut headings.iter().copied()).trim_end())?;
    }
    for row in &rows {
        match row {
            Folded::Item(row) => writeln!(
                out,
                "{}  ({})",
                padded(&mut row.cells.iter().map(String::as_str)),
                row.note
            )?,
            Folded::LeftOut(count) => writeln!(out, "  … {}", counted(count, "more move"))?,
        }
    }
    Ok(shown().count() < rows.len())
}

/// Says whether it has folded anything.
fn write_tree(
    out: &mut dyn Write,
    nodes: &[ParseNode],
    tape: &Tape,
    view: &View,
) -> io::Result<bool> {
    let is_short = nodes.iter().map(|it| it.children.len()).sum::<usize>() <= SHORT;
    let most_levels = match view.depth {
        Depth::Levels(levels) => levels,
        Depth::Default if !is_short => DEFAULT_DEPTH,
        Depth::Default | Depth::All => usize::MAX,
    };
    let fewest = if is_short || view.depth == Depth::All { usize::MAX } else { 2 };
    let (mut is_shown, mut has_folded) = (vec![false; nodes.len()], false);
    // A stack, as a tree can be deep. Each level has the children that are left, the last first.
    let mut levels = vec![vec![Folded::Item(ParseChild::Node(nodes.len() - 1))]];
    writeln!(out)?;
    while let Some(left) = levels.last_mut() {
        let Some(child) = left.pop() else {
            levels.pop();
            continue;
        };
        write_branches(out, &levels[1..])?;
        match child {
            Folded::Item(ParseChild::Node(index)) => {
                let node = &nodes[index];
                write!(out, "{}  ({})", rule(node), node.place.brief())?;
                // Only nodes for the empty word are shared, but those could double at each level.
                let is_repeated = std::mem::replace(&mut is_shown[index], true);
                let is_cut = levels.len() >= most_levels;
                if node.children.is_empty()
                    || !(is_repeated || is_cut || view.hidden.contains(&node.nonterminal))
                {
                    let mut children = fold_middle(node.children.iter().copied(), ENDS, fewest);
                    children.reverse();
                    levels.push(children);
                    writeln!(out)?;
                } else {
                    has_folded |= is_cut;
                    writeln!(out, " … {}", letters(tape, node.letters.clone()))?;
                }
            }
            Folded::Item(ParseChild::Letter(at)) => writeln!(out, "{}", letters(tape, at..at + 1))?,
            Folded::Item(_) => unreachable!("a child is a node or a letter"),
            Folded::LeftOut(count) => {
                has_folded = true;
                writeln!(out, "… {}", counted(count, "more symbol"))?;
            }
        }
    }
    Ok(has_folded)
}

/// The lines that lead to a child, from what is left of each level above it.
fn write_branches<T>(out: &mut dyn Write, levels: &[Vec<T>]) -> io::Result<()> {
    let Some((own, above)) = levels.split_last() else { return Ok(()) };
    for left in above.iter().take(MAX_INDENT) {
        write!(out, "{}", if left.is_empty() { "   " } else { "│  " })?;
    }
    if above.len() > MAX_INDENT {
        write!(out, "(level {}) ", levels.len() + 1)?;
    }
    write!(out, "{}", if own.is_empty() { "└─ " } else { "├─ " })
}
