//! What the terminal and the page both say of a table by rounds.

use std::collections::BTreeMap;

use consfree_analysis::internal::{Legend, quote_name};
use consfree_analysis::{Call, Confirmation, Engine, Rounds, Value};
use consfree_base::wording::{counted, joined};

/// A triangle is drawn only up to these many letters, entries in a cell, and characters of an entry.
const MAX_LETTERS: usize = 24;
const MAX_IN_CELL: usize = 8;
const MAX_LABEL: usize = 24;
const MAX_RESULTS: usize = 10;

/// What the query reaches, and how long the table takes to grow.
pub(crate) fn headline(rounds: &Rounds, legend: &Legend) -> String {
    let results = rounds.results();
    let mut named = Vec::from_iter(results.iter().take(MAX_RESULTS).map(|it| legend.value(it)));
    named.sort_unstable();
    let reached = match results.len() {
        0 => "nothing".to_owned(),
        count => joined(named, count.saturating_sub(MAX_RESULTS)),
    };
    let table = match rounds.engine() {
        Engine::Exhaustive => "Algorithm 1",
        _ => "On the calls that it needs, Algorithm 1",
    };
    let statements = counted(rounds.confirmations().len(), "statement");
    let when = match last_round(rounds) {
        None => String::new(),
        Some(0) => ", in round 0".to_owned(),
        Some(last) => format!(", in rounds 0 to {last}"),
    };
    format!("{} reaches {reached}.\n{table} confirms {statements}{when}.\n", legend.query)
}

fn last_round(rounds: &Rounds) -> Option<u32> {
    let last = rounds.confirmations().len().checked_sub(1)?;
    Some(rounds.confirmation(last).statement.round)
}

/// A call; or a subterm with the values of its variables, as in `(s xs)[xs := w]`.
pub(crate) fn subject(confirmation: &Confirmation, legend: &Legend) -> String {
    let Confirmation { call, statement, .. } = confirmation;
    if let Some(call) = call {
        return legend.call(call);
    }
    let bindings = statement.variables.iter().zip(&statement.values);
    let bindings =
        Vec::from_iter(bindings.map(|(name, it)| format!("{name} := {}", legend.value(it))));
    match (&statement.text, bindings.join(", ")) {
        (text, bindings) if bindings.is_empty() => text.clone(),
        (text, bindings) if text.contains(' ') => format!("({text})[{bindings}]"),
        (text, bindings) => format!("{text}[{bindings}]"),
    }
}

/// Which rule confirms it.
pub(crate) fn cause(confirmation: &Confirmation) -> String {
    match (&confirmation.rule, &confirmation.call) {
        (Some(rule), Some(_)) => format!("by {}", rule.brief()),
        (Some(rule), None) => format!("in {}", rule.brief()),
        (None, _) => "as a closure's graph".to_owned(),
    }
}

/// The statements that speak of a stretch of the word, by where it starts and ends. They are those
/// like `f w[i..] ≈ w[j..]`, as a parser has them, and like `f w[i..] w[j..] ≈ true`, as CYK has.
pub(crate) struct Triangle {
    pub letters: usize,
    /// Each statement's index, and its call without the suffixes.
    pub cells: BTreeMap<[usize; 2], Vec<(usize, String)>>,
}

impl Triangle {
    /// `None` if no statement is like those, or they do not fit.
    pub fn of(rounds: &Rounds, legend: &Legend) -> Option<Self> {
        let letters = legend.tape.as_ref()?.letters.len();
        if !(1..=MAX_LETTERS).contains(&letters) {
            return None;
        }
        let mut by_symbol: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (index, Confirmation { call, rule, statement, .. }) in
            rounds.confirmations().enumerate()
        {
            if let Some(call) = call.filter(|it| rule.is_some() && it.helper().is_none()) {
                by_symbol.entry(statement.function).or_default().push((
                    index,
                    call,
                    statement.result,
                ));
            }
        }
        let mut cells: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for statements in by_symbol.values() {
            for (stretch, entry) in stretches(statements, legend).into_iter().flatten() {
                cells.entry(stretch).or_default().push(entry);
            }
        }
        let fits = !cells.is_empty() && cells.values().all(|it| it.len() <= MAX_IN_CELL);
        fits.then_some(Self { letters, cells })
    }
}

type Entry = ([usize; 2], (usize, String));

/// The entries for the statements of one symbol, if all of them have their suffixes in the same places.
fn stretches(statements: &[(usize, Call, Value)], legend: &Legend) -> Option<Vec<Entry>> {
    let values = |(_, call, result): &(usize, Call, Value)| {
        [call.arguments(), vec![result.clone()]].concat()
    };
    let rows = Vec::from_iter(statements.iter().map(values));
    let always = |at: usize, holds: fn(Option<usize>) -> bool| {
        rows.iter().all(|row| holds(row.get(at).and_then(|it| legend.suffix(it))))
    };
    let result = rows[0].len() - 1;
    let mut places = Vec::from_iter((0..=result).filter(|&at| always(at, |it| it.is_some())));
    // Many programs pass the whole word along.
    if places.len() == 3 && always(places[0], |it| it == Some(0)) {
        places.remove(0);
    }
    let places @ [_, second]: [usize; 2] = places.try_into().ok()?;
    let mut entries = Vec::new();
    for ((index, call, _), row) in statements.iter().zip(&rows) {
        let stretch @ [start, end] = places.map(|at| legend.suffix(&row[at]).unwrap_or_default());
        if second == result || row[result].as_bool() == Some(true) {
            let others = row[..result].iter().enumerate().filter(|it| !places.contains(&it.0));
            let others = others.map(|(_, value)| format!(" {}", legend.value(value)));
            let label = quote_name(call.function()).into_owned() + &String::from_iter(others);
            if start > end || label.chars().count() > MAX_LABEL {
                return None;
            }
            entries.push((stretch, (*index, label)));
        }
    }
    Some(entries)
}
