//! The `*.suite.toml` format.

use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::Arc;

use consfree_syntax::{Code, Diagnostic, Source, Span};
use serde::{Deserialize, Serialize};
use toml::Spanned;

use crate::json::{answers, shortened};
use crate::query::START;
use crate::read::read_source;
use crate::survey::MAX_LENGTH;
use crate::{Error, Program, Query};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    program: Spanned<String>,
    entry: Option<String>,
    #[serde(default)]
    accept: Vec<Spanned<String>>,
    #[serde(default)]
    reject: Vec<Spanned<String>>,
    check: Option<Spanned<CheckTable>>,
    language: Option<Spanned<LanguageTable>>,
    #[serde(default)]
    case: Vec<Spanned<CaseTable>>,
}

/// Serialised, it has the fields of `check --json` that the suite sets.
#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct CheckTable {
    pub cons_free: Option<bool>,
    deterministic: Option<bool>,
    data_order: Option<u32>,
    arrow_depth: Option<u32>,
    unary_variables: Option<bool>,
    time_bound: Option<String>,
    /// TOML has no null, so that is `"none"`.
    space_bound: Option<String>,
    #[serde(skip_serializing)]
    pub symbols: Option<Vec<answers::Symbol>>,
    #[serde(skip_serializing)]
    pub errors: Option<Vec<Spanned<String>>>,
    #[serde(skip_serializing)]
    pub warnings: Option<Vec<Spanned<String>>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct LanguageTable {
    min_length: Option<usize>,
    max_length: usize,
    count: u64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct CaseTable {
    name: Option<String>,
    word: Option<String>,
    term: Option<String>,
    entry: Option<String>,
    results: Vec<String>,
}

pub(super) enum Expectation {
    Check(CheckTable),
    /// Whether `true` is a result.
    Verdict(Query, bool),
    Results(Query, Vec<String>),
    Language {
        entry: String,
        lengths: RangeInclusive<usize>,
        count: u64,
    },
}

pub(crate) struct Case {
    pub name: String,
    pub(super) span: Span,
    pub(super) expectation: Expectation,
}

pub(crate) struct Suite {
    pub source: Arc<Source>,
    /// A suite may expect its program's errors.
    pub(super) program: Result<Program, Error>,
    /// In the order of the file.
    pub cases: Vec<Case>,
}

fn span_of<T>(spanned: &Spanned<T>) -> Span {
    Span::new(spanned.span().start, spanned.span().end)
}

fn fault(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::Suite, span, message)
}

impl Suite {
    pub fn load(path: &Path) -> Result<Self, Error> {
        let source = read_source(path)?;
        let refuse = |error| Error::new(&source, [error]);
        let file = parse(source.text()).map_err(refuse)?;
        let (program_span, program_path) =
            (span_of(&file.program), path.with_file_name(file.program.get_ref()));
        let cases = cases(file).map_err(refuse)?;
        let needs_program =
            cases.iter().any(|case| !matches!(case.expectation, Expectation::Check(_)));
        match Program::load(program_path) {
            Err(error) if error.diagnostics()[0].inner.code == Code::Io => {
                Err(refuse(fault(program_span, error.diagnostics()[0].message())))
            }
            Err(error) if needs_program => Err(error),
            program => Ok(Self { source, program, cases }),
        }
    }
}

fn parse(text: &str) -> Result<File, Diagnostic> {
    // TOML does not count a no-break space as white space. Two spaces keep the offsets.
    toml::from_str(&text.replace('\u{a0}', "  ")).map_err(|error| {
        let span = error.span().map_or(Span::default(), |at| {
            Span::new(text.floor_char_boundary(at.start), text.ceil_char_boundary(at.end))
        });
        fault(
            span,
            error
                .message()
                .replace("unknown field", "unknown key")
                .replace("missing field", "missing key"),
        )
    })
}

fn cases(file: File) -> Result<Vec<Case>, Diagnostic> {
    let entry = file.entry.as_deref().unwrap_or(START);
    let word =
        |bits: &str, entry: &str| Query::of_word(Arc::new(Source::new("<word>", bits)), entry);
    let mut cases = Vec::new();
    let mut add = |name: &str, span, expectation| {
        cases.push(Case { name: shortened(name, 100), span, expectation })
    };
    for (verb, accepted, words) in [("accept", true, &file.accept), ("reject", false, &file.reject)]
    {
        for bits in words {
            add(
                &format!("{verb} {:?}", bits.get_ref()),
                span_of(bits),
                Expectation::Verdict(word(bits.get_ref(), entry), accepted),
            );
        }
    }
    if let Some(table) = file.check.filter(|table| *table.get_ref() != CheckTable::default()) {
        let mut codes = table.get_ref().errors.iter().chain(&table.get_ref().warnings).flatten();
        if let Some(unknown) =
            codes.find(|name| Code::ALL.iter().all(|code| code.name() != name.get_ref()))
        {
            return Err(fault(
                span_of(unknown),
                format!("there is no code `{}`", unknown.get_ref()),
            ));
        }
        add("check", span_of(&table), Expectation::Check(table.into_inner()));
    }
    if let Some(table) = &file.language {
        let &LanguageTable { min_length, max_length, count } = table.get_ref();
        let lengths = min_length.unwrap_or(1)..=max_length;
        if lengths.is_empty() || max_length > MAX_LENGTH {
            return Err(fault(
                span_of(table),
                format!("`max_length` must be from {} to {MAX_LENGTH}", lengths.start()),
            ));
        }
        add(
            "language",
            span_of(table),
            Expectation::Language { entry: entry.to_owned(), lengths, count },
        );
    }
    for table in file.case {
        let span = span_of(&table);
        let CaseTable { name, word: bits, term, entry: own_entry, results } = table.into_inner();
        let (title, query) = match (bits, term, own_entry) {
            (Some(bits), None, own_entry) => {
                (format!("word {bits:?}"), word(&bits, own_entry.as_deref().unwrap_or(entry)))
            }
            (None, Some(term), None) => (
                format!("term {}", term.split_whitespace().collect::<Vec<_>>().join(" ")),
                Query::term(&term),
            ),
            _ => {
                return Err(fault(
                    span,
                    "a case has either a `term`, or a `word` and perhaps an `entry`",
                ));
            }
        };
        add(&name.unwrap_or(title), span, Expectation::Results(query, results));
    }
    if cases.is_empty() {
        let error = fault(Span::default(), "this suite expects nothing");
        return Err(error.hint("add `accept`, `reject`, `[check]`, `[language]` or a `[[case]]`"));
    }
    cases.sort_by_key(|case| case.span);
    Ok(cases)
}
