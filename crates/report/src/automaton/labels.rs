//! What is written on the arrows. A long list of letters gets a key, and is spelt out once.

use std::collections::BTreeMap;

use consfree_analysis::Automaton;
use consfree_analysis::internal::quote_name;

/// How many letters of a key are spelt out.
const MAX_SPELT: usize = 40;
const COLUMN_WIDTH: f64 = 8.5;

pub(crate) struct ArrowLabel {
    pub text: String,
    pub is_key: bool,
    /// All that it stands for, as they are shown.
    pub letters: Vec<String>,
}

impl ArrowLabel {
    pub fn width(&self) -> f64 {
        COLUMN_WIDTH * columns(&self.text) as f64 + 4.0
    }
}

/// A character outside ASCII may be twice as wide.
fn columns(text: &str) -> usize {
    text.chars().map(|it| if it.is_ascii() { 1 } else { 2 }).sum()
}

/// For each state that `state` leads to, the letters that do so.
pub(crate) fn edges(automaton: &Automaton, state: usize) -> BTreeMap<usize, Vec<&str>> {
    let mut edges: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (next, letter) in automaton.successors(state).zip(automaton.letters()) {
        edges.entry(next).or_default().push(letter.as_str());
    }
    edges
}

pub(super) struct Keys<'a> {
    /// A wider label gets a key.
    max_columns: usize,
    /// The lists of letters that have one.
    lists: Vec<Vec<&'a str>>,
}

impl<'a> Keys<'a> {
    /// A drawing with more states has less room for each label.
    pub fn new(states: usize) -> Self {
        Self { max_columns: if states <= 6 { 14 } else { 7 }, lists: Vec::new() }
    }

    pub fn label(&mut self, letters: Vec<&'a str>) -> ArrowLabel {
        let (text, shown) = (spelt(&letters), letters.iter().map(name).collect());
        if columns(&text) <= self.max_columns {
            return ArrowLabel { text, is_key: false, letters: shown };
        }
        let number = self.lists.iter().position(|it| *it == letters).unwrap_or(self.lists.len());
        self.lists.extend((number == self.lists.len()).then_some(letters));
        ArrowLabel { text: key(number), is_key: true, letters: shown }
    }

    /// Each key with its letters.
    pub fn legend(&self) -> Vec<(String, String)> {
        self.lists.iter().enumerate().map(|(at, letters)| (key(at), spelt(letters))).collect()
    }
}

/// A sentence for each state, for those who cannot see the drawing.
pub(crate) fn in_words(automaton: &Automaton) -> Vec<String> {
    let sentence = |state| {
        let start = if state == 0 { " is the start, and" } else { "" };
        let verdict = if automaton.is_accepting(state) { "accepts" } else { "does not accept" };
        let arrows = edges(automaton, state).into_iter();
        let arrows =
            arrows.map(|(next, letters)| format!("on {} to state {next}", spelt(&letters)));
        format!("State {state}{start} {verdict}. It goes {}.", Vec::from_iter(arrows).join("; "))
    };
    (0..automaton.states()).map(sentence).collect()
}

/// No letter can be mistaken for a key, since a letter named `#1` is shown in backticks.
fn key(number: usize) -> String {
    format!("#{}", number + 1)
}

fn name(letter: &&str) -> String {
    match letter.parse::<char>() {
        Ok(single) if single.is_ascii_graphic() && single != ',' => single.to_string(),
        _ => quote_name(letter).to_string(),
    }
}

fn spelt(letters: &[&str]) -> String {
    let names = Vec::from_iter(letters.iter().take(MAX_SPELT).map(name)).join(", ");
    match letters.len().saturating_sub(MAX_SPELT) {
        0 => names,
        more => format!("{names} and {more} more"),
    }
}
