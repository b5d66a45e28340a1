//! An expression as we read it: with `?`, `+`, counts and classes where those are shorter.

use std::collections::hash_map::Entry;

use consfree_base::deep;
use consfree_notations::expression_letter;
use rustc_hash::FxHashMap;

use super::Expression;
use super::algebra::{Algebra, Regex, RegexId};
use crate::LetterSet;

/// In `xx*`, an `x` is recognised if it has fewer factors than this.
const MAX_REPEATED: usize = 64;

/// How tightly a text holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Union,
    Sequence,
    Atom,
}

type Text = (String, Binding);

impl Expression {
    /// Its text, or else a letter that no expression can have.
    pub fn text<'l>(&self, letters: &'l [String]) -> Result<String, &'l str> {
        let Some(root) = self.root else { return Ok("∅".to_owned()) };
        let mut writer = Writer {
            algebra: &self.algebra,
            letters,
            spelt: FxHashMap::default(),
            plus: "+",
            has_union: false,
        };
        let text = writer.write(root)?.0;
        if writer.has_union {
            return Ok(text);
        }
        // With no `|` anywhere, a `+` could be read as union.
        writer.plus = "{1,}";
        Ok(writer.write(root)?.0)
    }
}

struct Writer<'a, 'l> {
    algebra: &'a Algebra,
    letters: &'l [String],
    spelt: FxHashMap<u32, String>,
    plus: &'static str,
    has_union: bool,
}

fn bracketed((text, own): Text, least: Binding) -> String {
    if own < least { format!("({text})") } else { text }
}

impl<'l> Writer<'_, 'l> {
    fn write(&mut self, id: RegexId) -> Result<Text, &'l str> {
        deep(|| match self.algebra.get(id) {
            Regex::Letters(letters) => self.letters(letters),
            Regex::Sequence(parts) if parts.is_empty() => Ok(("ε".to_owned(), Binding::Atom)),
            Regex::Sequence(parts) => self.sequence(parts),
            Regex::Star(part) => {
                Ok((bracketed(self.write(*part)?, Binding::Atom) + "*", Binding::Sequence))
            }
            Regex::Union(parts) => {
                let others =
                    parts.iter().filter(|&&it| it != RegexId::EMPTY).map(|&it| self.write(it));
                let others = others.collect::<Result<_, _>>()?;
                let others = self.union(others);
                let is_optional = parts.contains(&RegexId::EMPTY);
                Ok(if is_optional {
                    (bracketed(others, Binding::Atom) + "?", Binding::Sequence)
                } else {
                    others
                })
            }
        })
    }

    fn union(&mut self, mut alternatives: Vec<Text>) -> Text {
        if alternatives.len() == 1 {
            return alternatives.remove(0);
        }
        self.has_union = true;
        (Vec::from_iter(alternatives.into_iter().map(|it| it.0)).join("|"), Binding::Union)
    }

    fn sequence(&mut self, mut parts: &[RegexId]) -> Result<Text, &'l str> {
        let mut text = String::new();
        while let Some(&first) = parts.first() {
            let (part, count, has_star, length) = self.run(first, parts);
            parts = &parts[length..];
            let once = self.write(part)?;
            let (atom, star) =
                (bracketed(once.clone(), Binding::Atom), if has_star { "*" } else { "" });
            let written_out = bracketed(once, Binding::Sequence).repeat(count)
                + &(atom.clone() + star).repeat(has_star.into());
            let counted = match (count, has_star) {
                (1, true) => atom + self.plus,
                (_, true) => format!("{atom}{{{count},}}"),
                (_, false) => format!("{atom}{{{count}}}"),
            };
            text += if counted.len() < written_out.len() { &counted } else { &written_out };
        }
        Ok((text, Binding::Sequence))
    }

    /// What the parts begin with: so many of an `x`, and perhaps an `x*` among them. Also how many parts that is.
    fn run(&self, first: RegexId, parts: &[RegexId]) -> (RegexId, usize, bool, usize) {
        let repeats_start = |(at, &it): (usize, &RegexId)| {
            self.algebra.repeated(it).filter(|&it| *self.algebra.factors(it) == parts[..at])
        };
        let longer = parts.iter().enumerate().take(MAX_REPEATED).find_map(repeats_start);
        let part = self.algebra.repeated(first).or(longer).unwrap_or(first);
        let (factors, mut rest, mut count, mut has_star) =
            (self.algebra.factors(part), parts, 0, false);
        loop {
            match (rest.strip_prefix(&*factors), rest.split_first()) {
                (Some(after), _) => (rest, count) = (after, count + 1),
                (_, Some((&star, after))) if self.algebra.repeated(star) == Some(part) => {
                    (rest, has_star) = (after, true)
                }
                _ => return (part, count, has_star, parts.len() - rest.len()),
            }
        }
    }

    /// Two letters are alternatives, as in textbooks, and more are a class.
    fn letters(&mut self, letters: &LetterSet) -> Result<Text, &'l str> {
        let mut members = Vec::new();
        for letter in letters.iter() {
            let name = &self.letters[letter as usize];
            if let Entry::Vacant(place) = self.spelt.entry(letter) {
                place.insert(expression_letter(name).ok_or(name.as_str())?);
            }
            members.push((name.chars().next(), self.spelt[&letter].clone()));
        }
        if members.len() <= 2 {
            return Ok(self.union(members.into_iter().map(|it| (it.1, Binding::Atom)).collect()));
        }
        members.sort_unstable();
        let code =
            |it: &(Option<char>, String)| it.0.filter(char::is_ascii_alphanumeric).map(u32::from);
        let ranges = members
            .chunk_by(|a, b| code(a).is_some_and(|it| Some(it + 1) == code(b)))
            .map(|run| match run {
                [first, _, _, .., last] => format!("{}-{}", first.1, last.1),
                _ => run.iter().map(|it| it.1.as_str()).collect(),
            });
        Ok((format!("[{}]", String::from_iter(ranges)), Binding::Atom))
    }
}
