//! S-expressions as ARI writes them, in an arena.

use consfree_syntax::{Diagnostic, MAX_NESTING, Span};

#[derive(Clone, Copy)]
pub(crate) struct Sexp<'t> {
    pub kind: SexpKind<'t>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub(crate) enum SexpKind<'t> {
    /// Without its bars, if it was quoted.
    Atom { text: &'t str, is_quoted: bool },
    /// Its items are `start..end` of [`Sexps::items`].
    List { start: usize, end: usize },
}

impl<'t> Sexp<'t> {
    pub fn atom(self) -> Option<&'t str> {
        match self.kind {
            SexpKind::Atom { text, .. } => Some(text),
            SexpKind::List { .. } => None,
        }
    }

    pub fn error(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::syntax(self.span, message)
    }

    pub fn unsupported(self, what: &str) -> Diagnostic {
        Diagnostic::unsupported(self.span, what)
    }

    /// An atom like `:cost`.
    pub fn attribute(self) -> Option<&'t str> {
        self.atom().filter(|text| {
            text.starts_with(':') && matches!(self.kind, SexpKind::Atom { is_quoted: false, .. })
        })
    }
}

#[derive(Default)]
pub(crate) struct Sexps<'t> {
    items: Vec<Sexp<'t>>,
    pub top: Vec<Sexp<'t>>,
}

impl<'t> Sexps<'t> {
    /// The items of a list; an atom has none.
    pub fn items(&self, sexp: Sexp) -> &[Sexp<'t>] {
        match sexp.kind {
            SexpKind::List { start, end } => &self.items[start..end],
            SexpKind::Atom { .. } => &[],
        }
    }

    /// Every list that was closed, even in a document with faults.
    pub fn lists(&self) -> impl Iterator<Item = &[Sexp<'t>]> {
        self.items.iter().chain(&self.top).map(|&sexp| self.items(sexp))
    }
}

/// Reads as much as it can, and the fault that stopped it.
pub(crate) fn parse(text: &str) -> (Sexps<'_>, Option<Diagnostic>) {
    let mut document = Sexps::default();
    let fault = read_into(text, &mut document).err();
    (document, fault)
}

fn read_into<'t>(text: &'t str, document: &mut Sexps<'t>) -> Result<(), Diagnostic> {
    // The offset of each open bracket, and how many expressions came before it.
    let mut open: Vec<(usize, usize)> = Vec::new();
    let mut at = 0;
    while let Some(c) = text[at..].chars().next() {
        let (start, here) = (at, Span::new(at, at + c.len_utf8()));
        let after = &text[here.end as usize..];
        at += c.len_utf8();
        let (kind, start) = match c {
            _ if c.is_whitespace() => continue,
            ';' => {
                at += after.find('\n').unwrap_or(after.len());
                continue;
            }
            '(' if open.len() == MAX_NESTING => return Err(Diagnostic::too_deep(here)),
            '(' => {
                open.push((start, document.top.len()));
                continue;
            }
            ')' => {
                let (opened, before) = open
                    .pop()
                    .ok_or_else(|| Diagnostic::syntax(here, "this bracket closes nothing"))?;
                let start = document.items.len();
                document.items.extend(document.top.drain(before..));
                (SexpKind::List { start, end: document.items.len() }, opened)
            }
            '|' | '"' => {
                let length = after
                    .find([c, '\n'])
                    .filter(|&end| after[end..].starts_with(c) && (end > 0 || c == '"'));
                let Some(length) = length else {
                    let message = format!("expected a name and a closing `{c}` on this line");
                    return Err(Diagnostic::syntax(here, message));
                };
                at += length + 1;
                let text = if c == '|' { &after[..length] } else { &text[start..at] };
                (SexpKind::Atom { text, is_quoted: true }, start)
            }
            _ => {
                let ends_atom = |c: char| c.is_whitespace() || "();|".contains(c);
                at += after.find(ends_atom).unwrap_or(after.len());
                (SexpKind::Atom { text: &text[start..at], is_quoted: false }, start)
            }
        };
        document.top.push(Sexp { kind, span: Span::new(start, at) });
    }
    match open.first() {
        Some(&(start, _)) => {
            Err(Diagnostic::syntax(Span::new(start, start + 1), "this bracket is never closed"))
        }
        None => Ok(()),
    }
}
