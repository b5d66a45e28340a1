//! The cases of suites as a JUnit XML report. `junit.xml` is its template.

use std::fmt;
use std::time::Duration;

use askama::Template;
use askama::filters::Escaper;
use consfree_analysis::{CaseReport, SuiteReport};
use consfree_base::wording::visible;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::text::suite::failure;

#[derive(Template)]
#[template(path = "junit.xml", whitespace = "preserve")]
struct Report<'a> {
    tests: Vec<Test<'a>>,
}

/// All text goes through [`visible`], as XML forbids most control characters, and a reader turns
/// a line break in an attribute into a space.
struct Test<'a> {
    file: String,
    name: String,
    case: &'a CaseReport,
    fault: Option<Fault>,
}

/// Why a test did not pass.
struct Fault {
    /// The element's name: `error` or `failure`.
    kind: &'static str,
    message: String,
    details: String,
}

pub fn report(suites: &[SuiteReport]) -> askama::Result<String> {
    let mut tests = Vec::new();
    for suite in suites {
        tests.extend(suite.cases.iter().map(|case| Test::new(&suite.file, case)));
    }
    number_repeated_names(&mut tests);
    Report { tests }.render()
}

impl<'a> Test<'a> {
    fn new(file: &str, case: &'a CaseReport) -> Self {
        let fault = case.message.as_ref().map(|message| {
            let details = format!("{file}:{}: {}", case.line, failure(case));
            Fault {
                kind: if case.error.is_some() { "error" } else { "failure" },
                message: visible(message),
                details: Vec::from_iter(details.split('\n').map(visible)).join("\n"),
            }
        });
        Self { file: visible(file), name: visible(&case.name), case, fault }
    }
}

impl<'a> Report<'a> {
    fn by_file(&self) -> impl Iterator<Item = &[Test<'a>]> {
        self.tests.chunk_by(|a, b| a.file == b.file)
    }

    fn count(tests: &[Test], kind: &str) -> usize {
        tests.iter().flat_map(|test| &test.fault).filter(|fault| fault.kind == kind).count()
    }

    fn seconds(tests: &[Test]) -> f64 {
        tests.iter().map(|test| test.case.duration).sum::<Duration>().as_secs_f64()
    }
}

/// Readers keep one test for each file and name, so a name that comes again gets a number.
fn number_repeated_names(tests: &mut [Test]) {
    let key = |test: &Test| (test.file.clone(), test.name.clone());
    let given: FxHashSet<_> = tests.iter().map(key).collect();
    let mut last_number = FxHashMap::default();
    for test in tests {
        let number: &mut usize = last_number.entry(key(test)).or_default();
        *number += 1;
        if *number > 1 {
            while given.contains(&(test.file.clone(), format!("{} ({number})", test.name))) {
                *number += 1;
            }
            test.name = format!("{} ({number})", test.name);
        }
    }
}

/// Escapes with XML's named entities, where askama would write numbers. `askama.toml` selects it.
#[derive(Clone, Copy)]
struct Xml;

impl Escaper for Xml {
    fn write_escaped_str<W: fmt::Write>(&self, mut out: W, text: &str) -> fmt::Result {
        text.chars().try_for_each(|character| match character {
            '&' => out.write_str("&amp;"),
            '<' => out.write_str("&lt;"),
            '>' => out.write_str("&gt;"),
            '"' => out.write_str("&quot;"),
            '\'' => out.write_str("&apos;"),
            other => out.write_char(other),
        })
    }
}
