//! Doubts about one symbol: whether it is a letter, a nonterminal, the empty word, or several.

use consfree_base::wording::quoted;

use super::{AS_ONE, Doubter};
use crate::bnf::heads::{is_capital, name_of};
use crate::bnf::lexer::{Kind, is_name_character};
use crate::bnf::rules::Rule;
use crate::bnf::style::is_run_together;
use crate::bnf::symbols::{Atom, Meaning, Reader};

/// A misspelt nonterminal is looked for only if there are at most this many pairs of names to compare.
const MAX_COMPARED: usize = 1_000_000;

impl<'t> Doubter<'_, 't> {
    fn is_symbol(&self, text: &str) -> bool {
        self.reader.letters.has(text) || self.reader.heads.has(text)
    }

    fn has_bars(&self) -> bool {
        self.rules.iter().flat_map(|it| &it.body).any(|it| it.kind == Kind::Bar)
    }

    /// The rest of a sentence about the atom, and a hint.
    pub(super) fn on_atom(
        &self,
        Atom { meaning, piece }: &Atom<'t>,
        rule: &Rule,
        stands_alone: bool,
    ) -> Option<(&str, String)> {
        let (Reader { heads, letters, .. }, text) = (self.reader, piece.text);
        let (message, hint) = match (*meaning, piece.kind) {
            (Meaning::Empty, Kind::Text) if !stands_alone => (
                "is read as the empty word, although it stands beside a symbol",
                "for a letter, put it in quotes",
            ),
            (Meaning::Nonterminal(name), Kind::Angled)
                if heads.has(name) && self.rules[0].head.kind == Kind::Text =>
            {
                (
                    "is read as one nonterminal",
                    "for letters around it, put spaces inside the angles",
                )
            }
            (Meaning::Nonterminal(name), Kind::Text) if !self.reader.style.is_spaced => {
                let (stem, digit) = name.split_at(name.floor_char_boundary(name.len() - 1));
                (heads.has(stem) && letters.has(digit)).then_some(())?;
                (
                    "is read as one nonterminal, as it has a rule",
                    "for two symbols, put a space between them",
                )
            }
            (Meaning::Letter(letter), Kind::Quoted) => {
                let name = &letters[letter];
                let is_known = |it: &str| it.starts_with(is_name_character) && letters.has(it);
                let is_several =
                    name.split_inclusive(|_| true).all(is_known) && name.chars().count() > 1;
                (is_several || (name.trim() != name && !name.trim().is_empty())).then_some(())?;
                ("is read as one letter", "for several, give each its own quotes")
            }
            (Meaning::Letter(letter), _) if letters[letter] == *text => {
                return self.on_bare_letter(text, rule, stands_alone);
            }
            _ => return None,
        };
        Some((message, hint.to_owned()))
    }

    fn on_bare_letter(
        &self,
        text: &'t str,
        rule: &Rule,
        stands_alone: bool,
    ) -> Option<(&str, String)> {
        let Reader { heads, letters, style, .. } = self.reader;
        let no_rule = "has no rule, so it is read as a letter";
        let is_lone_e =
            text == "e" && self.uses[text] == 1 && !letters.has("d") && !style.has_spaces;
        let heads_are_capitalised = self.rules[0].head.text.starts_with(char::is_uppercase);
        let is_capitalised = text.starts_with(char::is_uppercase)
            && (is_capital(text) || text.contains(char::is_lowercase));
        let (message, hint) = match text {
            "∈" | "€" | "lambda" | "empty" | "e" if stands_alone && (text != "e" || is_lone_e) => {
                ("is read as a letter", "write `ε` for the empty word, or put the letter in quotes")
            }
            "∅" | "Ø" => ("is read as a letter", "for no word, leave the alternative out"),
            // Some courses write `S -> aS / b`. Beside a bar or other operators, it is division.
            "/" if !stands_alone && !self.has_bars() && !letters.has("*") && !letters.has("+") => (
                "is read as a letter",
                "write `|` between alternatives, or put the letter in quotes",
            ),
            "'" => ("is read as a letter", "if it is a prime, the nonterminal with it has no rule"),
            _ if heads.has_rule(text) && name_of(&rule.head) != text => (
                "is read as a letter",
                "for the nonterminal, put it in <angles>; for the letter, in quotes",
            ),
            _ if text.chars().count() > 1 && self.could_be_several(text) => {
                ("is read as one letter", AS_ONE)
            }
            _ if let Some(meant) = self.misspelt(text) => {
                return Some((no_rule, format!("did you mean {}?", quoted(meant))));
            }
            // Names in capitals, such as NUMBER, are how other tools write their tokens.
            _ if (heads_are_capitalised && is_capitalised && !letters.has("Z"))
                || (self.quotes_letters && text.contains(char::is_lowercase)) =>
            {
                (no_rule, "give it a rule, or put it in quotes")
            }
            _ if self.quotes_letters && style.is_ebnf && !text.contains(is_name_character) => (
                "is no operator here, so it is read as a letter",
                "for the letter, put it in quotes",
            ),
            _ => return None,
        };
        Some((message, hint.to_owned()))
    }

    fn could_be_several(&self, word: &'t str) -> bool {
        let Reader { heads, style, .. } = self.reader;
        let runs = Vec::from_iter(heads.runs(word));
        word.contains(is_name_character)
            && (word.split_inclusive(|_| true).all(|it| self.is_symbol(it))
                || is_run_together(word, heads)
                || (runs.len() > 1
                    && runs.iter().any(|it| self.is_symbol(it) && it.contains(is_name_character)))
                || (!style.has_spaces
                    && self.can_compare()
                    && heads.names().any(|it| word.contains(it))))
    }

    fn can_compare(&self) -> bool {
        self.reader.heads.names().len() * self.uses.len() <= MAX_COMPARED
    }

    fn misspelt(&self, word: &str) -> Option<&'t str> {
        let is_close = |head: &&str| {
            head.len() <= 40
                && !head.eq_ignore_ascii_case(word)
                && strsim::osa_distance(head, word) == 1
        };
        let heads = self
            .reader
            .heads
            .names()
            .filter(|_| (4..=40).contains(&word.len()) && self.can_compare());
        heads.filter(is_close).min()
    }
}
