//! The grammar of terms. Patterns are read as terms, and told apart when names are resolved.

use std::cell::RefCell;

use chumsky::prelude::*;

use super::input::{Boxed, ident};
use crate::Span;
use crate::token::Token;
use crate::tree::{Clause, Connective, TermId, TermKind, Tree};

/// The parsers for a term and for an atom.
pub(super) fn terms<'a>(tree: &'a RefCell<Tree>) -> (Boxed<'a, TermId>, Boxed<'a, TermId>) {
    let add = move |kind, span| tree.borrow_mut().add_term(kind, span);
    let term = recursive(|term| {
        let term: Boxed<'a, TermId> = term.boxed();
        let atom = atom(tree, term.clone());
        let application = (atom.clone())
            .then(atom.clone().labelled("an argument").repeated().collect::<Vec<_>>())
            .map_with(move |(head, arguments), e| {
                if arguments.is_empty() {
                    head
                } else {
                    add(TermKind::Apply(head, arguments), e.span())
                }
            });
        // `if`, `let`, `case` and a lambda take all that follows, so they can only be a last operand.
        let open = open_form(term, atom).map_with(move |kind, e| add(kind, e.span()));
        let operand =
            application.or(open).map_with(|term, e| (term, e.span())).labelled("a term").boxed();
        let operator = select! { token if Token::is_operator(token) => token };
        let operator = operator.labelled("an operator");
        (operand.clone())
            .then(operator.then(operand).repeated().collect::<Vec<_>>())
            .then_ignore(operator.not())
            .validate(move |(first, rest), _, faults| {
                if rest.is_empty() {
                    return first.0;
                }
                let chain = [vec![(Token::Or, first)], rest].concat();
                group(&mut tree.borrow_mut(), &chain, Operators::Or, &mut |span| {
                    faults.emit(Rich::custom(span, "comparisons cannot be chained"));
                })
            })
    })
    .boxed();
    (term.clone(), atom(tree, term))
}

/// One or more of `left sign right`. After a separator there must be another clause. If the parser
/// could back up instead, each enclosing `case` or `let` would try the same text again, which is
/// exponential in the nesting.
pub(super) fn clauses<'a>(
    left: Boxed<'a, TermId>,
    sign: Token,
    right: Boxed<'a, TermId>,
    separator: Token,
) -> Boxed<'a, Vec<Clause>> {
    (left.then_ignore(just(sign)).then(right))
        .map_with(|(left, right), e| Clause { left, right, span: e.span() })
        .separated_by(just(separator))
        .at_least(1)
        .collect()
        .then_ignore(just(separator).not())
        .boxed()
}

pub(super) fn bindings(term: Boxed<'_, TermId>) -> Boxed<'_, Vec<Clause>> {
    clauses(term.clone().labelled("a pattern").boxed(), Token::Equals, term, Token::Semicolon)
}

fn atom<'a>(tree: &'a RefCell<Tree>, term: Boxed<'a, TermId>) -> Boxed<'a, TermId> {
    let add = move |kind, span| tree.borrow_mut().add_term(kind, span);
    let items = term.separated_by(just(Token::Comma));
    let leaf = select! {
        Token::Name(name) => TermKind::Name(name),
        Token::String(text) => TermKind::String(text),
        Token::Wildcard => TermKind::Wildcard,
    };
    let list = (items.clone().collect().map(TermKind::List))
        .delimited_by(just(Token::OpenBracket), just(Token::CloseBracket));
    let bracketed = (items.at_least(1).collect::<Vec<_>>())
        .delimited_by(just(Token::OpenParen), just(Token::CloseParen))
        .map_with(move |parts, e| match parts[..] {
            [only] => only,
            _ => add(TermKind::Tuple(parts), e.span()),
        });
    let plain = leaf.or(list).map_with(move |kind, e| add(kind, e.span())).or(bracketed);
    (ident().then_ignore(just(Token::At)).repeated())
        .foldr_with(plain.labelled("a term"), move |name, pattern, e| {
            add(TermKind::As(name, pattern), e.span())
        })
        .boxed()
}

fn open_form<'a>(term: Boxed<'a, TermId>, atom: Boxed<'a, TermId>) -> Boxed<'a, TermKind> {
    let conditional = just(Token::If)
        .ignore_then(term.clone())
        .then_ignore(just(Token::Then))
        .then(term.clone())
        .then_ignore(just(Token::Else))
        .then(term.clone())
        .map(|((test, yes), no)| TermKind::If([test, yes, no]));
    let lambda = just(Token::Lambda)
        .ignore_then(atom.labelled("a pattern").repeated().at_least(1).collect())
        .then_ignore(just(Token::Arrow))
        .then(term.clone())
        .map(|(patterns, body)| TermKind::Lambda(patterns, body));
    let binding = just(Token::Let)
        .ignore_then(bindings(term.clone()))
        .then_ignore(just(Token::In))
        .then(term.clone())
        .map(|(bindings, body)| TermKind::Let(bindings, body));
    let pattern = term.clone().labelled("a pattern").boxed();
    let case = just(Token::Case)
        .ignore_then(term.clone())
        .then_ignore(just(Token::Of).then(just(Token::Bar).or_not()))
        .then(clauses(pattern, Token::Arrow, term, Token::Bar))
        .then_ignore(just(Token::EndCase).or_not())
        .map(|(subject, alternatives)| TermKind::Case(subject, alternatives));
    choice((conditional, lambda, binding, case)).boxed()
}

/// An operand, with the operator before it and its span, brackets included.
type Link = (Token, (TermId, Span));

/// The operators, from the loosest.
#[derive(Clone, Copy)]
enum Operators {
    Or,
    And,
    Comparison,
    Cons,
}

/// The tree for a chain such as `a || b && c`. It cuts the chain at the operators of `level`, which
/// are the loosest left in it, and groups each piece at the next level. The first link's operator is
/// ignored. `chained` is told of each `a == b == c`, which is an error.
fn group(
    tree: &mut Tree,
    chain: &[Link],
    level: Operators,
    chained: &mut dyn FnMut(Span),
) -> TermId {
    let ((first, start), (_, end)) = (chain[0].1, chain[chain.len() - 1].1);
    if chain.len() == 1 {
        return first;
    }
    let (operators, tighter): (&[Token], _) = match level {
        Operators::Or => (&[Token::Or], Operators::And),
        Operators::And => (&[Token::And], Operators::Comparison),
        Operators::Comparison => (&[Token::Same, Token::Differs], Operators::Cons),
        Operators::Cons => (&[Token::Cons], Operators::Cons),
    };
    let pieces = chain.chunk_by(|_, next| !operators.contains(&next.0));
    let mut parts: Vec<_> = pieces.map(|piece| group(tree, piece, tighter, chained)).collect();
    let kind = match (level, &parts[..]) {
        (_, &[only]) => return only,
        (Operators::Or, _) => TermKind::Logic(Connective::Or, parts),
        (Operators::And, _) => TermKind::Logic(Connective::And, parts),
        (Operators::Comparison, &[a, b]) if chain[1..].iter().any(|it| it.0 == Token::Same) => {
            TermKind::Equal([a, b])
        }
        (Operators::Comparison, &[a, b]) => TermKind::Unequal([a, b]),
        (Operators::Comparison, _) => {
            chained(start.to(end));
            return first;
        }
        (Operators::Cons, _) => {
            let rest = parts.pop().expect("a chain has a last term");
            TermKind::Cons(parts, rest)
        }
    };
    tree.add_term(kind, start.to(end))
}
