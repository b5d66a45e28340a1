//! Facts as one tab-separated file for each relation.

use std::fmt::{Display, Write};
use std::path::{Path, PathBuf};

use super::files::{Output, cannot_write};
use crate::Error;
use crate::json::Stream;
use crate::json::facts::{Facts, Field, Lowered};
use crate::json::values::Value;

/// The files of one dump. None replaces an old one until all are written.
pub(super) struct Folder {
    path: PathBuf,
    has_header: bool,
    files: Vec<Output>,
    line: String,
}

#[derive(Clone, Copy)]
struct Relation(usize);

impl Folder {
    pub fn new(path: &Path, has_header: bool) -> Result<Self, Error> {
        std::fs::create_dir_all(path).map_err(|error| cannot_write(path, &error))?;
        Ok(Self { path: path.to_owned(), has_header, files: Vec::new(), line: String::new() })
    }

    fn relation(&mut self, name: &str, columns: &[&str]) -> Result<Relation, Error> {
        let mut file = Output::create(&self.path.join(format!("{name}.tsv")))?;
        if self.has_header {
            file.write(&(columns.join("\t") + "\n"))?;
        }
        self.files.push(file);
        Ok(Relation(self.files.len() - 1))
    }

    fn row(&mut self, relation: Relation, fields: &[&dyn Display]) -> Result<(), Error> {
        self.line.clear();
        for (at, field) in fields.iter().enumerate() {
            write!(self.line, "{field}{}", if at + 1 == fields.len() { '\n' } else { '\t' })
                .expect("a String takes any text");
        }
        self.files[relation.0].write(&self.line)
    }

    /// One row for each of `values`, with `owner` and its position.
    fn positions(
        &mut self,
        relation: Relation,
        owner: usize,
        values: impl IntoIterator<Item = u32>,
    ) -> Result<(), Error> {
        values
            .into_iter()
            .enumerate()
            .try_for_each(|(position, value)| self.row(relation, &[&owner, &position, &value]))
    }

    fn values(&mut self, values: &Stream<Value>) -> Result<(), Error> {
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
                &[&id, &kind, &Text(&constructor.or(closure).unwrap_or_default()), &Text(&text)],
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
            self.row(calls, &[&id, &Text(call.function), &Text(&call.text)])?;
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
                    &[&id, &Text(it.function), &rule, &Text(&it.term), &it.result, &it.round],
                )?;
                self.positions(arguments, id, it.arguments.into_iter().flatten())?;
                it.substitution.into_iter().flatten().try_for_each(|(name, value)| {
                    self.row(bindings, &[&id, &Text(name), &value])
                })?;
            }
        }
        Output::commit_all(self.files)
    }

    pub fn write_lowered(mut self, lowered: &Lowered) -> Result<(), Error> {
        self.values(&lowered.values)?;
        for table in &lowered.relations {
            let relation = self.relation(table.name, &table.columns)?;
            table.rows.items().try_for_each(|row| {
                self.row(
                    relation,
                    &row.iter().map(|field| field as &dyn Display).collect::<Vec<_>>(),
                )
            })?;
        }
        Output::commit_all(self.files)
    }
}

impl Display for Field {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => Text(text).fmt(f),
        }
    }
}

/// Text that stays one field, and that no spreadsheet takes for a formula or a quotation.
struct Text<'a>(&'a str);

impl Display for Text<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        if self.0.starts_with(['=', '+', '-', '@', '"']) {
            f.write_char('\\')?;
        }
        self.0.chars().try_for_each(|c| {
            if c == '\\' || c.is_control() { c.escape_default().fmt(f) } else { f.write_char(c) }
        })
    }
}
