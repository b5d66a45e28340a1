//! JFLAP's regular expressions, which have `+` for union, `*`, brackets, and `!` or `λ` for the empty word.

use consfree_syntax::{Diagnostic, Span};

use super::File;
use super::labels::Role;
use crate::expression::automaton;
use crate::model::{Automaton, Label};
use crate::regular::{Bracket, Count, Token, Tree};
use crate::xml::children;

impl File<'_> {
    pub fn expression(&mut self) -> Result<Automaton, Diagnostic> {
        let node = self.part("exp").next().or_else(|| children(self.node, "expression").next());
        let holder = node.and_then(|it| it.parent()).unwrap_or(self.node);
        let field = self.field(holder, if self.is_version_8 { "exp" } else { "expression" })?;
        let names = self.split(field.text, &self.symbols("input_alph"));
        if names.is_empty() {
            return Err(Diagnostic::syntax(field.span, "the expression is empty"));
        }
        self.labels.check(field, &names, Role::Expression);
        // Where the file has entities such as `&lt;`, only the element as a whole can be pointed at.
        let written = node.and_then(|it| self.xml.text_as_written(it));
        let (mut tokens, mut atoms, mut at) = (Vec::new(), Vec::new(), 0);
        for name in names {
            at += field.text[at..].find(name).unwrap_or(0) + name.len();
            let span =
                written.map_or(field.span, |start| Span::new(start + at - name.len(), start + at));
            let mut atom = |label| {
                atoms.push(label);
                Token::Atom(atoms.len() - 1)
            };
            let token = match name {
                "+" => Token::Bar,
                "*" => Token::Repeat(Count::STAR),
                "(" => Token::Open(Bracket::Round),
                ")" => Token::Close(Bracket::Round),
                // JFLAP writes these itself, when it converts an automaton.
                "!" | "λ" | "ε" => atom(Label::EMPTY),
                "ø" | "∅" => atom(Label::OneOf(Vec::new())),
                _ => atom(Label::Word(vec![self.letters.mention(name)])),
            };
            tokens.push((token, span));
        }
        if let Some(span) = lone_plus(&tokens) {
            let error = Diagnostic::syntax(span, "this `+` lacks a side; in JFLAP it is union");
            return Err(error.hint("write `aa*` for one or more, and `!` for the empty word"));
        }
        let hint = "in JFLAP, `(`, `)`, `*` and `+` are always operators";
        let (tree, root) = Tree::parse(&tokens, field.span, hint)?;
        automaton(&tree, root, &atoms)
    }
}

fn lone_plus(tokens: &[(Token, Span)]) -> Option<Span> {
    let token = |at: usize| tokens.get(at).map(|it| it.0);
    let is_lone = |&at: &usize| {
        token(at) == Some(Token::Bar)
            && (matches!(token(at.wrapping_sub(1)), None | Some(Token::Open(_)))
                || matches!(token(at + 1), None | Some(Token::Bar | Token::Close(_))))
    };
    (0..tokens.len()).find(is_lone).map(|at| tokens[at].1)
}
