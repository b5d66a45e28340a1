//! Choice, sequence and repetition, as expressions and the rules of EBNF both have them.
//!
//! Each notation cuts its text into [`Token`]s in its own way, and keeps its own list of atoms.

use std::cell::RefCell;

use chumsky::prelude::*;
use consfree_base::{id, index};
use consfree_syntax::{Diagnostic, MAX_NESTING, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Atom(usize),
    Bar,
    Open(Bracket),
    Close(Bracket),
    Repeat(Count),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bracket {
    Round,
    /// Its content is optional.
    Square,
    /// Its content is repeated.
    Curly,
}

/// How often something is repeated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Count {
    pub least: usize,
    pub most: Option<usize>,
}

impl Count {
    pub const OPTIONAL: Self = Self { least: 0, most: Some(1) };
    pub const STAR: Self = Self { least: 0, most: None };
    pub const PLUS: Self = Self { least: 1, most: None };
}

id!(pub(crate) NodeId);

pub(crate) enum NodeKind {
    Atom(usize),
    /// Any number of parts but one. With none, it is the empty word.
    Sequence(Vec<NodeId>),
    /// At least two alternatives.
    Choice(Vec<NodeId>),
    Repeat(NodeId, Count),
}

pub(crate) struct Node {
    pub kind: NodeKind,
    pub span: Span,
}

/// Each node comes after its parts.
#[derive(Default)]
pub(crate) struct Tree {
    pub nodes: Vec<Node>,
}

index!(Tree[NodeId]: Node = nodes);

impl Tree {
    fn add(&mut self, kind: NodeKind, span: Span) -> NodeId {
        self.nodes.push(Node { kind, span });
        NodeId::new(self.nodes.len() - 1)
    }

    fn joined(
        &mut self,
        parts: Vec<NodeId>,
        kind: fn(Vec<NodeId>) -> NodeKind,
        span: Span,
    ) -> NodeId {
        if let [only] = parts[..] { only } else { self.add(kind(parts), span) }
    }

    /// `whole` is the text of the tokens. `hint` says how to write an operator as a letter.
    pub fn parse(
        tokens: &[(Token, Span)],
        whole: Span,
        hint: &str,
    ) -> Result<(Self, NodeId), Diagnostic> {
        check_brackets(tokens, hint)?;
        let tree = RefCell::new(Self::default());
        let input = tokens.split_token_span(Span { start: whole.end, ..whole });
        // With the brackets in order, only a repetition can be out of place.
        let root = parser(&tree).parse(input).into_result().map_err(|faults| {
            let message = "there is nothing before this that it could repeat";
            Diagnostic::syntax(*faults[0].span(), message).hint(hint)
        })?;
        Ok((tree.into_inner(), root))
    }
}

type Tokens<'a> = chumsky::input::MappedInput<'a, Token, Span, &'a [(Token, Span)]>;

fn parser(tree: &RefCell<Tree>) -> impl Parser<'_, Tokens<'_>, NodeId, extra::Err<Cheap<Span>>> {
    let add = move |kind, span| tree.borrow_mut().add(kind, span);
    recursive(move |choice| {
        let atom = select! { Token::Atom(index) = e => add(NodeKind::Atom(index), e.span()) };
        let group = select! { Token::Open(bracket) => bracket }
            .then(choice)
            .then_ignore(select! { Token::Close(_) => () })
            .map_with(move |(bracket, inside), e| match bracket {
                Bracket::Round => inside,
                Bracket::Square => add(NodeKind::Repeat(inside, Count::OPTIONAL), e.span()),
                Bracket::Curly => add(NodeKind::Repeat(inside, Count::STAR), e.span()),
            });
        let counts = select! { Token::Repeat(count) => count }.repeated();
        let factor = (atom.or(group))
            .foldl_with(counts, move |part, count, e| add(NodeKind::Repeat(part, count), e.span()));
        let sequence = factor.repeated().collect().map_with(move |parts, e| {
            // The span of no tokens runs backwards, from the next one to the last.
            let span: Span = e.span();
            let span = Span { start: span.start.min(span.end), ..span };
            tree.borrow_mut().joined(parts, NodeKind::Sequence, span)
        });
        (sequence.separated_by(just(Token::Bar)).at_least(1).collect())
            .map_with(move |parts, e| tree.borrow_mut().joined(parts, NodeKind::Choice, e.span()))
    })
}

fn check_brackets(tokens: &[(Token, Span)], hint: &str) -> Result<(), Diagnostic> {
    let fault = |span, message| Diagnostic::syntax(span, message).hint(hint);
    let mut open = Vec::new();
    for &(token, span) in tokens {
        match token {
            Token::Open(_) if open.len() == MAX_NESTING => return Err(Diagnostic::too_deep(span)),
            Token::Open(bracket) => open.push((bracket, span)),
            Token::Close(bracket) => match open.pop() {
                Some((opened, _)) if opened == bracket => {}
                Some((_, other)) => {
                    let fault = fault(span, "this bracket is of another kind than the open one");
                    return Err(fault.related(other, "opened here"));
                }
                None => return Err(fault(span, "this bracket was never opened")),
            },
            Token::Atom(_) | Token::Bar | Token::Repeat(_) => {}
        }
    }
    open.pop().map_or(Ok(()), |(_, span)| Err(fault(span, "this bracket is never closed")))
}
