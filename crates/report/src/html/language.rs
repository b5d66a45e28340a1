//! The page for `accepts`.

use std::ops::RangeInclusive;

use askama::Template;
use consfree_analysis::internal::{Profile, notation, survey, word_map};
use consfree_analysis::{Automaton, Block, Check, Class, Language, Limit, Program, Stop, Totals};
use serde::Serialize;

use super::frame::Frame;
use super::language_counts::{Counts, figure};
use super::language_row::Row;
use crate::automaton::labels::in_words;
use crate::automaton::layout::Drawing;
use crate::text::check::{Section, sections};

/// How many accepted inputs are listed where they are not words.
const MAX_LISTED: usize = 500;
/// How many lengths are drawn. Only an alphabet of one letter has more that fit a map.
const MAX_ROWS: usize = 25;
/// A drawing of more states than this cannot be read.
const MAX_DRAWN: usize = 16;

#[derive(Template)]
#[template(path = "language.html")]
struct Page<'a> {
    frame: Frame<'a>,
    class: Option<Class>,
    sections: Vec<Section<'a>>,
    states: Option<usize>,
    drawing: Option<Drawing>,
    /// What the drawing shows, in words.
    transitions: Vec<String>,
    map: &'a LanguageMap,
    totals: &'a Totals,
    counts: Option<Counts>,
    /// What the inputs are called, and what measures them.
    noun: &'static str,
    measure: &'static str,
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
        let (first, last) = self.map.lengths.clone().into_inner();
        let first = self.totals.by_length.last().map_or(first, |it| it.length + 1);
        (first <= last).then(|| self.range(first, last))
    }

    /// The heading for the inputs that are counted.
    fn members(&self, noun: &str) -> String {
        match &self.map.result {
            Some(result) => format!("The {noun}s that give {result}"),
            None => format!("Accepted {noun}s"),
        }
    }

    /// The length at which the map ends, if the survey goes on.
    fn end_of_map(&self) -> Option<usize> {
        let end = self.map.rows.last()?.length;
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

/// What the page says of words of every length, as far as it could be worked out in time.
#[derive(Default)]
pub struct Extras {
    pub check: Option<Check>,
    /// That of a regular program.
    pub automaton: Option<Automaton>,
}

/// How the script writes a word, and what it says of one that is counted and one that is not.
#[derive(Serialize)]
struct Wording {
    letters: Vec<String>,
    separator: &'static str,
    counted: String,
    uncounted: String,
}

/// Collects what the page shows while a survey runs.
pub struct LanguageMap {
    of_words: bool,
    of_bits: bool,
    wording: Wording,
    /// The entry and the result, unless they are `start` and `true`.
    entry: Option<String>,
    result: Option<String>,
    lengths: RangeInclusive<usize>,
    rows: Vec<Row>,
    listed: Vec<String>,
    profile: Profile,
}

impl LanguageMap {
    pub fn new(language: &Language) -> Self {
        let (notation, (survey, lengths)) = (notation(language), survey(language));
        let result = survey.result.as_deref().map(str::trim).filter(|it| *it != "true");
        Self {
            of_words: notation.is_some(),
            of_bits: language.letters().is_none(),
            wording: Wording {
                letters: notation.into_iter().flat_map(|it| it.letters()).collect(),
                separator: notation.map_or("", |it| it.separator()),
                counted: result.map_or("is accepted".to_owned(), |it| format!("gives {it}")),
                uncounted: result
                    .map_or("is rejected".to_owned(), |it| format!("does not give {it}")),
            },
            entry: Some(survey.entry.clone()).filter(|it| it != "start"),
            result: result.map(str::to_owned),
            lengths,
            rows: Vec::new(),
            listed: Vec::new(),
            profile: Profile::default(),
        }
    }

    pub fn add(&mut self, block: &Block) {
        if !self.of_words {
            self.listed.extend(block.inputs().take(MAX_LISTED - self.listed.len()));
        } else if let Some(map) = word_map(block).filter(|_| self.rows.len() < MAX_ROWS) {
            self.rows.push(Row::new(&map, self.wording.letters.len()));
        }
    }

    pub fn finish(&mut self, profile: Profile) {
        self.profile = profile;
    }

    fn has_undecided(&self) -> bool {
        self.rows.iter().any(Row::has_undecided)
    }

    pub fn page(
        &self,
        program: &Program,
        extras: &Extras,
        totals: &Totals,
    ) -> askama::Result<String> {
        let (check, automaton) = (extras.check.as_ref(), extras.automaton.as_ref());
        let drawn = automaton.filter(|it| it.states() <= MAX_DRAWN);
        let (noun, measure) = if self.of_words { ("word", "length") } else { ("input", "size") };
        Page {
            frame: Frame::new(program),
            class: check.map(|it| it.class),
            sections: check.into_iter().flat_map(sections).collect(),
            states: automaton.map(Automaton::states),
            drawing: drawn.map(Drawing::new),
            transitions: drawn.map(in_words).unwrap_or_default(),
            map: self,
            totals,
            counts: Counts::new(&totals.by_length, &self.profile.tried),
            noun,
            measure,
        }
        .render()
    }
}
