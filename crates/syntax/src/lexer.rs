//! Text to tokens, in one group for each declaration.
//!
//! ```text
//! f x -> a      at the margin: begins a group
//!   && b        indented: continues it
//! g y -> c      begins the next
//! ```
//!
//! The margin is the column of the first token. Each group is parsed alone, so one error hides no other.

use crate::layout::lay_out;
use crate::names::{continues_name, keyword, starts_name};
use crate::token::{Placed, SPELLINGS, TAB_WIDTH, Token, column_after};
use crate::tree::Tree;
use crate::{Code, Diagnostic, FileId, Span, habits, looks};

/// The tokens of one declaration.
#[derive(Default)]
pub(crate) struct Group {
    /// Where it begins in the text.
    pub start: usize,
    pub tokens: Vec<(Token, Span)>,
    /// The tokens as they are written, until the group is laid out.
    placed: Vec<Placed>,
    /// Its first lexical fault. Parsing such a group would only add noise.
    pub fault: Option<Diagnostic>,
    /// The warnings that comments above or within it silence.
    pub allowed: Vec<Code>,
    /// Set if its layout depends on the width of a tab.
    pub mixed_tabs: Option<Diagnostic>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Grouping {
    /// A line at the margin starts a new group.
    Declarations,
    /// All the text is one group.
    Free,
}

/// Splits `text` into groups. `faults` gets an error for each comment in another language's style,
/// which is skipped, and a warning for each comment that may hide code.
pub(crate) fn lex(
    text: &str,
    file: FileId,
    grouping: Grouping,
    tree: &mut Tree,
    faults: &mut Vec<Diagnostic>,
) -> Vec<Group> {
    let mut lexer = Lexer { text, at: 0, tree };
    let mut groups: Vec<Group> = Vec::new();
    let mut margin = None;
    let (mut column, mut begins_line) = (0, true);
    let mut allowed = Vec::new();
    while let Some(c) = lexer.rest().chars().next() {
        let start = lexer.at;
        if c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}') {
            lexer.at += c.len_utf8();
            begins_line |= c == '\n';
        } else if lexer.rest().starts_with("--") {
            let comment = lexer.skip_while(|c| c != '\n');
            faults.extend(looks::false_line_end(comment, Span::new(start, lexer.at).in_file(file)));
            let codes = allowed_by(comment);
            match groups.last_mut().filter(|_| !begins_line) {
                Some(on_this_line) => on_this_line.allowed.extend(codes),
                None => allowed.extend(codes),
            }
        } else if let Some((length, error)) = habits::foreign_comment(lexer.rest(), start) {
            lexer.at += length;
            faults.push(error.in_file(file));
            continue;
        } else {
            let begins_line = std::mem::take(&mut begins_line);
            let at_margin = begins_line && column <= *margin.get_or_insert(column);
            if groups.is_empty() || (at_margin && grouping == Grouping::Declarations) {
                groups.last_mut().into_iter().for_each(|group| group.finish(text));
                groups.push(Group { start, ..Group::default() });
            }
            let group = groups.last_mut().expect("a group was just opened");
            group.allowed.append(&mut allowed);
            match lexer.token(c) {
                Ok(token) => {
                    let span = Span::new(start, lexer.at).in_file(file);
                    group.placed.push(Placed { token, span, column, begins_line });
                }
                Err(fault) => {
                    group.fault.get_or_insert(fault.in_file(file));
                    lexer.skip_while(|c| c != '\n');
                }
            }
        }
        column = text[start..lexer.at].chars().fold(column, |it, c| column_after(it, c, TAB_WIDTH));
    }
    groups.last_mut().into_iter().for_each(|group| group.finish(text));
    groups
}

impl Group {
    fn finish(&mut self, text: &str) {
        let is_wanted = !self.allowed.contains(&Code::MixedTabs);
        self.mixed_tabs = looks::mixed_tabs(text, &self.placed).filter(|_| is_wanted);
        match lay_out(&std::mem::take(&mut self.placed)) {
            Ok(tokens) => self.tokens = tokens,
            Err(fault) => drop(self.fault.get_or_insert(fault)),
        }
    }
}

/// The codes that a comment such as `-- consfree: allow catch-all, no-rules` names.
fn allowed_by(comment: &str) -> impl Iterator<Item = Code> {
    let directive = comment[2..].trim_start().strip_prefix("consfree:").unwrap_or_default();
    let names = directive.trim_start().strip_prefix("allow").unwrap_or_default();
    names.split(|c: char| !c.is_alphabetic() && c != '-').filter_map(Code::named)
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
            return Ok(keyword(word).unwrap_or_else(|| Token::Name(self.tree.intern(word))));
        }
        if first == '"' {
            return self.string();
        }
        if first == '`' {
            return self.quoted_name();
        }
        if first == '\'' && self.rest()[1..].starts_with(starts_name) {
            self.at += 1;
            let word = self.skip_while(continues_name);
            return Ok(Token::TypeVariable(self.tree.intern(word)));
        }
        let sign = SPELLINGS.iter().find(|(text, _)| self.rest().starts_with(text));
        match sign.filter(|_| !habits::is_latex(self.rest())) {
            Some((text, token)) => {
                self.at += text.len();
                Ok(*token)
            }
            None => Err(habits::stray_character(self.rest(), self.at)),
        }
    }

    fn string(&mut self) -> Result<Token, Diagnostic> {
        let start = self.at;
        let mut text = String::new();
        self.at += 1;
        loop {
            text += self.skip_while(|c| !matches!(c, '"' | '\\' | '\n'));
            match *self.rest().as_bytes() {
                [b'"', ..] => break,
                [b'\\', escaped @ (b'"' | b'\\'), ..] => text.push(escaped.into()),
                [b'\\', ..] => {
                    let span = Span::new(self.at, self.at + 1);
                    return Err(Diagnostic::syntax(span, "this backslash escapes nothing").hint(
                        "a string has only the escapes `\\\"` and `\\\\`; write a path with `/`",
                    ));
                }
                _ => {
                    let span = Span::new(start, self.at);
                    return Err(Diagnostic::syntax(span, "this string is never closed")
                        .hint("a string ends with `\"` on its line"));
                }
            }
            self.at += 2;
        }
        self.at += 1;
        Ok(Token::String(self.tree.intern(&text)))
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
