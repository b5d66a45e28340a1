//! Tokens to syntax tree. Each declaration is parsed alone, so one error hides no other.

use std::cell::RefCell;

use chumsky::error::RichPattern;
use chumsky::input::MappedInput;
use chumsky::prelude::*;

use crate::lexer::{Group, Layout, Token, lex};
use crate::tree::{
    Constructor, Declaration, Ident, Module, Prelude, Rule, TermId, TermKind, Tree, TypeId,
    TypeKind,
};
use crate::{Diagnostic, Span, habits};

type Tokens<'a> = MappedInput<'a, Token, Span, &'a [(Token, Span)]>;
type Fault<'a> = Rich<'a, Token, Span>;
type Boxed<'a, T> = chumsky::Boxed<'a, 'a, Tokens<'a>, T, extra::Err<Fault<'a>>>;

impl chumsky::span::Span for Span {
    type Context = ();
    type Offset = u32;

    fn new((): (), range: std::ops::Range<u32>) -> Self {
        Self { start: range.start, end: range.end }
    }

    fn context(&self) {}

    fn start(&self) -> u32 {
        self.start
    }

    fn end(&self) -> u32 {
        self.end
    }
}

/// Parses a `.cf` file into the declarations that are well formed, and errors for the rest.
pub fn parse_module(text: &str) -> (Module, Vec<Diagnostic>) {
    let mut tree = Tree::default();
    let mut errors = Vec::new();
    let groups = lex(text, Layout::Declarations, &mut tree, &mut errors);
    let tree = RefCell::new(tree);
    let mut declarations = Vec::new();
    {
        let parser = declaration(&tree);
        for group in &groups {
            match parse_group(text, group, &parser, "declaration") {
                Ok(declaration) => declarations.push(declaration),
                Err(error) => errors.push(error),
            }
        }
    }
    errors.sort_by_key(|error| error.span);
    (Module { tree: tree.into_inner(), declarations, prelude: Prelude::Standard }, errors)
}

/// Parses one term, whatever its indentation.
pub fn parse_term(text: &str) -> Result<(Tree, TermId), Diagnostic> {
    let mut tree = Tree::default();
    let mut errors = Vec::new();
    let groups = lex(text, Layout::Free, &mut tree, &mut errors);
    if let Some(error) = errors.into_iter().next() {
        return Err(error);
    }
    let Some(group) = groups.first() else {
        return Err(Diagnostic::syntax(Span::default(), "the term is empty"));
    };
    let tree = RefCell::new(tree);
    let root = parse_group(text, group, &terms(&tree).0, "term")?;
    Ok((tree.into_inner(), root))
}

fn parse_group<'a, T>(
    text: &str,
    group: &'a Group,
    parser: &Boxed<'a, T>,
    what: &str,
) -> Result<T, Diagnostic> {
    if let Some(fault) = &group.fault {
        return Err(fault.clone());
    }
    let last = group.tokens.last().map_or(Span::default(), |&(_, span)| span);
    let parsed = parser.parse(group.tokens[..].split_token_span(last));
    parsed.into_result().map_err(|faults| describe(text, &group.tokens, &faults[0], what))
}

fn describe(text: &str, tokens: &[(Token, Span)], fault: &Fault, what: &str) -> Diagnostic {
    let failed = match fault.found() {
        Some(_) => tokens.partition_point(|(_, span)| span.start < fault.span().start),
        None => tokens.len(),
    };
    let mut expected: Vec<String> = (fault.expected())
        .filter_map(|pattern| match pattern {
            RichPattern::Token(token) => token.spelling().map(|text| format!("`{text}`")),
            RichPattern::Label(label) => Some(label.to_string()),
            RichPattern::EndOfInput => Some(format!("the end of the {what}")),
            _ => None,
        })
        .collect();
    expected.sort();
    expected.dedup();
    let expected = match expected.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
        None => "something else".to_owned(),
    };
    let span = tokens[failed.min(tokens.len() - 1)].1;
    let message = if failed < tokens.len() {
        format!("expected {expected}, found `{}`", &text[span.range()])
    } else {
        format!("this {what} ends too soon: expected {expected}")
    };
    let mut error = Diagnostic::syntax(span, message);
    error.hint = habits::hint(text, tokens, failed);
    match unclosed_bracket(&tokens[..failed]) {
        Some(open) if error.hint.is_none() => error.related(open, "this bracket is still open"),
        None if failed == tokens.len() && what == "declaration" => {
            error.hint("to continue a declaration on the next line, indent that line")
        }
        _ => error,
    }
}

fn unclosed_bracket(tokens: &[(Token, Span)]) -> Option<Span> {
    let mut open = Vec::new();
    for &(token, span) in tokens {
        match token {
            Token::OpenParen | Token::OpenBracket => open.push(span),
            Token::CloseParen | Token::CloseBracket => drop(open.pop()),
            _ => {}
        }
    }
    open.pop()
}

fn ident<'a>() -> Boxed<'a, Ident> {
    select! { Token::Name(name) = e => Ident { name, span: e.span() } }.labelled("a name").boxed()
}

fn declaration(tree: &RefCell<Tree>) -> Boxed<'_, Declaration> {
    let (term, atom) = terms(tree);
    let (ty, type_atom) = types(tree);

    let constructor = ident()
        .then(type_atom.repeated().collect())
        .map(|(name, fields)| Constructor { name, fields });
    let constructors = just(Token::Equals)
        .ignore_then(constructor.separated_by(just(Token::Bar)).at_least(1).collect());
    let data = just(Token::Data).ignore_then(ident()).then(constructors.or_not()).map(
        |(name, constructors)| Declaration::Data {
            name,
            constructors: constructors.unwrap_or_default(),
        },
    );
    let alias = just(Token::Type)
        .ignore_then(ident())
        .then_ignore(just(Token::Equals))
        .then(ty.clone())
        .map(|(name, ty)| Declaration::Alias { name, ty });
    let signature = ident()
        .then_ignore(just(Token::Colon))
        .then(ty)
        .map(|(name, ty)| Declaration::Signature { name, ty });
    let rule = ident()
        .then(atom.labelled("a pattern").repeated().collect())
        .then_ignore(just(Token::Arrow))
        .then(term)
        .map_with(|((head, patterns), body), e| {
            Declaration::Rule(Rule { head, patterns, body, span: e.span() })
        });
    choice((data, alias, signature, rule)).boxed()
}

/// The parsers for a term and for an atom.
fn terms<'a>(tree: &'a RefCell<Tree>) -> (Boxed<'a, TermId>, Boxed<'a, TermId>) {
    let add = move |kind, span| tree.borrow_mut().add_term(kind, span);
    let atom_of = move |term: Boxed<'a, TermId>| {
        let items = term.separated_by(just(Token::Comma));
        let leaf = select! {
            Token::Name(name) => TermKind::Name(name),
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
        leaf.or(list).map_with(move |kind, e| add(kind, e.span())).or(bracketed).boxed()
    };
    let term = recursive(|term| {
        let term: Boxed<'a, TermId> = term.boxed();
        let atom = atom_of(term.clone());
        let conditional = just(Token::If)
            .ignore_then(term.clone())
            .then_ignore(just(Token::Then))
            .then(term.clone())
            .then_ignore(just(Token::Else))
            .then(term)
            .map_with(move |((test, yes), no), e| add(TermKind::If([test, yes, no]), e.span()));
        let application = (atom.clone())
            .then(atom.labelled("an argument").repeated().collect::<Vec<_>>())
            .map_with(move |(head, arguments), e| {
                if arguments.is_empty() {
                    head
                } else {
                    add(TermKind::Apply(head, arguments), e.span())
                }
            });
        // An `if` takes all that follows it, so it can only end a chain.
        (application.or(conditional).labelled("a term"))
            .separated_by(just(Token::Cons))
            .at_least(1)
            .collect::<Vec<_>>()
            .map_with(move |mut items, e| {
                let rest = items.pop().expect("a chain has a last term");
                if items.is_empty() { rest } else { add(TermKind::Cons(items, rest), e.span()) }
            })
    })
    .boxed();
    (term.clone(), atom_of(term))
}

/// The parsers for a type and for a type atom.
fn types<'a>(tree: &'a RefCell<Tree>) -> (Boxed<'a, TypeId>, Boxed<'a, TypeId>) {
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
