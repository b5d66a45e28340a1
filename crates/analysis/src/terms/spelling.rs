//! How the words of an alphabet are written and read.

use std::borrow::Cow;

use consfree_base::distinct;
use consfree_base::wording::{TEXT_LENGTH, joined, shortened, visible};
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
    /// Whether longer letters are read as a grammar's tokens: they need no space where it is plain
    /// where each ends, as in `id+id`, and a comma among them stands for itself.
    reads_tokens: bool,
}

impl Spelling {
    pub(crate) fn new(names: Vec<String>) -> Self {
        let characters = names.iter().map(|name| name.parse().ok()).collect();
        Self { names, characters, reads_tokens: false }
    }

    /// For an automaton, a grammar or an expression.
    pub(crate) fn of_tokens(names: Vec<String>) -> Self {
        Self { reads_tokens: true, ..Self::new(names) }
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
            None => Vec::from_iter(numbers.map(|at| self.delimited(&self.names[at]))).join(" "),
        }
    }

    /// A word whose letters are given by name, and need not all be its own.
    pub(crate) fn spell_with_others<'n>(&self, word: impl Iterator<Item = &'n String>) -> String {
        let names = Vec::from_iter(self.names.iter().cloned().chain(word.cloned()));
        let word = Vec::from_iter(self.names.len() as u32..names.len() as u32);
        self.renamed(names).spell(&word)
    }

    /// A text that is no word as it stands may name the empty word, or have its accents in another
    /// Unicode form than the letters have.
    pub(crate) fn read(&self, text: &str) -> Result<Vec<u32>, Diagnostic> {
        self.read_exactly(text).or_else(|error| {
            if names_empty_word(text) {
                return Ok(Vec::new());
            }
            self.composed().read_exactly(&String::from_iter(text.nfc())).or(Err(error))
        })
    }

    /// The same letters with their accents in one Unicode form, unless that would make two of them one.
    pub(crate) fn composed(&self) -> Self {
        let composed = self.renamed(self.names.iter().map(|it| it.nfc().collect()).collect());
        let are_distinct = FxHashSet::from_iter(&composed.names).len() == self.names.len();
        if are_distinct { composed } else { self.clone() }
    }

    /// The word whose letters have these names, if it has them all.
    pub(crate) fn numbers(&self, names: &[String]) -> Option<Vec<u32>> {
        let numbers: FxHashMap<_, _> = self.names.iter().zip(0..).collect();
        names.iter().map(|name| numbers.get(name).copied()).collect()
    }

    fn renamed(&self, names: Vec<String>) -> Self {
        Self { reads_tokens: self.reads_tokens, ..Self::new(names) }
    }

    /// What a text that is no word has beside the letters, each with its first place.
    pub(crate) fn strangers(&self, text: &str) -> Vec<(String, Span)> {
        let (mut strangers, mut seen) = (Vec::new(), FxHashSet::default());
        let read = self.read_with(text, &mut |name, span| {
            if self.characters.is_some() && name.chars().count() > 1 {
                return Err(self.stranger(name, span));
            }
            strangers.extend(seen.insert(name.to_owned()).then(|| (name.to_owned(), span)));
            Ok(())
        });
        if read.is_ok() && !strangers.is_empty() && self.read(text).is_err() {
            strangers
        } else {
            Vec::new()
        }
    }

    fn read_exactly(&self, text: &str) -> Result<Vec<u32>, Diagnostic> {
        self.read_with(text, &mut |name, span| Err(self.stranger(name, span)))
    }

    /// White space and commas part the letters, unless they are letters themselves. Any letter may
    /// be in backticks, unless the backtick is one.
    fn read_with(
        &self,
        text: &str,
        on_stranger: &mut dyn FnMut(&str, Span) -> Result<(), Diagnostic>,
    ) -> Result<Vec<u32>, Diagnostic> {
        let numbers: FxHashMap<_, _> = self.names.iter().map(String::as_str).zip(0..).collect();
        let lengths = distinct(self.names.iter().map(String::len).collect());
        let keeps_commas = self.reads_tokens && self.names.iter().any(|it| it.contains(','));
        let is_separator = |it| is_separator(it) && !(keeps_commas && it == ',');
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
            let span = Span::new(at, at + length);
            match numbers.get(&*name) {
                Some(&number) => word.push(number),
                None if self.reads_tokens
                    && first != '`'
                    && let Some(tokens) = tokens(&name, &numbers, &lengths) =>
                {
                    word.extend(tokens.ok_or_else(|| {
                        Diagnostic::syntax(
                            span,
                            "this can be cut into letters in more than one way",
                        )
                        .hint("part the letters with spaces")
                    })?);
                }
                None => on_stranger(&name, span)?,
            }
            at += length;
        }
        Ok(word)
    }

    /// `name`, in backticks if it would be misread among others.
    fn delimited<'n>(&self, name: &'n str) -> Cow<'n, str> {
        let parts = |it| is_separator(it) && !(self.reads_tokens && it == ',');
        let is_plain = !name.contains(parts) && !name.starts_with('`') && name != "\"\"";
        if is_plain { name.into() } else { quoted(name).into() }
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

/// If `text` is some letters in a row: those, unless it is several such rows. `lengths` are their names'.
fn tokens(
    text: &str,
    numbers: &FxHashMap<&str, u32>,
    lengths: &[usize],
) -> Option<Option<Vec<u32>>> {
    let letter = |at: usize, length: usize| numbers.get(text.get(at..at + length)?).copied();
    // By position: in how many ways the rest can be cut, counted up to two.
    let mut ways = vec![0u8; text.len() + 1];
    ways[text.len()] = 1;
    for at in (0..text.len()).rev() {
        let fitting = lengths.iter().filter(|&&length| letter(at, length).is_some());
        ways[at] = fitting.fold(0, |sum, length| (sum + ways[at + length]).min(2));
    }
    let mut at = 0;
    let next = || {
        let fits =
            |&length: &usize| Some((letter(at, length)?, length)).filter(|_| ways[at + length] > 0);
        let (number, length) = lengths.iter().find_map(fits)?;
        at += length;
        Some(number)
    };
    (ways[0] > 0).then(|| (ways[0] == 1).then(|| std::iter::from_fn(next).collect()))
}

/// Whether it is the empty word as books write it, or as we print it.
pub(crate) fn names_empty_word(text: &str) -> bool {
    matches!(text.trim(), "ε" | "ϵ" | "λ" | "\"\"")
}

fn is_separator(c: char) -> bool {
    c == ',' || c.is_whitespace()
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
    let shown = names.by_ref().take(MAX_LISTED).map(|it| show(it.as_ref())).collect();
    joined(shown, names.count())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tokens_need_spaces_only_where_they_could_be_cut_otherwise() {
        let spelling = Spelling::of_tokens([",", "=", "==", "id"].map(String::from).into());
        assert_eq!(spelling.read("id,id=id ==").ok(), Some(vec![3, 0, 3, 1, 3, 2]));
        assert!(spelling.read("id==id").unwrap_err().message.contains("more than one way"));
        assert_eq!(spelling.strangers("id if if"), [("if".to_owned(), Span::new(3, 5))]);
    }

    #[test]
    fn every_word_is_read_as_it_was_printed() {
        let dense = [",", " ", "`", "é", "\"", "0"];
        let spaced = ["a,b", " ", "`", "x`", "``y", "\"\"", "a", "aa", "é é"];
        let ways = [Spelling::new, Spelling::of_tokens];
        for (names, new) in
            [&dense[..], &spaced].into_iter().flat_map(|it| ways.map(|new| (it, new)))
        {
            let spelling = new(names.iter().map(|it| it.to_string()).collect());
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
