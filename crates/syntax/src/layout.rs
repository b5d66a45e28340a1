//! Turns indentation into tokens, so that the grammar need not know about columns.
//!
//! Alternatives and bindings that stand on lines of their own may leave out the bars and semicolons
//! between them. This puts those back:
//!
//! ```text
//! case xs of              case xs of
//!   [] -> a        is       [] -> a
//!   y :: ys -> b            | y :: ys -> b
//! ```
//!
//! It keeps a stack of what is still open. A line that begins in the column of an open block's first
//! item starts that block's next item, and ends each `case` inside it with a [`Token::EndCase`].
//! The tokens that are added have empty spans.

use crate::token::{Placed, Token};
use crate::{Diagnostic, MAX_NESTING, Span};

/// Something that has begun, and not yet ended.
#[derive(Clone, Copy, PartialEq)]
enum Open {
    Bracket,
    /// An `if` before its `else`, or a `case` before its `of`.
    Head,
    /// The last part of an `if`, a `let` or a lambda, which reaches as far as it can.
    Tail,
    Bindings {
        column: u32,
    },
    Case(Alternatives),
}

#[derive(Clone, Copy, PartialEq)]
struct Alternatives {
    /// Where the first one begins, with its bar if it has one.
    column: u32,
    has_first_bar: bool,
    /// Whether a later one has done without a bar.
    is_laid_out: bool,
}

/// Fails only if the tokens nest too deeply.
pub(crate) fn lay_out(placed: &[Placed]) -> Result<Vec<(Token, Span)>, Diagnostic> {
    let mut layout = Layout { open: Vec::new(), blocks: Vec::new(), tokens: Vec::new() };
    for (at, &this) in placed.iter().enumerate() {
        let next = placed.get(at + 1);
        if this.begins_line && at > 0 && placed[at - 1].token.ends_atom() {
            layout.begin_line(this, next);
        }
        // At the margin, `let` names a constant.
        if at > 0 || this.token != Token::Let || placed.iter().any(|it| it.token == Token::In) {
            layout.track(this.token, next);
        }
        if layout.open.len() > MAX_NESTING {
            return Err(Diagnostic::too_deep(this.span));
        }
        layout.tokens.push((this.token, this.span));
    }
    Ok(layout.tokens)
}

struct Layout {
    open: Vec<Open>,
    /// The indices in `open` of all that is not a tail. A long chain of `else if` has many tails, and
    /// searching past them each time would be quadratic.
    blocks: Vec<usize>,
    tokens: Vec<(Token, Span)>,
}

impl Layout {
    fn push(&mut self, open: Open) {
        self.blocks.extend((open != Open::Tail).then_some(self.open.len()));
        self.open.push(open);
    }

    fn truncate(&mut self, count: usize) {
        self.open.truncate(count);
        while self.blocks.pop_if(|at| *at >= count).is_some() {}
    }

    /// Closes everything inside the innermost block that is `wanted`, and returns that block's index
    /// in `open`. If there is none, it closes everything.
    fn end_within(&mut self, wanted: impl Fn(Open) -> bool) -> usize {
        let at = self.blocks.iter().copied().rfind(|&at| wanted(self.open[at]));
        self.truncate(at.map_or(0, |at| at + 1));
        at.unwrap_or(0)
    }

    /// Closes that block too, and opens `with` in its place.
    fn replace(&mut self, wanted: impl Fn(Open) -> bool, with: Option<Open>) {
        let at = self.end_within(wanted);
        self.truncate(at);
        with.into_iter().for_each(|open| self.push(open));
    }

    /// Opens or closes what `token` does.
    fn track(&mut self, token: Token, next: Option<&Placed>) {
        let column = next.map_or(0, |next| next.column);
        let is_bindings = |open| matches!(open, Open::Bindings { .. });
        match token {
            Token::OpenParen | Token::OpenBracket => self.push(Open::Bracket),
            Token::CloseParen | Token::CloseBracket => self.replace(|it| it == Open::Bracket, None),
            Token::Comma => drop(self.end_within(|it| it == Open::Bracket)),
            Token::If | Token::Case => self.push(Open::Head),
            Token::Then => drop(self.end_within(|it| it == Open::Head)),
            Token::Else => self.replace(|it| it == Open::Head, Some(Open::Tail)),
            Token::Of => {
                let has_first_bar = next.is_some_and(|next| next.token == Token::Bar);
                let case = Alternatives { column, has_first_bar, is_laid_out: false };
                self.replace(|it| it == Open::Head, Some(Open::Case(case)));
            }
            Token::Bar => drop(self.end_within(|_| true)),
            Token::Lambda => self.push(Open::Tail),
            Token::Let => self.push(Open::Bindings { column }),
            Token::Where => self.replace(|_| false, Some(Open::Bindings { column })),
            Token::Semicolon => drop(self.end_within(is_bindings)),
            Token::In => self.replace(is_bindings, Some(Open::Tail)),
            _ => {}
        }
    }

    /// Adds the tokens that are implied before `first`, which begins a line below one that could end
    /// a term.
    fn begin_line(&mut self, first: Placed, next: Option<&Placed>) {
        let here = Span { end: first.span.start, ..first.span };
        if first.token == Token::Bar {
            while let Some(&at) = self.blocks.last()
                && matches!(self.open[at], Open::Case(case) if case.ends_at_bar(first, next))
            {
                self.truncate(at);
                self.tokens.push((Token::EndCase, here));
            }
        } else if let Some(depth) =
            self.block_at(first.column).filter(|_| first.token.starts_atom())
        {
            let at = self.blocks[depth];
            self.tokens.extend(self.blocks[depth + 1..].iter().map(|_| (Token::EndCase, here)));
            self.truncate(at + 1);
            if let Open::Case(case) = &mut self.open[at] {
                case.is_laid_out = true;
                self.tokens.push((Token::Bar, here));
            } else {
                self.tokens.push((Token::Semicolon, here));
            }
        }
    }

    /// The index in `blocks` of the block whose items begin in `column`. Only `case`s that are
    /// indented further may be open inside it.
    fn block_at(&self, column: u32) -> Option<usize> {
        for (depth, &at) in self.blocks.iter().enumerate().rev() {
            match self.open[at] {
                Open::Case(case) if case.column > column => {}
                Open::Case(Alternatives { column: own, .. }) | Open::Bindings { column: own } => {
                    return (own == column).then_some(depth);
                }
                _ => break,
            }
        }
        None
    }
}

impl Alternatives {
    /// A bar to the left of the first alternative ends the `case`. But ML's style leaves out the first
    /// bar and hangs the others just to the left of the patterns, and those bars continue it.
    fn ends_at_bar(self, bar: Placed, pattern: Option<&Placed>) -> bool {
        let is_just_before = bar.column + 2 >= self.column
            || pattern.is_some_and(|it| !it.begins_line && it.column == self.column);
        let is_as_in_ml = is_just_before && !self.has_first_bar && !self.is_laid_out;
        bar.column < self.column && !is_as_in_ml
    }
}
