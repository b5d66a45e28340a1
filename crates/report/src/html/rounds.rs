//! The page for `facts`: the table of Algorithm 1, with a slider for its rounds.

use std::collections::BTreeSet;

use askama::Template;
use consfree_analysis::internal::{Legend, quote_name};
use consfree_analysis::{Call, Confirmation, Program, Rounds, Stop};
use consfree_base::Numbering;
use consfree_base::wording::counted;
use serde::Serialize;

use super::beside::{LegendData, Mark, marks};
use super::frame::Frame;
use super::script::script;
use crate::rounds::{Triangle, cause, headline, subject};

/// The most statements on a page, and the most calls without a result.
const MAX_STATEMENTS: usize = 2000;
const MAX_EMPTY_CALLS: usize = 200;

#[derive(Template)]
#[template(path = "rounds.html")]
struct RoundsPage<'a> {
    frame: Frame<'a>,
    body: Body,
    script: String,
}

#[derive(Default)]
struct Body {
    summary: String,
    /// The limit that left no table.
    stop: Option<String>,
    /// What the page lacks of the table.
    left_out: Vec<String>,
    /// A row for each start, of a cell for each end. Those before the start are `None`.
    triangle: Vec<Vec<Option<Vec<Chip>>>>,
    groups: Vec<Group>,
    data: Data,
}

/// The calls of one symbol, or the subterms of one rule.
struct Group {
    title: String,
    /// Each with its results.
    rows: Vec<(String, Vec<Chip>)>,
}

/// A statement where it can be chosen.
struct Chip {
    /// Its index in [`Data::statements`].
    index: usize,
    label: String,
}

/// `rounds.js` has the same types.
#[derive(Default, Serialize)]
struct Data {
    statements: Vec<Statement>,
    legend: LegendData,
}

#[derive(Serialize)]
struct Statement {
    text: String,
    round: u32,
    cause: String,
    /// The first and last line to light.
    lines: [usize; 2],
    premises: Vec<usize>,
    marks: Vec<Mark>,
}

impl Body {
    fn last_round(&self) -> u32 {
        self.data.statements.last().map_or(0, |it| it.round)
    }
}

pub fn rounds_page(program: &Program, found: Result<&Rounds, &Stop>) -> askama::Result<String> {
    let mut frame = Frame::new(program);
    let body = match found {
        Ok(rounds) => body(rounds, &mut frame),
        Err(stop) => Body { stop: Some(stop.diagnostic().message().to_owned()), ..Body::default() },
    };
    let script = script(&[include_str!("beside.js"), include_str!("rounds.js")], "showRounds");
    RoundsPage { frame, body, script }.render()
}

fn body(rounds: &Rounds, frame: &mut Frame) -> Body {
    let legend = Legend::of_rounds(rounds);
    let summary = headline(rounds, &legend);
    let (shown, mut left_out) = selection(rounds);
    let place = |index: &usize| shown.binary_search(index).expect("premises are shown too");
    let (mut table, mut statements) = (Table::default(), Vec::new());
    for (index, it) in shown.iter().map(|&at| rounds.confirmation(at)).enumerate() {
        let result = &it.statement.result;
        let [subject, label, cause] = [subject(&it, &legend), legend.value(result), cause(&it)]
            .map(|text| frame.without_folders(text));
        statements.push(Statement {
            text: format!("{subject} ≈ {label}"),
            round: it.statement.round,
            cause,
            lines: it.rule.as_ref().map_or([0; 2], |rule| frame.lines(rule)),
            premises: it.premises.iter().map(place).collect(),
            marks: it
                .call
                .iter()
                .flat_map(|call| marks(&legend, call, Some(result.clone())))
                .collect(),
        });
        table.row(Heading::of(&it), it.call.as_ref(), subject, &legend).push(Chip { index, label });
    }
    let mut empty = rounds.calls().filter(|it| it.results.is_empty()).map(|it| it.call);
    for call in empty.by_ref().take(MAX_EMPTY_CALLS) {
        let subject = frame.without_folders(legend.call(&call));
        table.row(Heading::of_call(&call), Some(&call), subject, &legend);
    }
    let more = empty.count();
    left_out.extend((more > 0).then(|| format!("{} with no result", counted(more, "more call"))));

    let is_whole = shown.len() == rounds.confirmations().len();
    let triangle = is_whole.then(|| Triangle::of(rounds, &legend)).flatten();
    let (triangle, groups) = (triangle.map(rows_of).unwrap_or_default(), table.groups(frame));
    let data = Data { statements, legend: LegendData::new(legend, frame) };
    Body { summary, stop: None, left_out, triangle, groups, data }
}

/// The indices of the statements to show, in order and with all that they need; and what that lacks.
fn selection(rounds: &Rounds) -> (Vec<usize>, Vec<String>) {
    let count = rounds.confirmations().len();
    if count <= MAX_STATEMENTS {
        return ((0..count).collect(), Vec::new());
    }
    let mut shown = BTreeSet::new();
    for conclusion in conclusions(rounds) {
        let Some(added) = additions(rounds, conclusion, &shown) else { break };
        shown.extend(added);
    }
    let has_derivation = !shown.is_empty();
    let earliest = Vec::from_iter(
        (0..count).filter(|it| !shown.contains(it)).take(MAX_STATEMENTS - shown.len() + 1),
    );
    let (&first_missing, earliest) = earliest.split_last().expect("there are too many");
    shown.extend(earliest);
    let [first, last] =
        [first_missing, count - 1].map(|at| rounds.confirmation(at).statement.round);
    let kept = if has_derivation { ", other than a derivation of the query's result" } else { "" };
    let missing = counted(count - shown.len(), "statement");
    (shown.into_iter().collect(), vec![format!("{missing} of rounds {first} to {last}{kept}")])
}

/// What the derivation of `conclusion` has beyond the `shown` statements; `None` if that does not fit.
fn additions(
    rounds: &Rounds,
    conclusion: usize,
    shown: &BTreeSet<usize>,
) -> Option<BTreeSet<usize>> {
    let (mut added, mut pending) = (BTreeSet::new(), vec![conclusion]);
    while let Some(index) = pending.pop() {
        if !shown.contains(&index) && added.insert(index) {
            pending.extend(rounds.confirmation(index).premises);
        }
        if shown.len() + added.len() > MAX_STATEMENTS {
            return None;
        }
    }
    Some(added)
}

/// The statements about the query itself, if that is one call. Those that accept come first.
fn conclusions(rounds: &Rounds) -> Vec<usize> {
    // A legend of its own, as the page would spell out each name that this one gives.
    let legend = Legend::of_rounds(rounds);
    let is_query =
        |call: &Call| legend.query.contains(call.function()) && legend.call(call) == legend.query;
    let found =
        rounds.confirmations().enumerate().filter(|(_, it)| it.call.as_ref().is_some_and(is_query));
    let mut found =
        Vec::from_iter(found.map(|(at, it)| (it.statement.result.as_bool() != Some(true), at)));
    found.sort_unstable();
    found.into_iter().take(MAX_STATEMENTS).map(|it| it.1).collect()
}

fn rows_of(Triangle { letters, mut cells }: Triangle) -> Vec<Vec<Option<Vec<Chip>>>> {
    let mut cell = |start, end| {
        let entries = cells.remove(&[start, end]).into_iter().flatten();
        (start <= end).then(|| entries.map(|(index, label)| Chip { index, label }).collect())
    };
    (0..=letters).map(|start| (0..=letters).map(|end| cell(start, end)).collect()).collect()
}

/// Groups are sorted by these fields, in this order.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Heading {
    has_subterms: bool,
    is_in_other_file: bool,
    line: usize,
    title: String,
}

impl Heading {
    fn of(confirmation: &Confirmation) -> Self {
        if let Some(call) = &confirmation.call {
            return Self::of_call(call);
        }
        let rule = confirmation.rule.as_ref().expect("a subterm is in a rule");
        let title = format!("Subterms on {}", rule.brief());
        Self {
            has_subterms: true,
            is_in_other_file: !rule.is_in_main_file(),
            line: rule.line(),
            title,
        }
    }

    fn of_call(call: &Call) -> Self {
        let place = call.definition();
        let title = call.helper().map_or_else(|| quote_name(call.function()).into(), |it| it.label);
        Self {
            has_subterms: false,
            is_in_other_file: !place.is_in_main_file(),
            line: place.line(),
            title,
        }
    }
}

/// The rows in the order of their first mention.
#[derive(Default)]
struct Table {
    subjects: Numbering<(Heading, String)>,
    /// By subject: where its arguments point in the word, and its results.
    rows: Vec<(Vec<Mark>, Vec<Chip>)>,
}

impl Table {
    fn row(
        &mut self,
        heading: Heading,
        call: Option<&Call>,
        subject: String,
        legend: &Legend,
    ) -> &mut Vec<Chip> {
        let number = self.subjects.number((heading, subject)) as usize;
        if number == self.rows.len() {
            self.rows
                .push((call.iter().flat_map(|it| marks(legend, it, None)).collect(), Vec::new()));
        }
        &mut self.rows[number].1
    }

    /// Within a group, calls go from left to right in the word.
    fn groups(self, frame: &Frame) -> Vec<Group> {
        let mut rows = Vec::from_iter(self.subjects.items.into_iter().zip(self.rows));
        rows.sort_by(|((a, x), (at_a, _)), ((b, y), (at_b, _))| (a, at_a, x).cmp(&(b, at_b, y)));
        let (mut groups, mut current) = (Vec::<Group>::new(), None);
        for ((heading, subject), (_, results)) in rows {
            if current.as_ref() != Some(&heading) {
                groups.push(Group {
                    title: frame.without_folders(heading.title.clone()),
                    rows: Vec::new(),
                });
                current = Some(heading);
            }
            groups.last_mut().expect("it was just made").rows.push((subject, results));
        }
        groups
    }
}
