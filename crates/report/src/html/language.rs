//! The page for `accepts`.

use askama::Template;
use consfree_analysis::internal::Overview;
use consfree_analysis::{Automaton, Class, Family, Limit, Stop, Totals};
use serde::Serialize;

use super::frame::Frame;
use super::language_counts::{Counts, figure};
use super::language_row::Row;
use super::script::script;
use crate::automaton::labels::in_words;
use crate::automaton::layout::{Drawing, MAX_ON_CIRCLE};
use crate::text::check::{Section, family_beyond_class, sections};

#[derive(Template)]
#[template(path = "language.html")]
struct Page<'a> {
    frame: Frame<'a>,
    class: Option<Class>,
    /// Unless the class says as much.
    family: Option<Family>,
    sections: Vec<Section<'a>>,
    states: Option<usize>,
    drawing: Option<Drawing>,
    /// What the drawing shows, in words.
    transitions: Vec<String>,
    overview: &'a Overview,
    /// The entry and the result, unless they are `start` and `true`.
    entry: Option<&'a str>,
    result: Option<&'a str>,
    rows: Vec<Row>,
    wording: Wording,
    totals: &'a Totals,
    counts: Option<Counts>,
    of_words: bool,
    /// What the inputs are called, and what measures them.
    noun: &'static str,
    measure: &'static str,
    script: String,
}

impl Page<'_> {
    fn range(&self, first: usize, last: usize) -> String {
        let measure = self.measure;
        if first == last {
            format!("{measure} {first}")
        } else {
            format!("{measure}s {first} to {last}")
        }
    }

    /// The lengths that were decided in full.
    fn finished(&self) -> Option<String> {
        let rows = &self.totals.by_length;
        Some(self.range(rows.first()?.length, rows.last()?.length))
    }

    /// The lengths that a stop left undecided.
    fn unfinished(&self) -> Option<String> {
        let (first, last) = self.overview.lengths.clone().into_inner();
        let first = self.totals.by_length.last().map_or(first, |it| it.length + 1);
        (first <= last).then(|| self.range(first, last))
    }

    /// The heading for the inputs that are counted.
    fn members(&self, noun: &str) -> String {
        match self.result {
            Some(result) => format!("The {noun}s that give {result}"),
            None => format!("Accepted {noun}s"),
        }
    }

    fn has_undecided(&self) -> bool {
        self.rows.iter().any(Row::has_undecided)
    }

    /// The length at which the map ends, if the survey goes on.
    fn end_of_map(&self) -> Option<usize> {
        let end = self.rows.last()?.length;
        (self.totals.by_length.last()?.length > end).then_some(end)
    }
}

fn limit_name(stop: &Stop) -> &'static str {
    match stop.limit() {
        Limit::Time => "The time limit",
        Limit::Memory => "The memory limit",
        Limit::Interrupted => "An interruption",
        _ => "A limit of the reducer",
    }
}

/// How the script writes a word, and what it says of one that is counted and one that is not.
#[derive(Serialize)]
struct Wording {
    letters: Vec<String>,
    separator: &'static str,
    counted: String,
    uncounted: String,
}

/// The page for a survey that came to these totals.
pub fn language_page(overview: &Overview, totals: &Totals) -> askama::Result<String> {
    let Overview { program, survey, spelling, maps, profile, check, automaton, .. } = overview;
    let result = survey.result.as_deref().map(str::trim).filter(|it| *it != "true");
    let wording = Wording {
        letters: spelling.iter().flat_map(|it| it.letters()).collect(),
        separator: spelling.as_ref().map_or("", |it| it.separator()),
        counted: result.map_or("is accepted".to_owned(), |it| format!("gives {it}")),
        uncounted: result.map_or("is rejected".to_owned(), |it| format!("does not give {it}")),
    };
    let drawn = automaton.as_ref().filter(|it| it.states() <= MAX_ON_CIRCLE);
    let of_words = spelling.is_some();
    Page {
        frame: Frame::new(program),
        class: check.as_ref().map(|it| it.class),
        // The family is that of the words that give `true`.
        family: check
            .as_ref()
            .and_then(family_beyond_class)
            .filter(|_| of_words && result.is_none()),
        sections: check.iter().flat_map(sections).collect(),
        states: automaton.as_ref().map(Automaton::states),
        drawing: drawn.map(Drawing::new),
        transitions: drawn.map(in_words).unwrap_or_default(),
        overview,
        entry: Some(survey.entry.as_str()).filter(|it| *it != "start"),
        result,
        rows: maps.iter().map(|map| Row::new(map, wording.letters.len())).collect(),
        wording,
        totals,
        counts: Counts::new(&totals.by_length, &profile.tried),
        of_words,
        noun: if of_words { "word" } else { "input" },
        measure: if of_words { "length" } else { "size" },
        script: script(&[include_str!("language.js")], "showLanguage"),
    }
    .render()
}
