//! An automaton as a file for JFLAP.

use std::collections::BTreeSet;
use std::io::{self, Write};

use consfree_analysis::internal::{Code, listed, placeless};
use consfree_analysis::{Automaton, Error};

use super::circle::direction;
use super::geometry::Point;

/// Beyond this many states, JFLAP gets them in rows and not on a circle.
const MAX_ON_CIRCLE: usize = 24;

/// Fails if JFLAP would read another language from the file.
pub fn check_jflap_letters(letters: &[String]) -> Result<(), Error> {
    let is_forbidden = |it: char| (it < ' ' && it != '\t') || matches!(it, '\u{fffe}' | '\u{ffff}');
    let find = |is_unfit: &dyn Fn(&str) -> bool| letters.iter().find(|it| is_unfit(it));
    let cause = if let Some(letter) = find(&|it| it.contains(is_forbidden)) {
        format!("XML cannot hold the letter {}", listed([letter]))
    } else if let Some(letter) = find(&|it| it.contains('[') && it != "[") {
        format!("JFLAP would take the letter {} for a range, because of its `[`", listed([letter]))
    } else if let Some(pair) = ambiguity(letters) {
        format!(
            "JFLAP reads a word without spaces, so it could not always tell the letters {} apart",
            listed(pair)
        )
    } else {
        return Ok(());
    };
    let hint = "give the letters other names, such as one character each";
    Err(placeless(Code::Unsupported, cause, Some(hint)))
}

/// Without spaces, the words `a b` and `ab` are spelt alike. If any two words are, this gives their
/// first letters. It is the test of Sardinas and Patterson, which follows the text that one
/// spelling has left over where the other ends.
fn ambiguity(letters: &[String]) -> Option<[&str; 2]> {
    let names: BTreeSet<_> = letters.iter().map(String::as_str).collect();
    let longer = |text| {
        let extensions = names.range(text..).take_while(move |it| it.starts_with(text));
        extensions.filter(move |it| **it != text)
    };
    let mut pending = Vec::new();
    for &short in &names {
        pending.extend(longer(short).map(|&long| (&long[short.len()..], [short, long])));
    }
    let mut seen = BTreeSet::new();
    while let Some((left_over, pair)) = pending.pop() {
        if names.contains(left_over) {
            return Some(pair);
        } else if seen.insert(left_over) {
            let cuts = left_over.char_indices().map(|(at, _)| left_over.split_at(at));
            pending.extend(cuts.filter(|it| names.contains(it.0)).map(|it| (it.1, pair)));
            pending.extend(longer(left_over).map(|long| (&long[left_over.len()..], pair)));
        }
    }
    None
}

/// The automaton's letters must pass [`check_jflap_letters`].
pub fn jflap(out: &mut dyn Write, automaton: &Automaton) -> io::Result<()> {
    let count = automaton.states();
    writeln!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>")?;
    writeln!(out, "<structure>\n  <type>fa</type>\n  <automaton>")?;
    for state in 0..count {
        let cell = |index: usize| 100.0 * (1 + index) as f64;
        let in_rows = Point { x: cell(state % count.isqrt()), y: cell(state / count.isqrt()) };
        let Point { x, y } = if count <= MAX_ON_CIRCLE { position(state, count) } else { in_rows };
        let initial = if state == 0 { "<initial/>" } else { "" };
        let accepts = if automaton.is_accepting(state) { "<final/>" } else { "" };
        writeln!(
            out,
            "    <state id=\"{state}\" name=\"q{state}\"><x>{x:.1}</x><y>{y:.1}</y>{initial}{accepts}</state>"
        )?;
    }
    let letters: Vec<_> = automaton.letters().iter().map(|it| label(it)).collect();
    for state in 0..count {
        for (next, letter) in automaton.successors(state).zip(&letters) {
            writeln!(
                out,
                "    <transition><from>{state}</from><to>{next}</to><read>{letter}</read></transition>"
            )?;
        }
    }
    writeln!(out, "  </automaton>\n</structure>")
}

/// A state's place on JFLAP's circle.
fn position(state: usize, states: usize) -> Point {
    const MARGIN: f64 = 90.0;
    let radius = if states == 1 { 0.0 } else { (20.0 * states as f64).max(75.0) };
    let height = if states <= 2 { 0.0 } else { radius };
    Point { x: MARGIN + radius, y: MARGIN + height }.moved(direction(state, states), radius)
}

fn label(letter: &str) -> String {
    let escape = |it: char| match it {
        '&' => "&amp;".to_owned(),
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        // JFLAP reads `[` as the start of a range such as `[a-z]`. This one has only `[` itself.
        '[' => "[[-[]".to_owned(),
        _ if it.is_control() => format!("&#{};", u32::from(it)),
        _ => it.to_string(),
    };
    letter.chars().map(escape).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letters_are_ambiguous_only_if_two_words_are_spelt_alike() {
        let found = |names: &str| {
            let letters = Vec::from_iter(names.split(' ').map(String::from));
            ambiguity(&letters).map(|pair| pair.join(" "))
        };
        assert_eq!(found("a b ab").as_deref(), Some("a ab"));
        assert_eq!(found("a ab bc c").as_deref(), Some("a ab"));
        assert_eq!(found("aa aaa").as_deref(), Some("aa aaa"));
        assert!(found("1 011 01110 1110 10011").is_some());
        assert_eq!(
            [found("a ab bb"), found("x1 x2 x10 x11"), found("up down")],
            [None, None, None]
        );
    }
}
