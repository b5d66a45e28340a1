//! Facts as one tab-separated file for each relation.

use std::fmt::{Display, Write};

use consfree_analysis::Error;
use consfree_analysis::internal::Heading;

use crate::json::facts::{Facts, Field, Lowered};
use crate::json::lazy::Stream;
use crate::json::values::Value;

/// The relations of every dump.
pub const VALUES: [Heading; 3] = [
    ("value", "value kind name text"),
    ("value_argument", "value position argument"),
    ("graph_entry", "value argument result"),
];
/// Those of the derived facts.
pub const FACTS: [Heading; 6] = [
    ("domain", "value"),
    ("result", "value"),
    ("run", "engine complete"),
    ("call", "call function text"),
    ("call_argument", "call position value"),
    ("call_result", "call value"),
];
/// Those of the exhaustive engine's statements.
pub const STATEMENTS: [Heading; 3] = [
    ("statement", "statement function rule term result round"),
    ("statement_argument", "statement position value"),
    ("statement_binding", "statement variable value"),
];

/// Where the lines of a dump go.
pub trait Sink {
    /// Opens the next file. They are numbered from 0.
    fn open(&mut self, name: &'static str) -> Result<(), Error>;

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
        self.files.open(name)?;
        if self.style.has_header {
            self.files.write(self.opened, &(columns.join("\t") + "\n"))?;
        }
        self.opened += 1;
        Ok(FileNumber(self.opened - 1))
    }

    fn relations<const N: usize>(&mut self, group: [Heading; N]) -> Result<[FileNumber; N], Error> {
        let mut files = [FileNumber(0); N];
        for (file, (name, columns)) in files.iter_mut().zip(group) {
            *file = self.relation(name, &Vec::from_iter(columns.split(' ')))?;
        }
        Ok(files)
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
        for (position, value) in values.into_iter().enumerate() {
            self.row(relation, &[&owner, &position, &value])?;
        }
        Ok(())
    }

    fn values(&mut self, values: &Stream<Value>) -> Result<(), Error> {
        let style = self.style;
        let [table, parts, entries] = self.relations(VALUES)?;
        for Value { id, constructor, pair, closure, graph, arguments, text } in values.items() {
            let (kind, name) = match (constructor, closure) {
                (Some(name), _) => ("constructor", name),
                (_, Some(name)) => ("closure", name),
                _ => (if pair.is_some() { "pair" } else { "graph" }, String::new()),
            };
            self.row(table, &[&id, &kind, &style.text(&name), &style.text(&text)])?;
            let own = arguments.into_iter().flatten().chain(pair.into_iter().flatten());
            self.positions(parts, id as usize, own)?;
            for [from, to] in graph.into_iter().flatten() {
                self.row(entries, &[&id, &from, &to])?;
            }
        }
        Ok(())
    }

    pub fn write_facts(mut self, facts: &Facts) -> Result<(), Error> {
        let style = self.style;
        self.values(&facts.values)?;
        let [domain, result, run, calls, arguments, results] = self.relations(FACTS)?;
        facts.domain.iter().try_for_each(|value| self.row(domain, &[value]))?;
        facts.results.iter().try_for_each(|value| self.row(result, &[value]))?;
        self.row(run, &[&facts.engine, &facts.complete])?;
        for (id, call) in facts.calls.items().enumerate() {
            self.row(calls, &[&id, &style.text(&call.function), &style.text(&call.text)])?;
            self.positions(arguments, id, call.arguments)?;
            call.results.iter().try_for_each(|value| self.row(results, &[&id, value]))?;
        }
        let Some(all) = &facts.statements else { return Ok(()) };
        let [statements, arguments, bindings] = self.relations(STATEMENTS)?;
        for (id, it) in all.items().enumerate() {
            let rule = it.rule.map_or(-1, |rule| rule as i64);
            let (function, term) = (style.text(it.function), style.text(&it.term));
            self.row(statements, &[&id, &function, &rule, &term, &it.result, &it.round])?;
            self.positions(arguments, id, it.arguments.into_iter().flatten())?;
            for (name, value) in it.substitution.into_iter().flatten() {
                self.row(bindings, &[&id, &style.text(name), &value])?;
            }
        }
        Ok(())
    }

    pub fn write_lowered(mut self, lowered: &Lowered) -> Result<(), Error> {
        let style = self.style;
        self.values(&lowered.values)?;
        for table in &lowered.relations {
            let relation = self.relation(table.name, &table.columns)?;
            for row in table.rows.items() {
                let fields: Vec<_> = row.iter().map(|field| style.field(field)).collect();
                self.row(relation, &Vec::from_iter(fields.iter().map(|it| it as &dyn Display)))?;
            }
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
