//! A program as it is written, with its arrows aligned.

use std::io::{self, Write};

use consfree_analysis::internal::{Declaration, Gap, Lexeme};
use consfree_base::distinct;

use super::Wrapping;
use super::formula::{Formula, LINE_WIDTH};

/// A wider left-hand side takes several lines.
const MAX_LEFT_WIDTH: usize = LINE_WIDTH / 2;
const INDENT_WIDTH: usize = 10;
const MAX_INDENT: usize = 6;
/// TeX holds a whole alignment in memory, so a long program gets several.
const MAX_ROWS: usize = 400;

#[derive(Default)]
struct Row {
    left: Formula,
    indent: usize,
    right: Formula,
    /// Whether it is the first of a new symbol.
    starts_group: bool,
}

pub fn rules(out: &mut dyn Write, program: &[Declaration], wrapping: Wrapping) -> io::Result<()> {
    let sides = Vec::from_iter(program.iter().map(|it| sides(it)));
    let lefts =
        Vec::from_iter(sides.iter().map(|(left, _)| formula(left).lines(MAX_LEFT_WIDTH, 0)));
    let right_width = LINE_WIDTH - lefts.iter().flatten().map(Formula::width).max().unwrap_or(0);
    let mut rows = Vec::new();
    for (at, (left, (_, right))) in lefts.into_iter().zip(sides).enumerate() {
        let first = rows.len();
        rows.extend(left.into_iter().map(|left| Row { left, ..Row::default() }));
        rows[first].starts_group = at > 0 && program[at][0].text != program[at - 1][0].text;
        for (line, (indent, right)) in right_lines(right, right_width).into_iter().enumerate() {
            match rows.last_mut().filter(|_| line == 0) {
                Some(beside_left) => beside_left.right = right,
                None => rows.push(Row { indent, right, ..Row::default() }),
            }
        }
    }
    wrapping.write(out, r"\usepackage{amsmath}", |out| {
        if rows.is_empty() {
            return writeln!(out, "There are no rules.");
        }
        rows.chunks(MAX_ROWS).try_for_each(|rows| write_alignment(out, rows))
    })
}

fn write_alignment(out: &mut dyn Write, rows: &[Row]) -> io::Result<()> {
    writeln!(out, "{{\\allowdisplaybreaks\\setlength{{\\jot}}{{0pt}}\n\\begin{{align*}}")?;
    for (at, Row { left, indent, right, .. }) in rows.iter().enumerate() {
        let end = rows
            .get(at + 1)
            .map_or("", |next| if next.starts_group { r" \\[1ex]" } else { r" \\" });
        writeln!(out, "{left} &{} {right}{end}", r"\quad".repeat(*indent))?;
    }
    writeln!(out, "\\end{{align*}}}}")
}

/// Cuts a declaration before its arrow, its first guard, its `=` or its `:`.
fn sides(declaration: &[Lexeme]) -> (&[Lexeme], &[Lexeme]) {
    let is_sign = |it: &Lexeme| matches!(&*it.text, "->" | "→" | "|" | "=" | ":");
    declaration.split_at(declaration.iter().position(is_sign).unwrap_or(1))
}

fn formula(lexemes: &[Lexeme]) -> Formula {
    let mut formula = Formula::default();
    for Lexeme { text, gap, is_variable } in lexemes {
        if *gap != Gap::None {
            formula.space();
        }
        formula.token(text, *is_variable);
    }
    formula
}

/// Each line with its indentation. The author's line breaks stay, since a layout may depend on them.
fn right_lines(lexemes: &[Lexeme], width: usize) -> Vec<(usize, Formula)> {
    let column = |it: &Lexeme| if let Gap::Line { column } = it.gap { Some(column) } else { None };
    let mut lines = Vec::from_iter(lexemes.chunk_by(|_, next| column(next).is_none()));
    // A sign that ends its line would stand alone.
    if let [[_], second, ..] = lines[..] {
        lines.splice(..2, [&lexemes[..1 + second.len()]]);
    }
    let columns = distinct(lines.iter().skip(1).filter_map(|line| column(&line[0])).collect());
    let mut rows = Vec::new();
    for (at, line) in lines.iter().enumerate() {
        let level = columns.iter().position(|&it| Some(it) == column(&line[0])).unwrap_or(0);
        // Guards, and the constructors of a sort, stand under the first.
        let is_alternative =
            level == 0 && line[0].text == "|" && matches!(&*lexemes[0].text, "|" | "=");
        let indent = if at == 0 || is_alternative { 0 } else { (level + 2).min(MAX_INDENT) };
        let continued = indent + 2;
        let parts = formula(line).lines(width - indent * INDENT_WIDTH, 2 * INDENT_WIDTH);
        let parts = parts.into_iter().enumerate();
        rows.extend(parts.map(|(part, it)| (if part == 0 { indent } else { continued }, it)));
    }
    rows
}
