//! Warnings for a typed grammar whose author may have meant something else. Each says which reading
//! was taken, and how to force the other.

use consfree_base::wording::{counted, quoted};
use rustc_hash::FxHashMap;

use super::Doubts;
use super::heads::{is_capital, name_of};
use super::lexer::{Kind, Piece, is_name_character};
use super::rules::Rule;
use super::style::{has_postfix, is_run_together, is_wordy};
use super::symbols::{Atom, Meaning, Reader, Tokens, class, names_empty_word, range_between};
use crate::regular::{Bracket, Token};

/// A misspelt nonterminal is looked for only if there are at most this many pairs of names to compare.
const MAX_COMPARED: usize = 1_000_000;

const AS_ONE: &str = "for one letter, put it in quotes; for several, put spaces between them";
const AS_OPERATORS: &str =
    "for EBNF, give the file the ending `.ebnf`; for a letter, put it in quotes";

pub(super) struct Doubter<'a, 't> {
    reader: &'a Reader<'a, 't>,
    rules: &'a [Rule<'t>],
    /// How often each letter is written.
    uses: FxHashMap<&'a str, usize>,
    /// Whether most of its letters are in quotes.
    quotes_letters: bool,
}

impl<'a, 't> Doubter<'a, 't> {
    pub fn new(reader: &'a Reader<'a, 't>, rules: &'a [Rule<'t>]) -> Self {
        let (mut uses, mut balance) = (FxHashMap::default(), 0isize);
        for Atom { meaning, piece } in &reader.atoms {
            if let Meaning::Letter(letter) = *meaning {
                *uses.entry(&reader.letters[letter]).or_default() += 1;
                balance += if piece.kind == Kind::Quoted { 1 } else { -1 };
            }
        }
        Self { reader, rules, uses, quotes_letters: balance >= 0 }
    }

    /// `tokens` has those of each rule.
    pub fn raise_all(&self, tokens: &[Tokens], doubts: &mut Doubts) {
        let mut seen = rustc_hash::FxHashSet::default();
        for (rule, tokens) in self.rules.iter().zip(tokens) {
            self.on_pieces(&rule.body, doubts);
            self.on_operators(tokens, doubts);
            for (at, (token, range)) in tokens.iter().enumerate() {
                let Token::Atom(index) = *token else { continue };
                let is_apart = |at: usize| !matches!(tokens.get(at), Some((Token::Atom(_), _)));
                let stands_alone = is_apart(at.wrapping_sub(1)) && is_apart(at + 1);
                let atom = &self.reader.atoms[index];
                if seen.insert((atom.piece.text, stands_alone))
                    && let Some((message, hint)) = self.on_atom(atom, rule, stands_alone)
                {
                    doubts.raise(range, &format!("{} {message}", quoted(atom.piece.text)), &hint);
                }
            }
        }
    }

    fn is_symbol(&self, text: &str) -> bool {
        self.reader.letters.has(text) || self.reader.heads.has(text)
    }

    /// The rest of a sentence about the atom, and a hint.
    fn on_atom(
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

    fn on_pieces(&self, body: &[Piece<'t>], doubts: &mut Doubts) {
        let Reader { style, plain, .. } = self.reader;
        let has_names_or_quotes = self.rules[0].head.kind == Kind::Angled
            || body.iter().any(|it| it.kind == Kind::Quoted);
        let mut depth = 0usize;
        for (at, piece) in body.iter().enumerate() {
            let (before, after) = (body[..at].last(), body.get(at + 1));
            let touches_next = after.is_some_and(|it| it.start == piece.end());
            let mut raise = |message: &str, hint| doubts.raise(&piece.range(), message, hint);
            depth = (depth + usize::from(piece.is_mark("([{")))
                .saturating_sub(piece.is_mark(")]}").into());
            let is_range = piece
                .text
                .split_once("..")
                .is_some_and(|(a, b)| range_between(a, b.trim_start_matches('.')).is_some())
                || (!style.is_ebnf
                    && before.is_some_and(|it| it.is_mark("["))
                    && class(piece.text).is_some());
            let rest_of_line = plain.text[piece.start..].trim_start_matches(['#', '-', '%', ' ']);
            let begins_comment = matches!(piece.text, "#" | "--" | "%")
                && !touches_next
                && rest_of_line
                    .split([' ', '\n'])
                    .next()
                    .is_some_and(|it| it.len() > 2 && is_wordy(it) && !self.reader.heads.has(it));
            match piece.kind {
                Kind::Text if begins_comment => raise(
                    &format!("this `{}` and the words after it are read as letters", piece.text),
                    "after a rule, begin a comment with `//`",
                ),
                Kind::Text if is_range => {
                    raise("this is not read as a range", "write `0 | ... | 9`")
                }
                Kind::Bar if touches_next && after.is_some_and(|it| it.kind == Kind::Bar) => {
                    raise(
                        "`||` is read as two bars, with the empty word between them",
                        "for a letter, put it in quotes",
                    );
                }
                _ if style.is_ebnf => {}
                Kind::Bar
                    if depth > 0
                        && before.is_some_and(|it| it.kind != Kind::Mark)
                        && closes_later(&body[at..]) =>
                {
                    raise("the brackets around this bar are read as letters", AS_OPERATORS);
                }
                Kind::Mark if has_names_or_quotes && piece.is_mark("[{") => {
                    raise(&format!("`{}` is read as a letter", piece.text), AS_OPERATORS);
                }
                Kind::Text if has_postfix(body, at) => {
                    raise(
                        &format!("`{}` is read as a letter", &piece.text[piece.text.len() - 1..]),
                        AS_OPERATORS,
                    );
                }
                _ => {}
            }
            if piece.kind == Kind::Text && !style.is_spaced {
                self.on_characters(piece, doubts);
            }
        }
    }

    /// For a piece that was read character by character.
    fn on_characters(&self, piece: &Piece<'t>, doubts: &mut Doubts) {
        let Reader { heads, style, .. } = self.reader;
        let mut words = heads.runs(piece.text).filter(|it| !heads.has(it) && !names_empty_word(it));
        let is_doubtful = |word: &&str| match is_run_together(word, heads) {
            true => style.has_spaces,
            // The letters of `id` occur only together, and so equally often.
            false => {
                let uses =
                    Vec::from_iter(word.split_inclusive(|_| true).map(|it| self.uses.get(it)));
                is_wordy(word) && (uses.len() > 2 || uses.first() == uses.last())
            }
        };
        if let Some(word) = words.find(is_doubtful) {
            let symbols = counted(heads.run_together(word).count(), "symbol");
            let message = format!("{} is read as {symbols}, but could be one letter", quoted(word));
            doubts.raise_once(
                is_run_together(word, heads).then_some("run together"),
                &piece.range(),
                &message,
                AS_ONE,
            );
        }
    }

    /// For the operators of EBNF that look like the letters of arithmetic.
    fn on_operators(&self, tokens: &Tokens, doubts: &mut Doubts) {
        let hint = "for a letter, put it in quotes";
        for (at, (token, range)) in tokens.iter().enumerate() {
            let next = |offset: usize| tokens.get(at + offset).map(|it| it.0);
            let has_operand_after = matches!(next(1), Some(Token::Atom(_) | Token::Open(_)));
            let text = &self.reader.plain.text[range.clone()];
            let is_centred =
                || (tokens[at - 1].1.end < range.start) == (range.end < tokens[at + 1].1.start);
            match token {
                Token::Repeat(_)
                    if !self.quotes_letters
                        && at > 0
                        && has_operand_after
                        && text != "?"
                        && is_centred() =>
                {
                    doubts.raise(
                        range,
                        &format!("this `{text}` is read as EBNF's repetition"),
                        hint,
                    );
                }
                Token::Open(Bracket::Round)
                    if matches!(next(2), Some(Token::Close(_)))
                        && !matches!(next(3), Some(Token::Repeat(_))) =>
                {
                    doubts.raise(range, "these brackets are read as EBNF's, and only group", hint);
                }
                _ => {}
            }
        }
    }
}

/// Whether the next bracket closes one, and is not an alternative by itself as in `( | )`.
fn closes_later(rest: &[Piece]) -> bool {
    let next = rest.iter().take(64).position(|it| it.is_mark("([{)]}"));
    next.is_some_and(|at| rest[at].is_mark(")]}") && rest[at - 1].kind != Kind::Bar)
}
