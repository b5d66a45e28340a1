//! How the words of an alphabet are written and read.

use std::borrow::Cow;

use consfree_base::wording::{TEXT_LENGTH, shortened, visible};
use consfree_syntax::{Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

/// How many letters a message lists.
const MAX_LISTED: usize = 40;

/// The names of some letters, which are numbered from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spelling {
    names: Vec<String>,
    /// The names again, if each is one character. Letters then need nothing between them.
    characters: Option<Vec<char>>,
}

impl Spelling {
    pub(crate) fn new(names: Vec<String>) -> Self {
        let characters = names.iter().map(|name| name.parse().ok()).collect();
        Self { names, characters }
    }

    pub(crate) fn names(&self) -> &[String] {
        &self.names
    }

    /// What is printed between two letters.
    pub fn separator(&self) -> &'static str {
        if self.characters.is_some() { "" } else { " " }
    }

    /// Each letter as it is printed in a word.
    pub fn letters(&self) -> impl Iterator<Item = String> {
        (0..self.names.len() as u32).map(|letter| self.spell(&[letter]))
    }

    /// What stands for the empty word on a line of its own. No other word is printed like it.
    pub fn empty_word(&self) -> &'static str {
        if self.characters.as_ref().is_some_and(|it| it.contains(&'"')) { "" } else { "\"\"" }
    }

    pub(crate) fn spell(&self, word: &[u32]) -> String {
        let numbers = word.iter().map(|&letter| letter as usize);
        match &self.characters {
            Some(characters) => numbers.map(|at| characters[at]).collect(),
            None => Vec::from_iter(numbers.map(|at| delimited(&self.names[at]))).join(" "),
        }
    }

    /// A text that is no word as it stands may name the empty word, or have its accents in another
    /// Unicode form than the letters have.
    pub(crate) fn read(&self, text: &str) -> Result<Vec<u32>, Diagnostic> {
        self.read_exactly(text).or_else(|error| {
            if names_empty_word(text) {
                return Ok(Vec::new());
            }
            let composed = Self::new(self.names.iter().map(|it| it.nfc().collect()).collect());
            let are_distinct = FxHashSet::from_iter(&composed.names).len() == self.names.len();
            let word = composed.read_exactly(&String::from_iter(text.nfc()));
            word.ok().filter(|_| are_distinct).ok_or(error)
        })
    }

    /// White space and commas part the letters, unless they are letters themselves. Any letter may
    /// be in backticks, unless the backtick is one.
    fn read_exactly(&self, text: &str) -> Result<Vec<u32>, Diagnostic> {
        let numbers: FxHashMap<_, _> = self.names.iter().map(String::as_str).zip(0..).collect();
        let (mut word, mut at) = (Vec::new(), 0);
        while let Some(first) = text[at..].chars().next() {
            let (rest, is_dense) = (&text[at..], self.characters.is_some());
            let character = &rest[..first.len_utf8()];
            let (name, length) = match first {
                _ if is_dense && numbers.contains_key(character) => {
                    (character.into(), character.len())
                }
                _ if is_separator(first) => {
                    at += character.len();
                    continue;
                }
                '`' => unquoted(rest).ok_or_else(|| {
                    Diagnostic::syntax(Span::new(at, at + 1), "this backtick is never closed")
                        .hint("double a backtick inside a quoted letter")
                })?,
                _ if is_dense => (character.into(), character.len()),
                _ => {
                    let length = rest.find(is_separator).unwrap_or(rest.len());
                    (rest[..length].into(), length)
                }
            };
            let stranger = || self.stranger(&name, Span::new(at, at + length));
            word.push(*numbers.get(&*name).ok_or_else(stranger)?);
            at += length;
        }
        Ok(word)
    }

    fn stranger(&self, name: &str, span: Span) -> Diagnostic {
        let noun = if self.names.len() == 1 { "letter" } else { "letters" };
        let (letters, found) = (listed(&self.names), listed([name]));
        let message = format!("a word has only the {noun} {letters}, but this has {found}");
        if let Some(meant) = self.names.iter().find(|it| it.to_lowercase() == name.to_lowercase()) {
            let hint = format!("did you mean {}?", listed([meant]));
            return Diagnostic::syntax(span, message).hint(hint);
        }
        let is_joined = |it: &String| name.starts_with(it) || it.starts_with(name);
        Diagnostic::syntax(span, message).hint(
            if self.characters.is_none() && self.names.iter().any(is_joined) {
                "part the letters with spaces or commas, and put a name that has one in backticks"
            } else {
                "to evaluate a term, give it with `Query::term`"
            },
        )
    }
}

/// Whether it is the empty word as books write it, or as we print it.
pub(crate) fn names_empty_word(text: &str) -> bool {
    matches!(text.trim(), "ε" | "ϵ" | "λ" | "\"\"")
}

fn is_separator(c: char) -> bool {
    c == ',' || c.is_whitespace()
}

/// `name`, in backticks if it would be misread among others.
fn delimited(name: &str) -> Cow<'_, str> {
    let is_plain = !name.contains(is_separator) && !name.starts_with('`') && name != "\"\"";
    if is_plain { name.into() } else { quoted(name).into() }
}

fn quoted(name: &str) -> String {
    format!("`{}`", name.replace('`', "``"))
}

/// The name in backticks that `text` starts with, and the bytes that it takes there.
fn unquoted(text: &str) -> Option<(Cow<'_, str>, usize)> {
    let mut end = 0;
    while text[end..].starts_with('`') {
        end += text[end + 1..].find('`')? + 2;
    }
    Some((text[1..end - 1].replace("``", "`").into(), end))
}

/// Letters as a message shows them.
pub fn listed(names: impl IntoIterator<Item: AsRef<str>>) -> String {
    let show = |name: &str| quoted(&visible(&shortened(name, TEXT_LENGTH)));
    let mut names = names.into_iter();
    let mut shown: Vec<_> = names.by_ref().take(MAX_LISTED).map(|it| show(it.as_ref())).collect();
    shown.extend(Some(names.count()).filter(|&left| left > 0).map(|left| format!("{left} more")));
    match shown.pop() {
        Some(last) if !shown.is_empty() => format!("{} and {last}", shown.join(", ")),
        only => only.unwrap_or_default(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_word_is_read_as_it_was_printed() {
        let dense = [",", " ", "`", "é", "\"", "0"];
        let spaced = ["a,b", " ", "`", "x`", "``y", "\"\"", "a", "aa", "é é"];
        for names in [&dense[..], &spaced] {
            let spelling = Spelling::new(names.iter().map(|it| it.to_string()).collect());
            let size = names.len() as u32;
            for rank in 0..size.pow(3) {
                let word = [rank % size, rank / size % size, rank / size / size];
                for word in (0..=3).map(|length| &word[..length]) {
                    let text = spelling.spell(word);
                    assert_eq!(spelling.read(&text).ok().as_deref(), Some(word), "{text}");
                    assert!(word.is_empty() || text != spelling.empty_word());
                }
            }
        }
    }
}
