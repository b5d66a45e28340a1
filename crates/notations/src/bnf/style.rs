//! The two choices that hold for a whole file: whether it spaces its symbols, and whether it is EBNF.
//!
//! ```text
//! S -> aSb | ab           run together: `ab` is two letters
//! E -> E + T | id         spaced: `id` is one
//! S -> aSb | S S | ab     both occur; `aSb` has a nonterminal in it, so it is run together
//! ```

use consfree_syntax::Diagnostic;
use rustc_hash::FxHashSet;

use super::heads::{Heads, is_capital};
use super::lexer::{Kind, Piece, is_name_character};
use super::rules::{Rule, several_symbols};
use super::symbols::names_empty_word;
use crate::plain::Plain;

#[derive(Clone, Copy, Debug)]
pub(super) struct Style {
    /// Whether each word is a symbol, and not each character.
    pub is_spaced: bool,
    /// Whether `( ) [ ] { } * + ?` are operators.
    pub is_ebnf: bool,
    /// Whether a space stands between two symbols anywhere.
    pub has_spaces: bool,
}

pub(super) fn quotes_punctuation<'a>(mut pieces: impl Iterator<Item = &'a Piece<'a>>) -> bool {
    pieces.any(|it| {
        let is_sign = |it: char| !is_name_character(it) && it != ' ';
        it.kind == Kind::Quoted
            && it.text.len() > 2
            && it.text[1..it.text.len() - 1].chars().all(is_sign)
    })
}

/// Whether it reads as a word, like `id` or `ELSE`, and not as a row of letters, like `abb` or `01`.
pub(super) fn is_wordy(text: &str) -> bool {
    let is_rare_letter = |it: char| matches!(it.to_ascii_lowercase(), 'f'..='w');
    text.len() > 1 && text.chars().all(is_name_character) && text.contains(is_rare_letter)
}

/// Whether a word that is no head has one among its characters, like `aSb` and unlike `True` or `ELSE`.
pub(super) fn is_run_together(word: &str, heads: &Heads) -> bool {
    let symbols = Vec::from_iter(heads.run_together(word));
    let mut between = symbols.split(|it| heads.has(it)).map(|it| it.concat());
    let is_all_capitals = !word.contains(|it: char| it.is_lowercase() || it.is_numeric());
    symbols.len() > 1
        && symbols.iter().any(|it| heads.has(it))
        && between
            .all(|it| if is_all_capitals { it.is_empty() } else { it.len() < 3 || !is_wordy(&it) })
}

impl Style {
    /// `is_ebnf` if the file's ending says so.
    pub fn of(
        rules: &[Rule],
        heads: &Heads,
        is_ebnf: bool,
        plain: &Plain,
    ) -> Result<Self, Diagnostic> {
        let pieces = || rules.iter().flat_map(|rule| &rule.body);
        let neighbours = || {
            let pairs = rules.iter().flat_map(|rule| rule.body.array_windows());
            pairs.filter(|pair: &&[Piece; 2]| pair.iter().all(|it| it.kind != Kind::Bar))
        };
        let has_spaces = neighbours().any(|[left, right]| left.end() < right.start);
        let texts = pieces().filter(|it| it.kind == Kind::Text);
        let words = FxHashSet::from_iter(texts.flat_map(|it| heads.runs(it.text)));
        let letters = || words.iter().filter(|it| !heads.has(it) && !names_empty_word(it));

        let bare_heads = || rules.iter().map(|rule| &rule.head).filter(|it| it.kind == Kind::Text);
        let mut long_heads = bare_heads().filter(|it| !is_capital(it.text));
        // `NP` may be a name, but `aB` and `BC` are heads of context-sensitive rules.
        let is_name = |head: &Piece| {
            head.start == rules[0].head.start
                || (words.contains(head.text)
                    && (has_spaces || head.text.len() > 2)
                    && !is_run_together(head.text, heads))
        };
        let has_names = long_heads.clone().any(is_name);
        let touches_angles = |[left, right]: &[Piece; 2]| match [left.kind, right.kind] {
            _ if left.end() < right.start => false,
            [Kind::Text, Kind::Angled] => left.text.ends_with(is_name_character),
            [Kind::Angled, Kind::Text] => right.text.starts_with(is_name_character),
            _ => false,
        };
        let run_together = letters().filter(|it| is_run_together(it, heads)).count()
            + usize::from(neighbours().any(touches_angles));
        let wordy = letters().filter(|it| is_wordy(it) && !is_run_together(it, heads)).count();
        let is_spaced = match has_spaces {
            _ if has_names && run_together == 0 => true,
            _ if has_names && !is_capital(rules[0].head.text) => true,
            true => run_together < wordy.max(1),
            // In `<bool> ::= true | false` nothing touches, and nothing is spaced.
            false => bare_heads().next().is_none() && run_together < wordy,
        };

        let is_several = |head: &&Piece| {
            let is_symbol = |it| words.contains(it) || heads.has(it);
            let has_operator =
                head.text.contains(|it| !is_name_character(it) && !"-.'$%@".contains(it));
            !is_spaced
                || has_operator
                || (!words.contains(head.text)
                    && head.start != rules[0].head.start
                    && head.text.contains(char::is_uppercase)
                    && head.text.split_inclusive(|_| true).all(is_symbol))
        };
        if let Some(head) = long_heads.find(is_several) {
            return Err(several_symbols(head.text, plain.span(&head.range())));
        }
        let has_postfix =
            || rules.iter().any(|it| (0..it.body.len()).any(|at| has_postfix(&it.body, at)));
        let is_ebnf = is_ebnf || quotes_punctuation(pieces()) || (is_spaced && has_postfix());
        Ok(Self { is_spaced, is_ebnf, has_spaces })
    }
}

/// Whether the piece `at` ends in a `*`, `+` or `?` that touches a symbol before it and none after it.
pub(super) fn has_postfix(body: &[Piece], at: usize) -> bool {
    let piece = &body[at];
    let Some(operand) =
        piece.text.strip_suffix(['*', '+', '?']).filter(|_| piece.kind == Kind::Text)
    else {
        return false;
    };
    let before = body[..at].last().filter(|it| it.end() == piece.start && operand.is_empty());
    let after = body.get(at + 1).filter(|it| it.start == piece.end());
    (operand.ends_with(|it| is_name_character(it) || it == '\'')
        || before
            .is_some_and(|it| it.is_mark(")]}") || matches!(it.kind, Kind::Quoted | Kind::Angled)))
        && after.is_none_or(|it| it.kind == Kind::Bar || it.is_mark(")]}"))
}
