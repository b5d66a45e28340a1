//! The WST format (`.trs`): first-order and unsorted.

use consfree_syntax::tree::{Name, TermId};
use consfree_syntax::{Diagnostic, MAX_NESTING, Span, deep};
use rustc_hash::FxHashSet;

use crate::system::System;

pub(crate) fn read(text: &str) -> Result<System, Diagnostic> {
    let sections = sections(text)?;
    for section in &sections {
        refuse_unsupported(section)?;
    }
    let named = |wanted: &'static str| {
        sections.iter().filter(move |it| it.name == wanted).map(|it| it.body)
    };
    if named("RULES").next().is_none() {
        return Err(Diagnostic::syntax(
            Span::default(),
            "a `.trs` file needs a `(RULES ...)` section",
        ));
    }
    let mut reader = Reader { system: System::default(), variables: FxHashSet::default() };
    named("VAR").try_for_each(|body| reader.variables(body))?;
    named("SIG").try_for_each(|body| reader.signature(body))?;
    named("RULES").try_for_each(|body| reader.rules(body))?;
    Ok(reader.system)
}

/// A cursor over `text[at..]`. The text starts where the file does, so offsets are spans.
#[derive(Clone, Copy)]
struct Scanner<'t> {
    text: &'t str,
    at: usize,
}

impl<'t> Scanner<'t> {
    /// What is left, after white space.
    fn rest(&mut self) -> &'t str {
        let rest = self.text[self.at..].trim_start();
        self.at = self.text.len() - rest.len();
        rest
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.rest().starts_with(token);
        self.at += if found { token.len() } else { 0 };
        found
    }

    /// The next name, which may be empty.
    fn peek_word(&mut self) -> &'t str {
        let rest = self.rest();
        &rest[..rest.find(|c: char| c.is_whitespace() || "(),".contains(c)).unwrap_or(rest.len())]
    }

    fn take(&mut self, word: &'t str, what: &str) -> Result<(&'t str, Span), Diagnostic> {
        if word.is_empty() {
            return Err(self.expected(what));
        }
        self.at += word.len();
        Ok((word, Span::new(self.at - word.len(), self.at)))
    }

    fn word(&mut self, what: &str) -> Result<(&'t str, Span), Diagnostic> {
        let word = self.peek_word();
        self.take(word, what)
    }

    /// The span of the next token; at the end, of the section's last character.
    fn here(&mut self) -> Span {
        let length = self.peek_word().len().max(usize::from(!self.rest().is_empty()));
        let end = if length == 0 { self.text.trim_end().len() } else { self.at + length };
        Span::new(self.text.floor_char_boundary(end.saturating_sub(length.max(1))), end)
    }

    fn expected(&mut self, what: &str) -> Diagnostic {
        let span = self.here();
        match self.rest() {
            "" => Diagnostic::syntax(span, format!("this section ends too soon: expected {what}")),
            _ => Diagnostic::syntax(
                span,
                format!("expected {what}, found `{}`", &self.text[span.range()]),
            ),
        }
    }
}

struct Section<'t> {
    name: &'t str,
    span: Span,
    body: Scanner<'t>,
}

fn sections(text: &str) -> Result<Vec<Section<'_>>, Diagnostic> {
    let mut scanner = Scanner { text, at: 0 };
    let mut sections = Vec::new();
    while !scanner.rest().is_empty() {
        let opening = scanner.here();
        if !scanner.eat("(") {
            return Err(scanner.expected("a section such as `(RULES ...)`"));
        }
        let (name, span) = scanner.word("the name of a section")?;
        let mut depth = 1;
        let mut brackets = text[scanner.at..].match_indices(['(', ')']);
        let end = loop {
            let (offset, bracket) = brackets
                .next()
                .ok_or_else(|| Diagnostic::syntax(opening, "this section is never closed"))?;
            let at = scanner.at + offset;
            depth = if bracket == "(" { depth + 1 } else { depth - 1 };
            if depth == 0 {
                break at;
            } else if depth > MAX_NESTING {
                return Err(Diagnostic::too_deep(Span::new(at, at + 1)));
            }
        };
        sections.push(Section { name, span, body: Scanner { text: &text[..end], at: scanner.at } });
        scanner.at = end + 1;
    }
    Ok(sections)
}

fn refuse_unsupported(section: &Section) -> Result<(), Diagnostic> {
    let mut body = section.body;
    let what = match (section.name, body.peek_word()) {
        ("VAR", _) if body.rest().contains(" : ") && body.rest().contains("->") => {
            "higher-order COPS files"
        }
        ("VAR" | "RULES" | "SIG" | "STARTTERM" | "COMMENT", _)
        | ("STRATEGY", "INNERMOST" | "FULL") => return Ok(()),
        ("STRATEGY", "OUTERMOST") => "outermost strategies",
        ("STRATEGY", "CONTEXTSENSITIVE") | ("REPLACEMENT-MAP", _) => "context-sensitive strategies",
        ("STRATEGY", other) => &format!("strategies such as `{other}`"),
        ("THEORY" | "EQUATIONS", _) => "equational theories",
        ("CONDITIONTYPE", _) => "conditions",
        ("FUN", _) => "higher-order COPS files, with `(FUN ...)`,",
        (other, _) => {
            let error = Diagnostic::unsupported(section.span, &format!("`{other}` sections"));
            return Err(
                error.hint("the sections are VAR, RULES, SIG, STRATEGY, STARTTERM and COMMENT")
            );
        }
    };
    Err(Diagnostic::unsupported(section.span, what))
}

struct Reader {
    system: System,
    variables: FxHashSet<Name>,
}

impl Reader {
    fn variables(&mut self, mut body: Scanner) -> Result<(), Diagnostic> {
        while !body.rest().is_empty() {
            self.variables.insert(self.system.tree.intern(body.word("a variable")?.0));
            body.eat(",");
        }
        Ok(())
    }

    fn signature(&mut self, mut body: Scanner) -> Result<(), Diagnostic> {
        while !body.rest().is_empty() {
            if !body.eat("(") {
                return Err(body.expected("a symbol and its arity, as in `(f 2)`"));
            }
            let ((text, span), (arity, arity_span)) =
                (body.word("a symbol")?, body.word("an arity")?);
            let (Ok(arity), true) = (arity.parse(), body.eat(")")) else {
                return Err(Diagnostic::unsupported(arity_span, "sorts and theories in `SIG`")
                    .hint("give an arity, as in `(f 2)`"));
            };
            let name = self.system.ident(text, span);
            if self.variables.contains(&name.name) {
                return Err(Diagnostic::syntax(
                    span,
                    format!("`{text}` is declared twice: as a variable and as a symbol"),
                ));
            }
            self.system.declare_unsorted(name, arity)?;
        }
        Ok(())
    }

    fn rules(&mut self, mut body: Scanner) -> Result<(), Diagnostic> {
        while !body.rest().is_empty() {
            let start = body.here();
            if body.peek_word() == "|" && !body.rest()[1..].trim_start().starts_with('(') {
                return Err(Diagnostic::unsupported(start, "conditions"));
            }
            let left = self.term(&mut body, true)?;
            // In `->=(x, y)`, the `=` is the right-hand side's symbol.
            let has_arrow = (!body.rest().starts_with("->=(") && body.eat("->=")) || body.eat("->");
            if !has_arrow {
                let is_equation = body.peek_word() == "==";
                return Err(if is_equation {
                    Diagnostic::unsupported(body.here(), "equational theories")
                } else {
                    body.expected("`->`")
                });
            }
            let right = self.term(&mut body, false)?;
            self.system.rules.push((left, right, start.to(self.system.tree[right].span)));
        }
        Ok(())
    }

    fn term(&mut self, body: &mut Scanner, is_left_side: bool) -> Result<TermId, Diagnostic> {
        let mut word = body.peek_word();
        // A name may hold almost anything, but `a->b` is a rule. `<->(x, y)` is not one.
        let is_applied = body.rest()[word.len()..].starts_with('(');
        if let Some(arrow) =
            word.find("->").filter(|&at| is_left_side && !(is_applied && at + 2 == word.len()))
        {
            word = &word[..arrow];
        }
        let (text, span) =
            body.take(if word == "->" && !is_applied { "" } else { word }, "a term")?;
        let head = self.system.ident(text, span);
        let (mut arguments, mut whole) = (Vec::new(), span);
        if body.eat("(") {
            while !body.eat(")") {
                if !arguments.is_empty() && !body.eat(",") {
                    return Err(body.expected("`,` or `)`"));
                }
                arguments.push(deep(|| self.term(body, false))?);
            }
            whole.end = body.at as u32;
        }
        if !self.variables.contains(&head.name) && !self.system.is_symbol(head.name) {
            self.system.declare_unsorted(head, arguments.len())?;
        }
        self.system.first_order_term(head, arguments, whole)
    }
}
