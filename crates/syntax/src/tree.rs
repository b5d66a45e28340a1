//! The syntax tree. Nodes live in arenas, so depth costs nothing to drop.

use std::collections::{BTreeMap, BTreeSet};

use consfree_base::{Numbering, id, index};

use crate::{Code, Diagnostic, Span};

id!(
    /// An interned name, without backticks.
    pub Name
);
id!(pub TermId);
id!(pub TypeId);

/// A name and where it is written.
#[derive(Clone, Copy, Debug)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TermKind {
    Name(Name),
    /// `_`
    Wildcard,
    /// A head and at least one argument.
    Apply(TermId, Vec<TermId>),
    /// `[a, b]`
    List(Vec<TermId>),
    /// `a :: b :: rest`, with at least one item.
    Cons(Vec<TermId>, TermId),
    /// `(a, b, c)`, with at least two parts.
    Tuple(Vec<TermId>),
    /// Condition, then, else.
    If([TermId; 3]),
    /// `"abc"`, without its quotes and escapes.
    String(Name),
    /// `whole@pattern`
    As(Ident, TermId),
    /// `a && b && c`, or the same with `||`.
    Logic(Connective, Vec<TermId>),
    Equal([TermId; 2]),
    Unequal([TermId; 2]),
    /// At least one pattern, and the body.
    Lambda(Vec<TermId>, TermId),
    Let(Vec<Clause>, TermId),
    /// Only as a rule's whole right-hand side.
    Where(Vec<Clause>, TermId),
    Case(TermId, Vec<Clause>),
    /// Only as a rule's right-hand side, or within its `Where`.
    Guards(Vec<Clause>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
}

/// A binding `left = right`, or an alternative or a guard `left -> right`.
#[derive(Clone, Copy, Debug)]
pub struct Clause {
    pub left: TermId,
    pub right: TermId,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Term {
    pub kind: TermKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    Name(Name),
    /// `'a`
    Variable(Name),
    List(TypeId),
    Product(TypeId, TypeId),
    Arrow(TypeId, TypeId),
}

#[derive(Clone, Debug)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: Ident,
    pub fields: Vec<TypeId>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub head: Ident,
    pub patterns: Vec<TermId>,
    pub body: TermId,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Declaration {
    Data { name: Ident, constructors: Vec<Constructor> },
    Alias { name: Ident, ty: TypeId },
    Signature { name: Ident, ty: TypeId },
    Rule(Rule),
    Constant { name: Ident, value: TermId },
    Import { path: Ident },
}

impl Declaration {
    /// The defined symbol that it speaks of.
    pub fn symbol(&self) -> Option<Name> {
        match self {
            Self::Signature { name, .. } => Some(name.name),
            Self::Rule(rule) => Some(rule.head.name),
            _ => None,
        }
    }
}

/// Which names exist before the first declaration.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BuiltIns {
    /// `bool`, `list`, `true` and `false`, as in a `.cf` file.
    #[default]
    Cf,
    /// None: a rewriting system has only its own symbols.
    Rewriting,
}

/// The arenas behind a module or a lone term. Index it with a [`Name`], [`TermId`] or [`TypeId`].
#[derive(Clone, Debug, Default)]
pub struct Tree {
    names: Numbering<String>,
    terms: Vec<Term>,
    types: Vec<Type>,
}

/// One file.
#[derive(Clone, Debug, Default)]
pub struct Module {
    pub tree: Tree,
    pub declarations: Vec<Declaration>,
    pub built_ins: BuiltIns,
    /// The warnings that comments silence, each for one symbol.
    pub allowed: BTreeSet<(Name, Code)>,
    /// The names that its ill-formed declarations may have been meant to declare.
    pub unread: BTreeSet<String>,
    /// Where the text may not be read as it looks.
    pub warnings: Vec<Diagnostic>,
    /// Whether its rules stand for an automaton, a grammar or an expression, so that nobody wrote them.
    pub is_generated: bool,
    /// By constructor: the name of its letter, where that could not be a constructor's, like `true`.
    pub letter_names: BTreeMap<String, String>,
}

impl Tree {
    /// The head of an application, and all its arguments.
    pub fn spine(&self, id: TermId) -> (TermId, Vec<TermId>) {
        let (mut head, mut written) = (id, Vec::new());
        while let TermKind::Apply(inner, arguments) = &self[head].kind {
            written.extend(arguments.iter().rev());
            head = *inner;
        }
        written.reverse();
        (head, written)
    }

    pub fn intern(&mut self, text: &str) -> Name {
        Name(self.names.find(text).unwrap_or_else(|| self.names.add(text.to_owned())))
    }

    pub fn add_term(&mut self, kind: TermKind, span: Span) -> TermId {
        self.terms.push(Term { kind, span });
        TermId::new(self.terms.len() - 1)
    }

    /// The applications that are like ``a `f` b``, where `f` needs no backticks.
    pub fn infix_applications(&self) -> impl Iterator<Item = Span> {
        let is_quoted = |term: &Term| {
            matches!(term.kind, TermKind::Name(name)
                if crate::is_plain_name(&self[name]) && self[name].len() < term.span.range().len())
        };
        self.terms.iter().filter_map(move |term| {
            let TermKind::Apply(_, arguments) = &term.kind else { return None };
            arguments.iter().rev().skip(1).any(|&it| is_quoted(&self[it])).then_some(term.span)
        })
    }

    pub fn add_type(&mut self, kind: TypeKind, span: Span) -> TypeId {
        self.types.push(Type { kind, span });
        TypeId::new(self.types.len() - 1)
    }
}

index!(Tree[Name]: str = names.items);
index!(Tree[TermId]: Term = terms);
index!(Tree[TypeId]: Type = types);

/// Types have names of their own, apart from symbols and variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Namespace {
    Types,
    Terms,
}

impl Module {
    /// Whether it is written with only the forms of the core language.
    pub fn is_core(&self) -> bool {
        use TermKind::*;
        let is_added =
            |it: &_| matches!(it, Declaration::Constant { .. } | Declaration::Import { .. });
        let is_core = |it: &Term| match it.kind {
            Name(_) | Wildcard | Apply(..) | List(_) | Cons(..) | Tuple(_) | If(_) => true,
            String(_) | As(..) | Logic(..) | Equal(_) | Unequal(_) => false,
            Lambda(..) | Let(..) | Where(..) | Case(..) | Guards(_) => false,
        };
        !self.declarations.iter().any(is_added) && self.tree.terms.iter().all(is_core)
    }

    /// The paths that it imports, as they are written.
    pub fn imports(&self) -> impl Iterator<Item = (&str, Span)> {
        self.declarations.iter().filter_map(|declaration| match declaration {
            Declaration::Import { path } => Some((&self.tree[path.name], path.span)),
            _ => None,
        })
    }

    /// Every occurrence of a name in one namespace, except before the `@` of an as-pattern. It serves
    /// to rename in rewriting systems, which have none.
    pub fn names_mut(&mut self, namespace: Namespace) -> Vec<&mut Name> {
        let (mut in_types, mut in_terms) = (Vec::new(), Vec::new());
        for declaration in &mut self.declarations {
            match declaration {
                Declaration::Data { name, constructors } => {
                    in_types.push(&mut name.name);
                    in_terms.extend(constructors.iter_mut().map(|it| &mut it.name.name));
                }
                Declaration::Alias { name, .. } => in_types.push(&mut name.name),
                Declaration::Signature { name, .. } | Declaration::Constant { name, .. } => {
                    in_terms.push(&mut name.name)
                }
                Declaration::Import { .. } => {}
                Declaration::Rule(rule) => in_terms.push(&mut rule.head.name),
            }
        }
        for ty in &mut self.tree.types {
            if let TypeKind::Name(name) = &mut ty.kind {
                in_types.push(name);
            }
        }
        for term in &mut self.tree.terms {
            if let TermKind::Name(name) = &mut term.kind {
                in_terms.push(name);
            }
        }
        if namespace == Namespace::Types { in_types } else { in_terms }
    }
}
