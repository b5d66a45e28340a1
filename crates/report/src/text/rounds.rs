//! The table of Algorithm 1, a round at a time.

use std::io::{self, Write};

use consfree_analysis::Rounds;
use consfree_analysis::internal::Legend;

use super::legend::{write_definitions, write_named_word};
use crate::rounds::{Triangle, cause, headline, subject};

/// A wider triangle is left out.
const MAX_WIDTH: usize = 120;

pub fn write(out: &mut dyn Write, rounds: &Rounds) -> io::Result<()> {
    let legend = Legend::of_rounds(rounds);
    write_named_word(out, &legend, true)?;
    write!(out, "{}", headline(rounds, &legend))?;
    let mut round = None;
    for (index, it) in rounds.confirmations().enumerate() {
        if round != Some(it.statement.round) {
            round = Some(it.statement.round);
            writeln!(out, "\nround {}", it.statement.round)?;
        }
        let (subject, result) = (subject(&it, &legend), legend.value(&it.statement.result));
        write!(out, "  #{index} {subject} ≈ {result}  ({}", cause(&it))?;
        for (at, premise) in it.premises.iter().enumerate() {
            write!(out, ", {}#{premise}", if at == 0 { "from " } else { "" })?;
        }
        writeln!(out, ")")?;
    }
    for (at, fact) in rounds.calls().filter(|it| it.results.is_empty()).enumerate() {
        let title = if at == 0 { "\nno result in any round\n" } else { "" };
        writeln!(out, "{title}  {}", legend.call(&fact.call))?;
    }
    if let Some(triangle) = Triangle::of(rounds, &legend) {
        write_triangle(out, &triangle, rounds, &legend)?;
    }
    write_definitions(out, &legend, true)
}

/// A row for each start and a column for each end. A cell with several entries takes several lines.
fn write_triangle(
    out: &mut dyn Write,
    Triangle { letters, cells }: &Triangle,
    rounds: &Rounds,
    legend: &Legend,
) -> io::Result<()> {
    let mut lines = vec![Vec::from_iter(
        ["i \\ j".to_owned()].into_iter().chain((0..=*letters).map(|end| end.to_string())),
    )];
    for start in 0..=*letters {
        let cell = |end: usize| cells.get(&[start, end]).map_or(&[][..], Vec::as_slice);
        for depth in 0..(start..=*letters).map(|end| cell(end).len()).fold(1, usize::max) {
            let entries = (0..=*letters).map(|end| match cell(end).get(depth) {
                Some((at, label)) => {
                    format!("{label}:{}", rounds.confirmation(*at).statement.round)
                }
                None => if depth == 0 && end >= start { "·" } else { "" }.to_owned(),
            });
            let heading = if depth == 0 { start.to_string() } else { String::new() };
            lines.push([heading].into_iter().chain(entries).collect());
        }
    }
    let width = |at: usize| lines.iter().map(|line| line[at].chars().count()).max().unwrap_or(0);
    let widths = Vec::from_iter((0..letters + 2).map(width));
    if widths.iter().map(|it| it + 2).sum::<usize>() > MAX_WIDTH {
        return Ok(());
    }
    let word = legend.tape.as_ref().map_or("", |it| &it.name);
    writeln!(out, "\nfrom {word}[i..] to {word}[j..], as symbol:round")?;
    for line in &lines {
        let padded = line.iter().zip(&widths).map(|(cell, width)| format!("  {cell:width$}"));
        writeln!(out, "{}", String::from_iter(padded).trim_end())?;
    }
    Ok(())
}
