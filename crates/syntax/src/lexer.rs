//! Text to tokens, grouped into declarations by indentation.

use crate::names::{continues_name, is_reserved, starts_name};
use crate::tree::{Name, Tree};
use crate::{Diagnostic, MAX_NESTING, Span, habits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Name(Name),
    TypeVariable(Name),
    Wildcard,
    Data,
    Type,
    If,
    Then,
    Else,
    /// A reserved word that the grammar has no use for.
    Reserved,
    Arrow,
    FatArrow,
    Star,
    Equals,
    Bar,
    Colon,
    Cons,
    Comma,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
}

/// Longer spellings come before their prefixes, and a token's usual spelling comes first.
const SPELLINGS: [(&str, Token); 21] = [
    (",", Token::Comma),
    ("(", Token::OpenParen),
    (")", Token::CloseParen),
    ("[", Token::OpenBracket),
    ("]", Token::CloseBracket),
    ("->", Token::Arrow),
    ("→", Token::Arrow),
    ("=>", Token::FatArrow),
    ("⇒", Token::FatArrow),
    ("*", Token::Star),
    ("×", Token::Star),
    ("::", Token::Cons),
    (":", Token::Colon),
    ("=", Token::Equals),
    ("|", Token::Bar),
    ("_", Token::Wildcard),
    ("data", Token::Data),
    ("type", Token::Type),
    ("if", Token::If),
    ("then", Token::Then),
    ("else", Token::Else),
];

impl Token {
    pub(crate) fn spelling(self) -> Option<&'static str> {
        SPELLINGS.iter().find(|(_, token)| *token == self).map(|(text, _)| *text)
    }
}

/// The tokens of one declaration.
#[derive(Default)]
pub(crate) struct Group {
    pub tokens: Vec<(Token, Span)>,
    /// Its first lexical fault. Parsing such a group would only add noise.
    pub fault: Option<Diagnostic>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    /// A line at the margin starts a new group.
    Declarations,
    /// All the text is one group.
    Free,
}

/// Splits `text` into groups. Comments in a foreign style are reported to `errors` and skipped.
pub(crate) fn lex(
    text: &str,
    layout: Layout,
    tree: &mut Tree,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Group> {
    let mut lexer = Lexer { text, at: 0, tree };
    let mut groups: Vec<Group> = Vec::new();
    let mut margin = None;
    let mut indentation = Some(0);
    while let Some(c) = lexer.rest().chars().next() {
        let start = lexer.at;
        if c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}') {
            lexer.at += c.len_utf8();
            indentation = match c {
                '\n' => Some(0),
                '\t' => indentation.map(|width| width / 8 * 8 + 8),
                '\u{feff}' | '\u{200b}' | '\u{c}' => indentation,
                _ => indentation.map(|width| width + 1),
            };
        } else if lexer.rest().starts_with("--") {
            lexer.skip_while(|c| c != '\n');
        } else if let Some((length, error)) = habits::foreign_comment(lexer.rest(), start) {
            lexer.at += length;
            errors.push(error);
        } else {
            let at_margin =
                indentation.take().is_some_and(|width| width <= *margin.get_or_insert(width));
            if groups.is_empty() || (at_margin && layout == Layout::Declarations) {
                groups.push(Group::default());
            }
            let group = groups.last_mut().expect("a group was just opened");
            match lexer.token(c) {
                Ok(token) => group.tokens.push((token, Span::new(start, lexer.at))),
                Err(fault) => {
                    group.fault.get_or_insert(fault);
                    lexer.skip_while(|c| c != '\n');
                }
            }
        }
    }
    for group in &mut groups {
        group.fault = group.fault.take().or_else(|| too_deep(&group.tokens));
    }
    groups
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    tree: &'a mut Tree,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn skip_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn token(&mut self, first: char) -> Result<Token, Diagnostic> {
        if starts_name(first) {
            let word = self.skip_while(continues_name);
            if word != "_" && !is_reserved(word) {
                return Ok(Token::Name(self.tree.intern(word)));
            }
            let keyword = SPELLINGS.iter().find(|(text, _)| *text == word);
            return Ok(keyword.map_or(Token::Reserved, |(_, token)| *token));
        }
        if first == '`' {
            return self.quoted_name();
        }
        if first == '\'' && self.rest()[1..].starts_with(starts_name) {
            self.at += 1;
            let word = self.skip_while(continues_name);
            return Ok(Token::TypeVariable(self.tree.intern(word)));
        }
        match SPELLINGS.iter().find(|(text, _)| self.rest().starts_with(text)) {
            Some((text, token)) => {
                self.at += text.len();
                Ok(*token)
            }
            None => Err(habits::stray_character(self.rest(), self.at)),
        }
    }

    fn quoted_name(&mut self) -> Result<Token, Diagnostic> {
        let start = self.at;
        let mut name = String::new();
        loop {
            self.at += 1;
            name += self.skip_while(|c| c != '`' && c != '\n');
            if !self.rest().starts_with('`') {
                let span = Span::new(start, self.at);
                return Err(Diagnostic::syntax(span, "this backtick is never closed")
                    .hint("a quoted name ends on its line; double a backtick inside it"));
            }
            self.at += 1;
            if !self.rest().starts_with('`') {
                break;
            }
            name.push('`');
        }
        if name.is_empty() {
            let span = Span::new(start, self.at);
            return Err(Diagnostic::syntax(span, "a name cannot be empty"));
        }
        Ok(Token::Name(self.tree.intern(&name)))
    }
}

/// An `if` stays open until the next comma or closing bracket of its own level.
fn too_deep(tokens: &[(Token, Span)]) -> Option<Diagnostic> {
    let mut open = Vec::new();
    for &(token, span) in tokens {
        match token {
            Token::OpenParen | Token::OpenBracket | Token::If => open.push(token),
            Token::Comma | Token::CloseParen | Token::CloseBracket => {
                while open.pop_if(|opener| *opener == Token::If).is_some() {}
                open.pop_if(|_| token != Token::Comma);
            }
            _ => {}
        }
        if open.len() > MAX_NESTING {
            return Some(Diagnostic::too_deep(span));
        }
    }
    None
}
