//! Tokens to syntax tree. Each declaration is parsed alone, so one error hides no other.

mod faults;
mod input;
mod terms;
mod types;

use std::cell::RefCell;

use chumsky::prelude::*;

use self::faults::describe;
use self::input::{Boxed, ident};
use self::terms::{bindings, clauses, terms};
use self::types::types;
use crate::habits::foreign_declaration;
use crate::lexer::{Group, Grouping, lex};
use crate::names::continues_name;
use crate::token::Token;
use crate::tree::{Constructor, Declaration, Ident, Module, Rule, TermId, TermKind, Tree};
use crate::{Diagnostic, FileId, Severity, Span};

/// Parses a `.cf` file into the declarations that are well formed, and errors for the rest.
pub fn parse_module(text: &str) -> (Module, Vec<Diagnostic>) {
    parse_file(text, FileId::MAIN)
}

/// The same for one of several files.
pub fn parse_file(text: &str, file: FileId) -> (Module, Vec<Diagnostic>) {
    let mut tree = Tree::default();
    let mut faults = Vec::new();
    let groups = lex(text, file, Grouping::Declarations, &mut tree, &mut faults);
    faults.extend(groups.iter().filter_map(|group| group.mixed_tabs.clone()));
    let (mut errors, warnings): (Vec<_>, _) = faults.into_iter().partition(is_error);
    let tree = RefCell::new(tree);
    let mut module = Module { warnings, ..Module::default() };
    {
        let parser = declaration(&tree);
        for (at, group) in groups.iter().enumerate() {
            match parse_group(text, group, &parser, "declaration") {
                Ok(declaration) => {
                    if let Some(symbol) = declaration.symbol() {
                        module.allowed.extend(group.allowed.iter().map(|&code| (symbol, code)));
                    }
                    module.declarations.push(declaration);
                }
                Err(error) => {
                    let end = groups.get(at + 1).map_or(text.len(), |next| next.start);
                    module.unread.extend(names_to_declare(text, group, end));
                    errors.push(match foreign_declaration(text, &group.tokens) {
                        Some(hint) => error.hint(hint),
                        None => error,
                    });
                }
            }
        }
    }
    errors.sort_by_key(|error| error.span);
    (Module { tree: tree.into_inner(), ..module }, errors)
}

/// The names that an ill-formed group, which ends at `end`, may have been meant to declare: the head
/// of a rule, or else any name in it. They are cut from the text, as a faulty line has no tokens.
fn names_to_declare(text: &str, group: &Group, end: usize) -> impl Iterator<Item = String> {
    let own = match group.tokens.first() {
        Some((Token::Name(_), head)) => &text[head.range()],
        _ => &text[group.start..end],
    };
    let quoted = own.split('`').skip(1).step_by(2);
    own.split(|it| !continues_name(it)).chain(quoted).map(str::to_owned)
}

/// Parses one term, whatever its indentation.
pub fn parse_term(text: &str) -> Result<(Tree, TermId), Diagnostic> {
    let mut tree = Tree::default();
    let mut faults = Vec::new();
    let groups = lex(text, FileId::QUERY, Grouping::Free, &mut tree, &mut faults);
    if let Some(error) = faults.into_iter().find(is_error) {
        return Err(error);
    }
    let Some(group) = groups.first() else {
        let span = Span::default().in_file(FileId::QUERY);
        return Err(Diagnostic::syntax(span, "the term is empty"));
    };
    let tree = RefCell::new(tree);
    let root = parse_group(text, group, &terms(&tree).0, "term")?;
    Ok((tree.into_inner(), root))
}

fn is_error(fault: &Diagnostic) -> bool {
    fault.severity == Severity::Error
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

fn declaration(tree: &RefCell<Tree>) -> Boxed<'_, Declaration> {
    let (term, atom) = terms(tree);
    let (ty, type_atom) = types(tree);

    let constructor = ident()
        .then(type_atom.repeated().collect())
        .map(|(name, fields)| Constructor { name, fields });
    let constructors = just(Token::Equals)
        .ignore_then(constructor.separated_by(just(Token::Bar)).at_least(1).collect());
    let data = just(Token::Data)
        .ignore_then(ident())
        .then(constructors.or_not().map(Option::unwrap_or_default))
        .map(|(name, constructors)| Declaration::Data { name, constructors });
    let alias = just(Token::Type)
        .ignore_then(ident())
        .then_ignore(just(Token::Equals))
        .then(ty.clone())
        .map(|(name, ty)| Declaration::Alias { name, ty });
    let signature = ident()
        .then_ignore(just(Token::Colon))
        .then(ty)
        .map(|(name, ty)| Declaration::Signature { name, ty });
    let constant = just(Token::Let)
        .ignore_then(ident())
        .then_ignore(just(Token::Equals))
        .then(term.clone())
        .map(|(name, value)| Declaration::Constant { name, value });
    let path = select! { Token::String(name) = e => Ident { name, span: e.span() } };
    let import = just(Token::Import)
        .ignore_then(path.labelled("a path in quotes"))
        .map(|path| Declaration::Import { path });
    choice((data, alias, signature, rule(tree, term, atom), constant, import)).boxed()
}

fn rule<'a>(
    tree: &'a RefCell<Tree>,
    term: Boxed<'a, TermId>,
    atom: Boxed<'a, TermId>,
) -> Boxed<'a, Declaration> {
    let add = move |kind, span| tree.borrow_mut().add_term(kind, span);
    let guards = just(Token::Bar)
        .ignore_then(clauses(term.clone(), Token::Arrow, term.clone(), Token::Bar))
        .map_with(move |guards, e| add(TermKind::Guards(guards), e.span()));
    let right = (just(Token::Arrow).ignore_then(term.clone()).or(guards))
        .then(just(Token::Where).ignore_then(bindings(term)).or_not())
        .map_with(move |(body, bindings), e| match bindings {
            Some(bindings) => add(TermKind::Where(bindings, body), e.span()),
            None => body,
        });
    (ident().then(atom.labelled("a pattern").repeated().collect()).then(right))
        .map_with(|((head, patterns), body), e| {
            Declaration::Rule(Rule { head, patterns, body, span: e.span() })
        })
        .boxed()
}
