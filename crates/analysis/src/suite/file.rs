//! From the tables of a `*.suite.toml` file to its cases.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use consfree_base::wording::shortened;
use consfree_suites::{CaseTable, CheckTable, File, LanguageTable};
use consfree_syntax::{Code, Diagnostic, FileId, Source, Span};
use toml::Spanned;

use super::grade_table::Rubric;
use crate::diagnostics::Error;
use crate::language::{Count, Survey};
use crate::load::{Program, Reading, is_named_like_program, read_source};
use crate::terms::{Query, START};

pub(crate) enum Expectation {
    Check(Box<CheckTable>),
    /// Whether `true` is a result.
    Verdict(Query, bool),
    Results(Query, Vec<String>),
    Language(Survey, Count),
    /// That the program can be a model answer.
    Grade,
}

pub(crate) struct Case {
    pub name: String,
    pub span: Span,
    pub expectation: Expectation,
}

pub(crate) struct Suite {
    pub source: Arc<Source>,
    /// A suite may expect its program's errors.
    pub program: Result<Program, Error>,
    pub entry: String,
    pub rubric: Rubric,
    /// Whether the pushdown automata among submissions accept by empty stack.
    pub is_by_empty_stack: bool,
    /// In the order of the file.
    pub cases: Vec<Case>,
}

pub(super) fn span_of<T>(spanned: &Spanned<T>) -> Span {
    Span::new(spanned.span().start, spanned.span().end)
}

pub(super) fn fault(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::Suite, span, message)
}

impl Suite {
    /// An error in running the case at `span`, shown at that place.
    pub fn error_at(&self, span: Span, error: &Error) -> Error {
        let first = &error.diagnostics()[0].inner;
        Error::new(
            &self.source,
            [Diagnostic { hint: first.hint.clone(), ..fault(span, &first.message) }],
        )
    }

    /// The warnings that can change the answer of one of `cases`, unless the suite expects them.
    /// `of_terms` has those of the cases that are terms.
    pub fn warnings(
        &self,
        cases: &[&Case],
        of_terms: Vec<crate::Diagnostic>,
    ) -> Vec<crate::Diagnostic> {
        let Ok(program) = &self.program else { return Vec::new() };
        let entries = cases.iter().filter_map(|case| match &case.expectation {
            Expectation::Check(..) => None,
            Expectation::Verdict(query, _) | Expectation::Results(query, _) => query.entry(),
            Expectation::Language(survey, _) => Some(&*survey.entry),
            Expectation::Grade => Some(&*self.entry),
        });
        let of_entry = |entry| program.warnings_for(&Query::word("").with_entry(entry));
        let mut warnings = of_terms;
        warnings.extend(BTreeSet::from_iter(entries).into_iter().flat_map(of_entry));
        let tables = self.cases.iter().filter_map(|case| match &case.expectation {
            Expectation::Check(table) => table.warnings.as_ref(),
            _ => None,
        });
        let expected: Vec<_> = tables.flatten().map(|name| name.get_ref().as_str()).collect();
        warnings.retain(|warning| !expected.contains(&warning.code()));
        warnings.sort_by_key(|warning| warning.inner.span);
        // Each term is a text of its own, though all have one file's id.
        let mut seen = BTreeSet::new();
        warnings.retain(|it| {
            it.inner.span.file == FileId::QUERY || seen.insert((it.inner.span, it.inner.code))
        });
        warnings
    }

    /// `added` comes on top of what the suite says. The files of its program are added to `inputs`.
    pub fn load(path: &Path, added: &Reading, inputs: &mut Vec<PathBuf>) -> Result<Self, Error> {
        let source = read_source(path)?;
        let refuse = |error| Error::new(&source, [error]);
        let file = parse(source.text()).map_err(|error| match is_named_like_program(path) {
            true => refuse(fault(error.span, "this is a program, not a suite").hint(
                "a suite is a file `NAME.suite.toml` with lines such as `program = \"p.cf\"` and `accept = [\"01\"]`",
            )),
            false => refuse(error),
        })?;
        let (program_span, named) = (span_of(&file.program), file.program.get_ref());
        let program_path = path.with_file_name(named);
        // The key at the top is for the program, and that in `[grade]` for submissions. If only one is
        // given, it holds for both.
        let (own, graded) =
            (file.empty_stack, file.grade.as_ref().and_then(|it| it.get_ref().empty_stack));
        let [empty_stack, is_by_empty_stack] =
            [own.or(graded), graded.or(own)].map(|it| added.empty_stack || it == Some(true));
        let reading =
            Reading { alphabet: [&file.alphabet[..], &added.alphabet].concat(), empty_stack };
        let rubric = file.grade.as_ref().map(Rubric::new).transpose().map_err(refuse)?;
        let entry = file.entry.clone().unwrap_or_else(|| START.to_owned());
        let program = Program::load_named(&program_path, named, &reading);
        // Textbooks' languages count the empty word. A program with errors fails at any length.
        let shortest = program.as_ref().map_or(0, |it| usize::from(!it.notation().is_translated()));
        let cases = cases(file, &entry, shortest).map_err(refuse)?;
        let needs_program =
            cases.iter().any(|case| !matches!(case.expectation, Expectation::Check(..)));
        inputs.push(program_path);
        inputs.extend(
            program.iter().flat_map(Program::files).filter_map(|it| Some(it.path()?.to_owned())),
        );
        match program {
            Err(error) if error.diagnostics()[0].inner.code == Code::Io => {
                Err(refuse(fault(program_span, error.diagnostics()[0].message())))
            }
            Err(error) if needs_program => Err(error),
            program => {
                let rubric = rubric.unwrap_or_default();
                Ok(Self { source, program, entry, rubric, is_by_empty_stack, cases })
            }
        }
    }
}

fn parse(text: &str) -> Result<File, Diagnostic> {
    // TOML does not count a no-break space as white space. Two spaces keep the offsets.
    consfree_suites::read(&text.replace('\u{a0}', "  ")).map_err(|error| {
        let span = error.span().map_or(Span::default(), |at| {
            Span::new(text.floor_char_boundary(at.start), text.ceil_char_boundary(at.end))
        });
        let written = &text[span.start as usize..span.end as usize];
        if Count::parse(written).is_some() && written.parse::<i64>().is_err() {
            let error = fault(span, "this number is too large for TOML");
            return error.hint("a `count` of any size can be written in quotes");
        }
        let message = (error.message().replace("unknown field", "unknown key"))
            .replace("missing field", "missing key");
        let is_top_key =
            ["program", "entry", "alphabet", "empty_stack", "accept", "reject"].contains(&written);
        if message.ends_with("expected a string") {
            fault(span, message).hint("write it in quotes")
        } else if message.starts_with("unknown key") && is_top_key {
            fault(span, message).hint("put this line above the first `[table]`")
        } else {
            fault(span, message)
        }
    })
}

/// TOML's integers end at 2^63, so a count may be a string.
fn count_of(value: &Spanned<toml::Value>) -> Result<Count, Diagnostic> {
    let count = match value.get_ref() {
        &toml::Value::Integer(number) => u64::try_from(number).ok().map(Count::from),
        toml::Value::String(digits) => Count::parse(digits),
        _ => None,
    };
    count.ok_or_else(|| {
        fault(span_of(value), "`count` must be a natural number, or a string of digits")
    })
}

/// `shortest` is the default for `min_length`.
fn cases(file: File, entry: &str, shortest: usize) -> Result<Vec<Case>, Diagnostic> {
    let word = |text: &str, entry: &str| Query::word(text).with_entry(entry);
    let mut cases = Vec::new();
    let mut add = |name: &str, span, expectation| {
        cases.push(Case { name: shortened(name, 100), span, expectation })
    };
    for (verb, accepted, words) in [("accept", true, &file.accept), ("reject", false, &file.reject)]
    {
        for text in words {
            let expectation = Expectation::Verdict(word(text.get_ref(), entry), accepted);
            add(&format!("{verb} {:?}", text.get_ref()), span_of(text), expectation);
        }
    }
    if let Some(table) = file.check.filter(|table| *table.get_ref() != CheckTable::default()) {
        let mut codes = table.get_ref().errors.iter().chain(&table.get_ref().warnings).flatten();
        if let Some(unknown) = codes.find(|name| Code::named(name.get_ref()).is_none()) {
            let message = format!("there is no code `{}`", unknown.get_ref());
            return Err(fault(span_of(unknown), message));
        }
        let span = span_of(&table);
        add("check", span, Expectation::Check(table.into_inner().into()));
    }
    if let Some(table) = &file.language {
        let &LanguageTable { min_length, max_length, ref count } = table.get_ref();
        let lengths = min_length.unwrap_or(shortest)..=max_length;
        if lengths.is_empty() {
            let message = format!("`max_length` must be at least {}", lengths.start());
            return Err(fault(span_of(table), message));
        }
        let survey = Survey { entry: entry.to_owned(), ..Survey::words(lengths) };
        add("language", span_of(table), Expectation::Language(survey, count_of(count)?));
    }
    if let Some(table) = &file.grade {
        add("grade", span_of(table), Expectation::Grade);
    }
    for table in file.case {
        let span = span_of(&table);
        let CaseTable { name, word: text, term, entry: own_entry, results } = table.into_inner();
        let (title, query) = match (text, term, own_entry) {
            (Some(text), None, own_entry) => {
                (format!("word {text:?}"), word(&text, own_entry.as_deref().unwrap_or(entry)))
            }
            (None, Some(term), None) => (
                format!("term {}", term.split_whitespace().collect::<Vec<_>>().join(" ")),
                Query::term(&term),
            ),
            _ => {
                let message = "a case has either a `term`, or a `word` and perhaps an `entry`";
                return Err(fault(span, message));
            }
        };
        add(&name.unwrap_or(title), span, Expectation::Results(query, results));
    }
    if cases.is_empty() {
        let error = fault(Span::default(), "this suite expects nothing");
        return Err(error
            .hint("add `accept`, `reject`, `[check]`, `[language]`, `[grade]` or a `[[case]]`"));
    }
    cases.sort_by_key(|case| case.span);
    Ok(cases)
}
