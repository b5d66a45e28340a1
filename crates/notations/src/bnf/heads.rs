//! The names that have rules.

use rustc_hash::FxHashMap;

use super::lexer::{Kind, Piece, is_name_character};
use super::rules::Rule;

pub(super) struct Heads<'t> {
    /// Each name with whether it is written bare. In a file of `<angles>`, the word `if` is a letter
    /// even though `<if>` has a rule.
    is_bare: FxHashMap<&'t str, bool>,
    longest: usize,
    has_hyphens: bool,
}

/// A piece's text, without its angles.
pub(super) fn name_of<'t>(piece: &Piece<'t>) -> &'t str {
    if piece.kind == Kind::Angled { piece.text[1..piece.text.len() - 1].trim() } else { piece.text }
}

/// Whether it is like `S`, `S1`, `S'` or `X_a`, and so can be told from its neighbours without spaces.
pub(super) fn is_capital(name: &str) -> bool {
    let Some(rest) = name.strip_prefix(char::is_uppercase) else { return false };
    let index = rest.strip_prefix('_').and_then(|it| it.strip_prefix(char::is_alphanumeric));
    index.unwrap_or(rest).chars().all(|it| it.is_numeric() || it == '\'')
}

impl<'t> Heads<'t> {
    pub fn new(rules: &[Rule<'t>]) -> Self {
        let mut is_bare = FxHashMap::default();
        for Rule { head, .. } in rules {
            *is_bare.entry(name_of(head)).or_default() |= head.kind == Kind::Text;
        }
        let bare = || is_bare.iter().filter(|it| *it.1).map(|it| *it.0);
        let longest = bare().filter(|it| is_capital(it)).map(str::len).max().unwrap_or(0);
        Self { longest, has_hyphens: bare().any(|it| it.contains('-')), is_bare }
    }

    pub fn names(&self) -> impl ExactSizeIterator<Item = &'t str> {
        self.is_bare.keys().copied()
    }

    pub fn has_rule(&self, name: &str) -> bool {
        self.is_bare.contains_key(name)
    }

    /// Whether this word, written without angles, is a nonterminal.
    pub fn has(&self, word: &str) -> bool {
        self.is_bare.get(word) == Some(&true)
    }

    /// The symbols of a text in which they run together: the longest head, or else one character.
    pub fn run_together(&self, mut text: &'t str) -> impl Iterator<Item = &'t str> {
        std::iter::from_fn(move || {
            let first = text.chars().next()?.len_utf8();
            let mut lengths = (first..=self.longest.min(text.len())).rev();
            let head = lengths.find(|&length| text.get(..length).is_some_and(|it| self.has(it)));
            let symbol;
            (symbol, text) = text.split_at(head.unwrap_or(first));
            Some(symbol)
        })
    }

    /// A text cut between its names and its punctuation, as `-E+id` is into `-`, `E`, `+` and `id`.
    pub fn runs(&self, mut text: &'t str) -> impl Iterator<Item = &'t str> {
        let is_in_name =
            |it| is_name_character(it) || it == '\'' || (self.has_hyphens && it == '-');
        std::iter::from_fn(move || {
            let is_name = is_name_character(text.chars().next()?);
            let ends_run = |it| if is_name { !is_in_name(it) } else { is_name_character(it) };
            let run;
            (run, text) = text.split_at(text.find(ends_run).unwrap_or(text.len()));
            Some(run)
        })
    }
}
