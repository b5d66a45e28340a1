//! The grammar of types.

use std::cell::RefCell;

use chumsky::prelude::*;

use super::input::Boxed;
use crate::token::Token;
use crate::tree::{Tree, TypeId, TypeKind};

/// The parsers for a type and for a type atom.
pub(super) fn types<'a>(tree: &'a RefCell<Tree>) -> (Boxed<'a, TypeId>, Boxed<'a, TypeId>) {
    let group_right = move |parts: Vec<TypeId>, join: fn(TypeId, TypeId) -> TypeKind| {
        let mut tree = tree.borrow_mut();
        let joined = parts.into_iter().rev().reduce(|right, left| {
            let span = tree[left].span.to(tree[right].span);
            tree.add_type(join(left, right), span)
        });
        joined.expect("a chain has a last type")
    };
    let atom_of = move |ty: Boxed<'a, TypeId>| {
        let leaf = select! {
            Token::Name(name) => TypeKind::Name(name),
            Token::TypeVariable(name) => TypeKind::Variable(name),
        };
        let list = (ty.clone().map(TypeKind::List))
            .delimited_by(just(Token::OpenBracket), just(Token::CloseBracket));
        (leaf.or(list).map_with(move |kind, e| tree.borrow_mut().add_type(kind, e.span())))
            .or(ty.delimited_by(just(Token::OpenParen), just(Token::CloseParen)))
            .labelled("a type")
            .boxed()
    };
    let ty = recursive(|ty| {
        (atom_of(ty.boxed()).separated_by(just(Token::Star)).at_least(1).collect())
            .map(move |parts| group_right(parts, TypeKind::Product))
            .separated_by(just(Token::FatArrow).or(just(Token::Arrow)))
            .at_least(1)
            .collect()
            .map(move |parts| group_right(parts, TypeKind::Arrow))
    })
    .boxed();
    (ty.clone(), atom_of(ty))
}
