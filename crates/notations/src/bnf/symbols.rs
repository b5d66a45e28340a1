//! The symbols and operators of each rule, once the file's [`Style`] is known.

use std::ops::{Range, RangeInclusive};

use consfree_syntax::Diagnostic;

use super::heads::{Heads, name_of};
use super::lexer::{Kind, Piece};
use super::style::Style;
use crate::model::{Letter, Letters};
use crate::plain::Plain;
use crate::regular::{Bracket, Count, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning<'t> {
    Letter(Letter),
    Nonterminal(&'t str),
    Empty,
}

pub(super) struct Atom<'t> {
    pub meaning: Meaning<'t>,
    /// The piece, or the part of one, that it is written as.
    pub piece: Piece<'t>,
}

pub(super) type Tokens = Vec<(Token, Range<usize>)>;

pub(super) fn names_empty_word(text: &str) -> bool {
    let word = text.trim_start_matches(['\\', '%']).trim_start_matches("var");
    matches!(text, "ε" | "λ" | "Λ" | "%empty" | "\\lambda")
        || ["eps", "epsilon"].iter().any(|it| it.eq_ignore_ascii_case(word))
}

/// The range from one character to another, if both are digits, or letters of one case.
pub(super) fn range_between(first: &str, last: &str) -> Option<RangeInclusive<char>> {
    let (first, last): (char, char) = first.parse().ok().zip(last.parse().ok())?;
    let kinds = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
    (first < last && kinds.iter().any(|is| is(&first) && is(&last))).then_some(first..=last)
}

/// The members of `[a-z0-9_]`, from the text between its brackets. It must have a range.
pub(super) fn class(text: &str) -> Option<Vec<RangeInclusive<char>>> {
    let (mut members, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let range =
            rest.get(..3).and_then(|it| it.split_once('-')).and_then(|(a, b)| range_between(a, b));
        rest = &rest[range.as_ref().map_or(first.len_utf8(), |_| 3)..];
        members.push(range.unwrap_or(first..=first));
    }
    (!text.starts_with('^') && members.iter().any(|it| it.start() < it.end())).then_some(members)
}

pub(super) struct Reader<'a, 't> {
    pub plain: &'a Plain<'a>,
    pub heads: &'a Heads<'t>,
    pub style: Style,
    pub letters: Letters,
    pub atoms: Vec<Atom<'t>>,
    /// Whether a bare comma only joins its neighbours, as in ISO's EBNF.
    pub skips_commas: bool,
}

impl<'t> Reader<'_, 't> {
    pub fn tokens(&mut self, body: &[Piece<'t>]) -> Result<Tokens, Diagnostic> {
        let (mut tokens, mut rest) = (Tokens::new(), body);
        while let Some(piece) = rest.first() {
            let taken = self.range(rest, &mut tokens)?;
            if taken.is_none() {
                self.piece(piece, &mut tokens);
            }
            rest = &rest[taken.unwrap_or(1)..];
        }
        Ok(tokens)
    }

    /// Reads the `... |` of `0 | ... | 9`, or all of `"0".."9"` or of EBNF's `[0-9]`, and counts its pieces.
    fn range(
        &mut self,
        rest: &[Piece<'t>],
        tokens: &mut Tokens,
    ) -> Result<Option<usize>, Diagnostic> {
        let is_dots = |it: &Piece| matches!(it.text, ".." | "...");
        let inner = |it: &Piece<'t>| {
            if it.kind == Kind::Quoted { &it.text[1..it.text.len() - 1] } else { it.text }
        };
        let (ranges, piece, taken) = match (rest, &tokens[..]) {
            ([dots, bar, last, ..], [.., (Token::Atom(first), _), (Token::Bar, _)])
                if is_dots(dots)
                    && bar.kind == Kind::Bar
                    && let Atom { meaning: Meaning::Letter(_), piece: first } =
                        &self.atoms[*first]
                    && let Some(mut range) = range_between(inner(first), inner(last)) =>
            {
                // Both ends are alternatives of their own.
                range.next();
                range.next_back();
                for letter in self.letters.mention_range(range, self.plain.span(&dots.range()))? {
                    self.push(Meaning::Letter(letter), dots.clone(), tokens);
                    tokens.push((Token::Bar, bar.range()));
                }
                return Ok(Some(2));
            }
            ([first, dots, last, ..], _)
                if is_dots(dots)
                    && first.kind == Kind::Quoted
                    && let Some(range) = range_between(inner(first), inner(last)) =>
            {
                (vec![range], dots, first.start..last.end())
            }
            ([open, inside, close, ..], _)
                if self.style.is_ebnf
                    && [open.text, close.text] == ["[", "]"]
                    && close.start - open.end() == inside.text.len()
                    && inside.kind == Kind::Text
                    && !self.heads.has(inside.text)
                    && let Some(ranges) = class(inside.text) =>
            {
                (ranges, inside, open.start..close.end())
            }
            _ => return Ok(None),
        };
        tokens.push((Token::Open(Bracket::Round), taken.clone()));
        for range in ranges {
            for letter in self.letters.mention_range(range, self.plain.span(&taken))? {
                self.push(
                    Meaning::Letter(letter),
                    Piece { kind: Kind::Quoted, ..piece.clone() },
                    tokens,
                );
                tokens.push((Token::Bar, taken.clone()));
            }
        }
        tokens.pop();
        tokens.push((Token::Close(Bracket::Round), taken));
        Ok(Some(3))
    }

    fn push(&mut self, meaning: Meaning<'t>, piece: Piece<'t>, tokens: &mut Tokens) {
        tokens.push((Token::Atom(self.atoms.len()), piece.range()));
        self.atoms.push(Atom { meaning, piece });
    }

    fn piece(&mut self, piece: &Piece<'t>, tokens: &mut Tokens) {
        let meaning = match piece.kind {
            Kind::Bar => return tokens.push((Token::Bar, piece.range())),
            Kind::Quoted if piece.text.len() == 2 => Meaning::Empty,
            Kind::Quoted => Meaning::Letter(self.letters.mention(&unquoted(piece, self.plain))),
            Kind::Angled => match name_of(piece) {
                name if !self.heads.has_rule(name)
                    && (names_empty_word(name) || name == "empty") =>
                {
                    Meaning::Empty
                }
                name => Meaning::Nonterminal(name),
            },
            Kind::Mark if self.skips_commas && piece.text == "," => return,
            _ => {
                let mut start = piece.start;
                for text in self.split(piece.text) {
                    self.bare(Piece { text, start, ..*piece }, tokens);
                    start += text.len();
                }
                return;
            }
        };
        self.push(meaning, piece.clone(), tokens);
    }

    /// The symbols and operators in a text that has no space.
    fn split(&self, text: &'t str) -> Vec<&'t str> {
        let Self { heads, style, .. } = self;
        let is_operator = |it: char| style.is_ebnf && matches!(it, '*' | '+' | '?');
        let parts = text.split_inclusive(is_operator).flat_map(|part| {
            let (operand, operator) = part.split_at(part.trim_end_matches(is_operator).len());
            [operand, operator]
        });
        let symbols = |part: &'t str| match style.is_spaced {
            _ if heads.has(part) || names_empty_word(part) => vec![part],
            true if heads.runs(part).any(|it| heads.has(it)) => heads.runs(part).collect(),
            true => vec![part],
            false => heads.run_together(part).collect(),
        };
        parts.filter(|it| !it.is_empty()).flat_map(symbols).collect()
    }

    fn bare(&mut self, piece: Piece<'t>, tokens: &mut Tokens) {
        let meaning = match piece.text {
            text if self.style.is_ebnf
                && let Some(token) = operator(text) =>
            {
                return tokens.push((token, piece.range()));
            }
            text if self.heads.has(text) => Meaning::Nonterminal(text),
            text if names_empty_word(text) => Meaning::Empty,
            text => Meaning::Letter(self.letters.mention(text)),
        };
        self.push(meaning, piece, tokens);
    }
}

fn operator(text: &str) -> Option<Token> {
    Some(match text {
        "(" => Token::Open(Bracket::Round),
        "[" => Token::Open(Bracket::Square),
        "{" => Token::Open(Bracket::Curly),
        ")" => Token::Close(Bracket::Round),
        "]" => Token::Close(Bracket::Square),
        "}" => Token::Close(Bracket::Curly),
        "*" => Token::Repeat(Count::STAR),
        "+" => Token::Repeat(Count::PLUS),
        "?" => Token::Repeat(Count::OPTIONAL),
        _ => return None,
    })
}

/// A backslash escapes a quote or a backslash. Any other stays, so `"\n"` is a letter of that name.
fn unquoted(piece: &Piece, plain: &Plain) -> String {
    let text = plain.exactly(&(piece.start + 1..piece.end() - 1));
    let (mut name, mut characters) = (String::new(), text.chars().peekable());
    while let Some(character) = characters.next() {
        let escaped = characters.next_if(|it| character == '\\' && "\\\"'`".contains(*it));
        name.push(escaped.unwrap_or(character));
    }
    name
}

/// Whether there is a comma between each two symbols in a row, and nowhere else, as ISO's EBNF has it.
pub(super) fn has_joining_commas(body: &[Piece]) -> bool {
    let ends = |it: &Piece| it.kind != Kind::Bar && !it.is_mark("([{,");
    let begins = |it: &Piece| {
        it.kind != Kind::Bar && !it.is_mark(")]},") && !matches!(it.text, "*" | "+" | "?")
    };
    let is_at_edge = |it: Option<&Piece>| it.is_some_and(|it| it.is_mark(","));
    !is_at_edge(body.first())
        && !is_at_edge(body.last())
        && body.array_windows().all(|[left, right]| match (left.is_mark(","), right.is_mark(",")) {
            (true, _) => begins(right),
            (_, true) => ends(left),
            _ => !(ends(left) && begins(right)) || [left, right].iter().any(|it| it.text == ".."),
        })
}
