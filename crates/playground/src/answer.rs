//! What the worker says. The page shows each string as text, but for the `html` that `report` wrote.

use consfree_analysis::Place;
use serde::Serialize;
use tsify::Tsify;

use crate::problem::Problem;

#[derive(Serialize, Tsify)]
#[serde(tag = "kind", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Part {
    /// A survey has got to this length.
    Progress {
        length: usize,
    },
    /// Errors, warnings, or a limit that left something unknown.
    Problems {
        problems: Vec<Problem>,
    },
    /// The answer of `Check`, for a program with errors.
    Refused {
        fault: Fault,
        problems: Vec<Problem>,
    },
    Checked {
        check: Checked,
    },
    Type {
        range: Range,
        text: String,
    },
    /// One for each input, in order.
    Outcome {
        outcome: Outcome,
    },
    /// What `--html` writes, and the time that it took.
    Page {
        html: String,
        milliseconds: f64,
    },
    /// The result that the next page is about, and whether that has its proof.
    Explained {
        result: Option<String>,
        is_proved: bool,
    },
    /// A JSON document, and what the checker says of it if it is evidence.
    Document {
        json: String,
        verification: Option<String>,
    },
    /// Whether a survey's inputs are calls, as the entry takes no word.
    Surveying {
        is_of_terms: bool,
    },
    Description {
        sentences: String,
        shortest: Option<String>,
        shortest_rejected: Option<String>,
    },
    Grammar {
        text: String,
    },
    Expression {
        text: String,
    },
    /// One for each direction: first whether the second program accepts all that the first does.
    Inclusion {
        inclusion: Inclusion,
    },
    Text {
        text: String,
    },
    NotText {
        line: usize,
        cause: String,
    },
    Panic {
        message: String,
    },
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum Fault {
    NotConsFree,
    Faulty,
    Unreadable,
}

#[derive(Serialize, Tsify)]
pub struct Checked {
    pub notation: String,
    pub class: String,
    pub family: Option<String>,
    /// `None` if every symbol was taken as an entry.
    pub entry: Option<String>,
    /// `None` if the entry takes no word.
    pub letters: Option<Vec<String>>,
    pub steps: Vec<Step>,
    /// Each symbol that the user wrote, with its type.
    pub symbols: Vec<(String, String)>,
    pub problems: Vec<Problem>,
}

/// One step on the way to the class.
#[derive(Serialize, Tsify)]
pub struct Step {
    pub title: String,
    pub measures: Vec<Measure>,
}

#[derive(Serialize, Tsify)]
pub struct Measure {
    pub label: String,
    pub value: String,
    pub cause: String,
    pub ranges: Vec<Range>,
}

#[derive(Serialize, Tsify)]
pub struct Outcome {
    pub verdict: Verdict,
    /// The first results.
    pub results: Vec<String>,
    /// How many were found.
    pub count: usize,
    pub problems: Vec<Problem>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum Verdict {
    Accepted,
    Rejected,
    /// All results are known, but they say nothing of acceptance.
    Results,
    Unknown,
    Error,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Inclusion {
    /// The first input that only the one program accepts.
    pub witness: Option<String>,
    /// Whether the answer holds at every length.
    pub is_exact: bool,
    /// If it does not: the greatest length that was compared in full.
    pub up_to: Option<usize>,
    /// The limit that stopped the comparison.
    pub problems: Vec<Problem>,
}

/// A stretch of the program's text. Each end is a line and a column in characters, from 1.
#[derive(Serialize, Tsify)]
pub struct Range {
    pub start: (usize, usize),
    pub end: (usize, usize),
}

impl Range {
    /// `None` if the place lies in the prelude, a query or another program than `file`.
    pub fn within(file: &str, place: &Place) -> Option<Self> {
        let [start, end] = [place.start(), place.end()].map(|it| (it.line, it.column));
        (place.is_in_main_file() && place.file() == file).then_some(Self { start, end })
    }
}
