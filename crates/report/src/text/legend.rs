//! What stands around an explanation: the word above it, and the names below.

use std::io::{self, Write};

use consfree_analysis::internal::{Legend, Tape};
use consfree_base::wording::{counted, shortened};

/// How many letters there are between two numbers of the ruler, and about how wide a row is.
const TICK: usize = 5;
const ROW_WIDTH: usize = 80;
/// Unless all is asked for: the most letters, definitions, and characters of one definition.
const MAX_LETTERS: usize = 800;
const MAX_DEFINITIONS: usize = 30;
const MAX_DEFINITION: usize = 2000;

/// The word, unless the query is a term, with a note on how its suffixes are written.
pub(super) fn write_named_word(
    out: &mut dyn Write,
    legend: &Legend,
    in_full: bool,
) -> io::Result<()> {
    let Some(tape) = &legend.tape else { return Ok(()) };
    write_word(
        out,
        tape,
        in_full,
        &format!("    ({}[i..] is the suffix from position i)", tape.name),
    )
}

/// The word over a ruler of its positions, which ends in `note`.
pub(super) fn write_word(
    out: &mut dyn Write,
    tape: &Tape,
    in_full: bool,
    note: &str,
) -> io::Result<()> {
    let Tape { name, alphabet, separator, letters } = tape;
    if letters.is_empty() {
        return writeln!(out, "{name} is the empty word.\n");
    }
    let shown = &letters[..if in_full { letters.len() } else { letters.len().min(MAX_LETTERS) }];
    let indent = " ".repeat(name.chars().count() + 3);
    let (mut row, mut ruler) = (format!("{name} = "), indent.clone());
    for (position, &letter) in shown.iter().enumerate() {
        let width = row.chars().count();
        if position % (2 * TICK) == 0 && width >= ROW_WIDTH {
            writeln!(out, "{}\n{ruler}", row.trim_end())?;
            (row, ruler) = (indent.clone(), indent.clone());
        }
        let width = row.chars().count();
        if position % TICK == 0 && (ruler.len() < width || ruler == indent) {
            ruler = format!("{ruler:width$}{position}");
        }
        row.extend([&alphabet[letter as usize], *separator]);
    }
    if shown.len() < letters.len() {
        row += &format!(" … and {} more", letters.len() - shown.len());
    }
    writeln!(out, "{}\n{ruler}{note}\n", row.trim_end())
}

/// Spells out the names that have been shown.
pub(super) fn write_definitions(
    out: &mut dyn Write,
    legend: &Legend,
    in_full: bool,
) -> io::Result<()> {
    for count in 0.. {
        let Some((name, value)) = legend.next_definition() else { break };
        if count == MAX_DEFINITIONS && !in_full {
            let more = 1 + std::iter::from_fn(|| legend.next_definition()).count();
            let more = counted(more, "more name");
            return writeln!(out, "  … and {more}, which `--depth all` spells out");
        }
        let title = if count == 0 { "\nwhere\n" } else { "" };
        let value = if in_full { value } else { shortened(&value, MAX_DEFINITION) };
        writeln!(out, "{title}  {name} = {value}")?;
    }
    Ok(())
}
