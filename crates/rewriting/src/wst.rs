//! The WST format (`.trs`): first-order and unsorted.
//!
//! ```text
//! (VAR x)
//! (RULES pred(s(x)) -> x)
//! (COMMENT free text)
//! ```
//!
//! A name that `VAR` does not declare is a symbol, with the arity that `SIG` or its first use gives it.
//! A name may hold almost any character, even `|` and `->`, and no sign ends a rule. So much of the
//! code here tells such names from the features that must be refused, such as `l -> r | condition`.

use consfree_base::deep;
use consfree_syntax::tree::{Name, TermId};
use consfree_syntax::{Diagnostic, MAX_NESTING, Span};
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
        let message = "a `.trs` file needs a `(RULES ...)` section";
        return Err(Diagnostic::syntax(Span::default(), message));
    }
    if named("VAR").next().is_none() {
        refuse_misspelt_variables(&sections)?;
        if let Some(mut body) = named("RULES").find(|body| is_string_rewriting(*body)) {
            return Err(refuse_string_rewriting(body.here()));
        }
    }
    let mut reader = WstReader { system: System::default(), variables: FxHashSet::default() };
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
        let message = match self.rest() {
            "" => format!("this section ends too soon: expected {what}"),
            _ => format!("expected {what}, found `{}`", &self.text[span.range()]),
        };
        Diagnostic::syntax(span, message)
    }
}

struct Section<'t> {
    name: &'t str,
    span: Span,
    body: Scanner<'t>,
}

/// Which double quotes open a string, in a section of free text.
#[derive(Clone, Copy)]
enum Quotes {
    /// Those that stand around words, unlike the one in `a 5" disk`.
    AroundWords,
    None,
    All,
}

impl Quotes {
    /// The offset of the closing quote, if the one at `at` opens a string.
    fn closing(self, text: &str, at: usize) -> Option<usize> {
        let end = at + 1 + text[at + 1..].find('"')?;
        let touches_word = text[..at].ends_with(char::is_alphanumeric)
            || text[end + 1..].starts_with(char::is_alphanumeric);
        match self {
            Self::AroundWords if touches_word => None,
            Self::AroundWords | Self::All => Some(end),
            Self::None => None,
        }
    }
}

/// A bracket inside a string closes no section, but the comments of real files have stray quotes.
/// So this tries each way to read quotes, and takes the first that finds a `RULES` section.
fn sections(text: &str) -> Result<Vec<Section<'_>>, Diagnostic> {
    let mut readings = [Quotes::AroundWords, Quotes::None, Quotes::All].into_iter();
    let has_rules = |sections: &Vec<Section>| sections.iter().any(|it| it.name == "RULES");
    readings
        .find_map(|quotes| split(text, quotes).ok().filter(has_rules))
        .map_or_else(|| split(text, Quotes::AroundWords), Ok)
}

fn split(text: &str, quotes: Quotes) -> Result<Vec<Section<'_>>, Diagnostic> {
    let mut scanner = Scanner { text, at: 0 };
    let mut sections = Vec::new();
    while !scanner.rest().is_empty() {
        let opening = scanner.here();
        if !scanner.eat("(") {
            return Err(scanner.expected("a section such as `(RULES ...)`"));
        }
        let word = scanner.peek_word();
        let name = word.split_once('"').map_or(word, |(name, _)| name);
        let (name, span) = scanner.take(name, "the name of a section")?;
        // Among symbols, a quote is part of a name.
        let quotes = if matches!(name, "VAR" | "SIG" | "RULES") { Quotes::None } else { quotes };
        let end = closing_bracket(text, scanner.at, quotes)?
            .ok_or_else(|| Diagnostic::syntax(opening, "this section is never closed"))?;
        sections.push(Section { name, span, body: Scanner { text: &text[..end], at: scanner.at } });
        scanner.at = end + 1;
    }
    Ok(sections)
}

fn closing_bracket(text: &str, mut at: usize, quotes: Quotes) -> Result<Option<usize>, Diagnostic> {
    let mut depth = 1;
    while let Some(offset) = text[at..].find(['(', ')', '"']) {
        at += offset;
        match text.as_bytes()[at] {
            b'"' => at = quotes.closing(text, at).unwrap_or(at),
            b'(' if depth == MAX_NESTING => {
                return Err(Diagnostic::too_deep(Span::new(at, at + 1)));
            }
            b'(' => depth += 1,
            _ if depth == 1 => return Ok(Some(at)),
            _ => depth -= 1,
        }
        at += 1;
    }
    Ok(None)
}

/// Skipping `(var x)` like any other section would silently turn `x` into a constant.
fn refuse_misspelt_variables(sections: &[Section]) -> Result<(), Diagnostic> {
    let is_misspelt = |section: &&Section| {
        matches!(section.name.to_uppercase().as_str(), "VAR" | "VARS" | "VARIABLES")
    };
    sections.iter().find(is_misspelt).map_or(Ok(()), |Section { name, span, .. }| {
        Err(Diagnostic::syntax(*span, format!("a `{name}` section declares no variables"))
            .hint("write `(VAR ...)`"))
    })
}

/// Whether the rules are like `a b -> b a, c -> a`.
fn is_string_rewriting(mut body: Scanner) -> bool {
    let rules = body.rest();
    let has_long_side = rules
        .split("->=")
        .flat_map(|part| part.split("->"))
        .any(|side| side.split_whitespace().nth(1).is_some());
    !rules.contains(['(', '|'])
        && !rules.contains("==")
        && rules.split(',').all(|rule| rule.matches("->").count() == 1)
        && (has_long_side || rules.contains(','))
}

/// The refusal of a string rewriting system.
pub fn refuse_string_rewriting(span: Span) -> Diagnostic {
    Diagnostic::unsupported(span, "string rewriting systems (SRS)")
        .hint("in a `.trs` file with `(VAR x)`, write `a b -> c` as `a(b(x)) -> c(x)`")
}

fn refuse_unsupported(section: &Section) -> Result<(), Diagnostic> {
    let mut body = section.body;
    let what = match (section.name, body.peek_word()) {
        ("VAR", _) if body.rest().contains(" : ") && body.rest().contains("->") => {
            "higher-order COPS files"
        }
        ("STRATEGY", "INNERMOST" | "FULL") => return Ok(()),
        ("THEORY" | "EQUATIONS", _) if body.rest().is_empty() => return Ok(()),
        ("STRATEGY", "OUTERMOST") => "outermost strategies",
        ("STRATEGY", "CONTEXTSENSITIVE") | ("REPLACEMENT-MAP", _) => "context-sensitive strategies",
        ("STRATEGY", other) => &format!("strategies such as `{other}`"),
        ("THEORY" | "EQUATIONS", _) => "equational theories",
        ("CONDITIONTYPE", _) => "conditions",
        ("FUN", _) => "higher-order COPS files, with `(FUN ...)`,",
        _ => return Ok(()),
    };
    Err(Diagnostic::unsupported(section.span, what))
}

fn refuse_condition(span: Span) -> Diagnostic {
    Diagnostic::unsupported(span, "conditions")
        .hint("in place of a conditional rule, pass the test to a symbol that matches its result")
}

struct WstReader {
    system: System,
    variables: FxHashSet<Name>,
}

impl WstReader {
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
            let (text, span) = body.word("a symbol")?;
            let (arity, arity_span) = body.word("an arity")?;
            let (Ok(arity), true) = (arity.parse(), body.eat(")")) else {
                return Err(Diagnostic::unsupported(arity_span, "sorts and theories in `SIG`")
                    .hint("give an arity, as in `(f 2)`"));
            };
            let name = self.system.ident(text, span);
            if self.variables.contains(&name.name) {
                let message = format!("`{text}` is declared twice: as a variable and as a symbol");
                return Err(Diagnostic::syntax(span, message));
            }
            self.system.declare_unsorted(name, arity)?;
        }
        Ok(())
    }

    fn rules(&mut self, mut body: Scanner) -> Result<(), Diagnostic> {
        while !body.rest().is_empty() {
            let start = body.here();
            if self.opens_condition(body) {
                return Err(refuse_condition(start));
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
            if let Some(bar) = self.bar_in_right_side(body) {
                return Err(refuse_condition(bar));
            }
            let right = self.term(&mut body, false)?;
            self.system.rules.push((left, right, start.to(self.system.tree[right].span)));
        }
        Ok(())
    }

    fn is_known(&mut self, word: &str) -> bool {
        let name = self.system.tree.intern(word);
        self.system.is_symbol(name) || self.variables.contains(&name)
    }

    /// Whether a condition comes next, and not a rule for a symbol such as `||` or `|f|`.
    fn opens_condition(&mut self, mut body: Scanner) -> bool {
        let word = body.peek_word();
        body.at += word.len();
        match word {
            "|" | ":|:" => !body.rest().starts_with('('),
            _ if self.system.rules.is_empty() => false,
            _ => word.starts_with('|') && !word.ends_with('|') && !self.is_known(word),
        }
    }

    /// The bar of a condition, if it is written without spaces and so looks like part of the right-hand
    /// side's first name, as in `f(x) -> x|g(x) -> a`.
    fn bar_in_right_side(&mut self, mut body: Scanner) -> Option<Span> {
        let word = body.peek_word();
        let (before, after) = word.split_once('|').filter(|_| !self.is_known(word))?;
        let bar = Span::new(body.at + before.len(), body.at + before.len() + 1);
        body.at += word.len();
        let is_applied = body.eat("(");
        if is_applied {
            body.at = closing_bracket(body.text, body.at, Quotes::None).ok()?? + 1;
        }
        let next = body.peek_word();
        let heads_a_rule =
            body.rest()[next.len()..].starts_with('(') && matches!(next, "->" | "==");
        let is_related = ["->", "=="].iter().any(|relation| {
            after.contains(relation) || (next.starts_with(relation) && !heads_a_rule)
        });
        let ends_in_bar = after.is_empty() && !is_applied && !body.rest().is_empty();
        (!before.is_empty() && (is_related || ends_in_bar)).then_some(bar)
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
