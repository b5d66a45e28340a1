//! An automaton as a table, and as a graph for Graphviz.

use std::io::{self, Write};

use consfree_analysis::Automaton;
use consfree_analysis::internal::quote_name;
use consfree_base::wording::{counted, shortened, visible};

use super::labels::edges;

/// Graphviz cannot read a string of 16,384 bytes, nor place a label that is nearly so long. An
/// escape takes up to five bytes for one.
const MAX_LABEL_BYTES: usize = 1000;

pub fn table(out: &mut dyn Write, automaton: &Automaton) -> io::Result<()> {
    let states = counted(automaton.states(), "state");
    writeln!(out, "{states}; → marks the start, and * those that accept.\n")?;
    let digits = (automaton.states() - 1).to_string().len();
    let names: Vec<_> = automaton.letters().iter().map(|it| quote_name(it)).collect();
    let widths: Vec<_> = names.iter().map(|name| name.chars().count().max(digits)).collect();
    write!(out, "   {:digits$} |", "")?;
    names.iter().zip(&widths).try_for_each(|(name, &width)| write!(out, "  {name:>width$}"))?;
    for state in 0..automaton.states() {
        let start = if state == 0 { '→' } else { ' ' };
        let accepts = if automaton.is_accepting(state) { '*' } else { ' ' };
        write!(out, "\n{start}{accepts} {state:>digits$} |")?;
        for (next, &width) in automaton.successors(state).zip(&widths) {
            write!(out, "  {next:>width$}")?;
        }
    }
    writeln!(out)
}

pub fn dot(out: &mut dyn Write, automaton: &Automaton) -> io::Result<()> {
    writeln!(out, "digraph automaton {{\n  rankdir=LR;\n  start [shape=point];\n  start -> 0;")?;
    for state in 0..automaton.states() {
        let shape = if automaton.is_accepting(state) { "doublecircle" } else { "circle" };
        writeln!(out, "  {state} [shape={shape}];")?;
        for (next, letters) in edges(automaton, state) {
            for label in labels(&letters) {
                // Graphviz reads backslashes and entities in a label.
                let label = label.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
                writeln!(out, "  {state} -> {next} [label=\"{label}\"];")?;
            }
        }
    }
    writeln!(out, "}}")
}

/// The letters of one arrow, spread over several if they are too many.
fn labels(letters: &[&str]) -> Vec<String> {
    let mut labels: Vec<String> = Vec::new();
    for name in letters.iter().map(|it| shortened(&visible(it), MAX_LABEL_BYTES)) {
        match labels.last_mut().filter(|it| it.len() + name.len() <= MAX_LABEL_BYTES) {
            Some(label) => *label += &format!(", {name}"),
            None => labels.push(name),
        }
    }
    labels
}
