//! Warnings for a typed grammar whose author may have meant something else. Each says which reading
//! was taken, and how to force the other.

mod atoms;
mod pieces;

use consfree_base::wording::quoted;
use rustc_hash::FxHashMap;

use super::Doubts;
use super::lexer::Kind;
use super::rules::Rule;
use super::symbols::{Atom, Meaning, Reader, Tokens};
use crate::regular::Token;

const AS_ONE: &str = "for one letter, put it in quotes; for several, put spaces between them";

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
}
