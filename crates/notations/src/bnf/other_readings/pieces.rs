//! Doubts about how a rule was cut up: into letters, or into operators, ranges and comments.

use consfree_base::wording::{counted, quoted};

use super::{AS_ONE, Doubter};
use crate::bnf::Doubts;
use crate::bnf::lexer::{Kind, Piece};
use crate::bnf::style::{has_postfix, is_run_together, is_wordy};
use crate::bnf::symbols::{Reader, Tokens, class, names_empty_word, range_between};
use crate::regular::{Bracket, Token};

const AS_OPERATORS: &str =
    "for EBNF, give the file the ending `.ebnf`; for a letter, put it in quotes";

impl<'t> Doubter<'_, 't> {
    pub(super) fn on_pieces(&self, body: &[Piece<'t>], doubts: &mut Doubts) {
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
    pub(super) fn on_operators(&self, tokens: &Tokens, doubts: &mut Doubts) {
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
