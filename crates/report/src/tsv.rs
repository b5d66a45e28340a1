//! Facts as one tab-separated file for each relation.

use std::fmt::{Display, Write};

use consfree_analysis::Error;

use crate::json::facts::{Facts, Field, Lowered};
use crate::json::lazy::Stream;
use crate::json::values::Value;

/// Where the lines of a dump go.
pub trait Sink {
    /// Opens the next file. They are numbered from 0.
    fn open(&mut self, name: &'static str, columns: &[&str]) -> Result<(), Error>;

    fn write(&mut self, file: usize, line: &str) -> Result<(), Error>;
}

pub struct Dump<'f> {
    files: &'f mut dyn Sink,
    style: Style,
    opened: usize,
    line: String,
}

#[derive(Clone, Copy)]
pub struct Style {
    pub has_header: bool,
    /// For a database's loader, which undoes no escapes, and not for a spreadsheet.
    pub is_raw: bool,
}

#[derive(Clone, Copy)]
struct FileNumber(usize);

impl<'f> Dump<'f> {
    pub fn new(files: &'f mut dyn Sink, style: Style) -> Self {
        Self { files, style, opened: 0, line: String::new() }
    }

    fn relation(&mut self, name: &'static str, columns: &[&str]) -> Result<FileNumber, Error> {
        self.files.open(name, columns)?;
        if self.style.has_header {
            self.files.write(self.opened, &(columns.join("\t") + "\n"))?;
        }
        self.opened += 1;
        Ok(FileNumber(self.opened - 1))
    }

    fn row(&mut self, relation: FileNumber, fields: &[&dyn Display]) -> Result<(), Error> {
        self.line.clear();
        for (at, field) in fields.iter().enumerate() {
            write!(self.line, "{field}{}", if at + 1 == fields.len() { '\n' } else { '\t' })
                .expect("a String takes any text");
        }
        self.files.write(relation.0, &self.line)
    }

    /// One row for each of `values`, with `owner` and its position.
    fn positions(
        &mut self,
        relation: FileNumber,
        owner: usize,
        values: impl IntoIterator<Item = u32>,
    ) -> Result<(), Error> {
        values
            .into_iter()
            .enumerate()
            .try_for_each(|(position, value)| self.row(relation, &[&owner, &position, &value]))
    }

    fn values(&mut self, values: &Stream<Value>) -> Result<(), Error> {
        let style = self.style;
        let table = self.relation("value", &["value", "kind", "name", "text"])?;
        let parts = self.relation("value_argument", &["value", "position", "argument"])?;
        let entries = self.relation("graph_entry", &["value", "argument", "result"])?;
        for Value { id, constructor, pair, closure, graph, arguments, text } in values.items() {
            let kinds = [
                ("constructor", constructor.is_some()),
                ("pair", pair.is_some()),
                ("closure", closure.is_some()),
            ];
            let kind = kinds.iter().find(|kind| kind.1).map_or("graph", |kind| kind.0);
            self.row(
                table,
                &[
                    &id,
                    &kind,
                    &style.text(&constructor.or(closure).unwrap_or_default()),
                    &style.text(&text),
                ],
            )?;
            self.positions(
                parts,
                id as usize,
                arguments.into_iter().flatten().chain(pair.into_iter().flatten()),
            )?;
            graph
                .into_iter()
                .flatten()
                .try_for_each(|[from, to]| self.row(entries, &[&id, &from, &to]))?;
        }
        Ok(())
    }

    pub fn write_facts(mut self, facts: &Facts) -> Result<(), Error> {
        let style = self.style;
        self.values(&facts.values)?;
        for (name, values) in [("domain", &facts.domain), ("result", &facts.results)] {
            let relation = self.relation(name, &["value"])?;
            values.iter().try_for_each(|value| self.row(relation, &[value]))?;
        }
        let run = self.relation("run", &["engine", "complete"])?;
        self.row(run, &[&facts.engine, &facts.complete])?;
        let calls = self.relation("call", &["call", "function", "text"])?;
        let arguments = self.relation("call_argument", &["call", "position", "value"])?;
        let results = self.relation("call_result", &["call", "value"])?;
        for (id, call) in facts.calls.items().enumerate() {
            self.row(calls, &[&id, &style.text(&call.function), &style.text(&call.text)])?;
            self.positions(arguments, id, call.arguments)?;
            call.results.iter().try_for_each(|value| self.row(results, &[&id, value]))?;
        }
        if let Some(all) = &facts.statements {
            let statements = self.relation(
                "statement",
                &["statement", "function", "rule", "term", "result", "round"],
            )?;
            let arguments =
                self.relation("statement_argument", &["statement", "position", "value"])?;
            let bindings =
                self.relation("statement_binding", &["statement", "variable", "value"])?;
            for (id, it) in all.items().enumerate() {
                let rule = it.rule.map_or(-1, |rule| rule as i64);
                self.row(
                    statements,
                    &[
                        &id,
                        &style.text(it.function),
                        &rule,
                        &style.text(&it.term),
                        &it.result,
                        &it.round,
                    ],
                )?;
                self.positions(arguments, id, it.arguments.into_iter().flatten())?;
                it.substitution.into_iter().flatten().try_for_each(|(name, value)| {
                    self.row(bindings, &[&id, &style.text(name), &value])
                })?;
            }
        }
        Ok(())
    }

    pub fn write_lowered(mut self, lowered: &Lowered) -> Result<(), Error> {
        let style = self.style;
        self.values(&lowered.values)?;
        for table in &lowered.relations {
            let relation = self.relation(table.name, &table.columns)?;
            table.rows.items().try_for_each(|row| {
                let fields: Vec<_> = row.iter().map(|field| style.field(field)).collect();
                self.row(
                    relation,
                    &fields.iter().map(|field| field as &dyn Display).collect::<Vec<_>>(),
                )
            })?;
        }
        Ok(())
    }
}

impl Style {
    fn field(self, field: &Field) -> impl Display {
        std::fmt::from_fn(move |f| match field {
            Field::Number(number) => number.fmt(f),
            Field::Text(text) => self.text(text).fmt(f),
        })
    }

    /// Text that stays one field. Unless it is raw, no spreadsheet takes it for a formula or a
    /// quotation.
    fn text(self, text: &str) -> impl Display {
        let is_escaped = move |c: char| match self.is_raw {
            true => matches!(c, '\t' | '\n' | '\r'),
            false => c == '\\' || c.is_control(),
        };
        std::fmt::from_fn(move |f| {
            if !self.is_raw && text.starts_with(['=', '+', '-', '@', '"']) {
                f.write_char('\\')?;
            }
            text.chars().try_for_each(|c| {
                if is_escaped(c) { c.escape_default().fmt(f) } else { f.write_char(c) }
            })
        })
    }
}
