//! The documents of `facts`.

use std::collections::BTreeMap;

use consfree_datalog::exhaustive::{self, Phrase, Subject};
use consfree_datalog::{Cell, Table};
use consfree_syntax::{Source, is_plain_name};
use schemars::JsonSchema;
use serde::Serialize;

use super::values::{Numbered, Value};
use super::{Stream, TEXT_LENGTH, shortened};

/// What an engine derived. Numbers that stand for values are indices into `values`.
#[derive(Serialize, JsonSchema)]
pub(crate) struct Facts<'a> {
    #[schemars(extend("enum" = ["demand", "exhaustive"]))]
    pub engine: &'static str,
    /// False if a limit stopped the work.
    pub complete: bool,
    pub values: Stream<'a, Value>,
    /// The paper's set B.
    pub domain: Vec<u32>,
    pub calls: Stream<'a, Call<'a>>,
    /// The query's.
    pub results: Vec<u32>,
    /// Only from the exhaustive engine: every confirmed statement, in the order of rounds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub statements: Option<Stream<'a, Statement<'a>>>,
}

/// A symbol with as many arguments as its arity, and all results confirmed for it.
#[derive(Serialize, JsonSchema)]
pub(crate) struct Call<'a> {
    pub function: &'a str,
    pub arguments: Vec<u32>,
    pub results: Vec<u32>,
    /// Cut to about 80 characters.
    pub text: String,
}

/// `term ≈ result`, for a call or for a subterm of a right-hand side.
#[derive(Serialize, JsonSchema)]
pub(crate) struct Statement<'a> {
    /// The symbol that is called, or whose rule has the subterm.
    pub function: &'a str,
    /// For a subterm: its rule, counted from 0 among the symbol's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rule: Option<usize>,
    /// The call or the subterm, cut to about 80 characters. `#3` is the call's third argument, beyond the patterns.
    pub term: String,
    /// For a call.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub arguments: Option<Vec<u32>>,
    /// For a subterm: the values of its variables.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub substitution: Option<BTreeMap<&'a str, u32>>,
    pub result: u32,
    /// Round 0 confirms what needs no other statement.
    pub round: u32,
}

impl<'a> Facts<'a> {
    pub fn new(
        engine: &'static str,
        facts: &'a consfree_datalog::Facts,
        numbered: Numbered<'a>,
    ) -> Self {
        let calls = facts.calls.iter().map(move |call| Call {
            function: &numbered.program[call.symbol].name,
            arguments: numbered.ids(&call.arguments),
            results: numbered.ids(&call.results),
            text: numbered.call_text(call.symbol, &call.arguments),
        });
        Self {
            engine,
            complete: facts.stop.is_none(),
            values: numbered.table(),
            domain: numbered.ids(&facts.domain),
            calls: Stream::new(calls),
            results: numbered.ids(&facts.results),
            statements: None,
        }
    }

    /// The document of a run that was stopped before it had any facts.
    pub fn none(engine: &'static str) -> Self {
        let (values, calls) = (Stream::new(std::iter::empty()), Stream::new(std::iter::empty()));
        Self {
            engine,
            complete: false,
            values,
            domain: Vec::new(),
            calls,
            results: Vec::new(),
            statements: None,
        }
    }
}

impl<'a> Statement<'a> {
    pub fn new(
        statement: exhaustive::Statement<'a>,
        numbered: Numbered<'a>,
        source: &Source,
    ) -> Self {
        let exhaustive::Statement { symbol, subject, result, round } = statement;
        let (rule, term, arguments, substitution) = match subject {
            Subject::Call(arguments) => {
                (None, numbered.call_text(symbol, &arguments), Some(numbered.ids(&arguments)), None)
            }
            Subject::Term { rule, text, substitution } => {
                let substitution = substitution
                    .into_iter()
                    .map(|(name, value)| (name, numbered.id(value)))
                    .collect();
                (Some(rule), subterm_text(text, source), None, Some(substitution))
            }
        };
        Self {
            function: &numbered.program[symbol].name,
            rule,
            term,
            arguments,
            substitution,
            result: numbered.id(result),
            round,
        }
    }
}

fn subterm_text(phrases: &[Phrase], source: &Source) -> String {
    let parts = phrases.iter().map(|phrase| match phrase {
        Phrase::Variable(name) => name.clone(),
        Phrase::Source(span) => {
            let words: Vec<_> =
                source.text()[span.range()].split_whitespace().take(TEXT_LENGTH).collect();
            let text = words.join(" ");
            if phrases.len() == 1 || is_plain_name(&text) { text } else { format!("({text})") }
        }
    });
    shortened(&parts.collect::<Vec<_>>().join(" "), TEXT_LENGTH)
}

/// An engine's input relations.
#[derive(Serialize, JsonSchema)]
pub(crate) struct Lowered<'a> {
    #[schemars(extend("enum" = ["demand", "exhaustive"]))]
    pub engine: &'static str,
    pub complete: bool,
    pub values: Stream<'a, Value>,
    pub relations: Vec<Relation<'a>>,
}

#[derive(Serialize, JsonSchema)]
pub(crate) struct Relation<'a> {
    pub name: &'static str,
    pub columns: Vec<&'static str>,
    pub rows: Stream<'a, Vec<Field>>,
}

#[derive(Serialize, JsonSchema)]
#[serde(untagged)]
pub(crate) enum Field {
    Number(u64),
    Text(String),
}

impl<'a> Relation<'a> {
    pub fn new(table: Table<'a>, numbered: Numbered<'a>) -> Self {
        let field = move |cell| match cell {
            Cell::Number(number) => Field::Number(number),
            Cell::Value(value) => Field::Number(numbered.id(value).into()),
            Cell::Text(text) => Field::Text(text),
        };
        let rows = table.rows.map(move |row| row.into_iter().map(field).collect());
        Self { name: table.name, columns: table.columns, rows: Stream::new(rows) }
    }
}
