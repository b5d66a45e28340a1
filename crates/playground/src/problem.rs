//! Diagnostics, as the page shows them.

use consfree_analysis::{Diagnostic, Stop};
use consfree_base::wording::{TEXT_LENGTH, shortened};
use serde::Serialize;
use tsify::Tsify;

use crate::answer::Range;

const MAX_PROBLEMS: usize = 100;
const MAX_MESSAGE: usize = 600;

/// The library's hints name its own items. Here they name what the page has.
const CONTROLS: &[(&str, &str)] = &[
    ("; `Options::stats` shows where the work goes", ""),
    ("`Options::max_memory`", "the memory limit in Settings"),
    ("`Options::timeout`", "the time limit in Settings"),
    ("`Reading::alphabet`", "“More letters” in Settings"),
    ("give `Reading::empty_stack`", "tick “by empty stack” in Settings"),
    ("leave out `Reading::empty_stack`", "untick “by empty stack” in Settings"),
    ("with `Survey::result`", "in Settings"),
    ("with `Query::with_entry`", "as the entry in Settings"),
    ("with `Query::term`, or with `Survey::data`", "as a term: choose “terms” under Words"),
    ("give a `Query::term`", "choose “terms” under Words"),
    ("give it with `Query::term`", "choose “terms” under Words"),
    ("`Machine::compile`", "on the command line, `consfree from-tm`"),
    (
        "the path starts from the folder of the importing file",
        "the playground holds one file: paste the other one in, or have `consfree convert` join them",
    ),
];

#[derive(Serialize, Tsify)]
pub struct Problem {
    pub severity: Severity,
    pub code: String,
    pub message: String,
    pub hint: Option<String>,
    pub range: Option<Range>,
    /// The text at fault, also if that is not in the program.
    pub excerpt: String,
    /// Other places that take part, each with a remark.
    pub related: Vec<(Range, String)>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum Severity {
    Error,
    Warning,
    /// A limit was reached.
    Unknown,
}

impl Problem {
    /// The first of many. Only those in `file` get a range.
    pub fn all(file: &str, diagnostics: &[Diagnostic]) -> Vec<Self> {
        diagnostics.iter().take(MAX_PROBLEMS).map(|it| Self::new(file, it)).collect()
    }

    pub fn of_stop(stop: Option<&Stop>) -> Vec<Self> {
        Self::all("", stop.map(Stop::diagnostic).as_slice())
    }

    fn new(file: &str, diagnostic: &Diagnostic) -> Self {
        let place = diagnostic.place();
        let related = (diagnostic.related())
            .filter_map(|(place, remark)| Some((Range::within(file, &place)?, remark.to_owned())));
        Self {
            severity: match diagnostic.code() {
                "limit" => Severity::Unknown,
                _ if diagnostic.is_error() => Severity::Error,
                _ => Severity::Warning,
            },
            code: diagnostic.code().to_owned(),
            message: shortened(diagnostic.message(), MAX_MESSAGE),
            hint: diagnostic.hint().map(with_controls),
            range: place.as_ref().and_then(|it| Range::within(file, it)),
            excerpt: place.map_or(String::new(), |it| shortened(it.text(), TEXT_LENGTH)),
            related: related.collect(),
        }
    }
}

fn with_controls(hint: &str) -> String {
    CONTROLS.iter().fold(hint.to_owned(), |hint, (item, control)| hint.replace(item, control))
}
