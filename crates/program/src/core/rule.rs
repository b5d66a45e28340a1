//! A rule with its names resolved.
//!
//! ```text
//! f (x :: r) -> g r x        0: x    1: r    2: 0 :: 1    3: r    4: x    5: g 3 4
//! ```
//!
//! Its terms lie in post-order, the patterns' before the right-hand side's. So a loop over them
//! meets children before parents, and most passes need no recursion. Only data on the right is
//! ever the child of two terms.

use std::ops::Range;

use consfree_base::{id, index};
use consfree_syntax::Span;

use super::values::Head;
use crate::{ConstructorId, SymbolId, TypeId};

id!(
    /// A term of one rule.
    pub TermId
);
id!(
    /// A variable of one rule.
    pub VariableId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TermKind {
    Variable(VariableId),
    /// The children are its arguments.
    Constructor(ConstructorId),
    Pair,
    /// A defined symbol. The children are its arguments: any number, whatever its arity.
    Symbol(SymbolId),
    /// The first child, which is no symbol, applied to the others.
    Apply,
    /// The children are the condition and the two branches.
    If,
    /// Whether its two children, which are data, are equal.
    Equal,
}

impl TermKind {
    pub(crate) const NIL: Self = Self::Constructor(ConstructorId::NIL);
    pub(crate) const CONS: Self = Self::Constructor(ConstructorId::CONS);

    /// What it builds or matches. In a pattern, only a variable has none.
    pub(crate) fn data_head(self) -> Option<DataHead> {
        match self {
            Self::Pair => Some(DataHead::Pair),
            Self::Constructor(id) => Some(DataHead::Constructor(id)),
            Self::Variable(_) | Self::Symbol(_) | Self::Apply | Self::If | Self::Equal => None,
        }
    }

    /// The same, as the head of a value.
    pub fn head(self) -> Option<Head> {
        self.data_head().map(|head| match head {
            DataHead::Pair => Head::Pair,
            DataHead::Constructor(id) => Head::Constructor(id),
        })
    }
}

/// The outermost form of a piece of data, which is all that a pattern can test.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum DataHead {
    Pair,
    Constructor(ConstructorId),
}

/// How a term was written, for messages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Written {
    AsItIs,
    /// An `if` written with `&&`.
    And,
    /// An `if` written with `||`.
    Or,
    /// An `if` written as a guard.
    Guard,
    /// Not at all: its span is that of the form which needs it.
    Implied,
}

#[derive(Clone, Debug)]
pub struct Term {
    pub kind: TermKind,
    pub span: Span,
    pub written: Written,
    /// Whether it consists of constructors and pairs alone.
    pub is_data: bool,
    /// For a constructor term on the right that is not data: the pattern that it repeats.
    pub reuses: Option<TermId>,
    /// For the copy of a constant: the signature that narrows its type.
    pub(crate) signature: Option<TypeId>,
    children: Range<u32>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    /// Its first occurrence.
    pub term: TermId,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub span: Span,
    pub patterns: Vec<TermId>,
    pub variables: Vec<Variable>,
    /// Its only guard, if that is `otherwise`.
    pub(crate) otherwise: Option<Span>,
    terms: Vec<Term>,
    children: Vec<TermId>,
    /// The inferred type of each term, which may have parameters.
    pub(crate) types: Vec<TypeId>,
}

index!(Rule[TermId]: Term = terms);

impl Rule {
    pub(crate) fn new(span: Span) -> Self {
        let (patterns, variables, terms, children, types) = Default::default();
        Self { span, patterns, variables, otherwise: None, terms, children, types }
    }

    pub(crate) fn add(&mut self, kind: TermKind, children: &[TermId], span: Span) -> TermId {
        self.add_as(Written::AsItIs, kind, children, span)
    }

    pub(crate) fn add_as(
        &mut self,
        written: Written,
        kind: TermKind,
        children: &[TermId],
        span: Span,
    ) -> TermId {
        let is_data =
            kind.data_head().is_some() && children.iter().all(|&child| self[child].is_data);
        let start = self.children.len() as u32;
        self.children.extend(children);
        let children = start..self.children.len() as u32;
        self.terms.push(Term {
            kind,
            span,
            written,
            is_data,
            reuses: None,
            signature: None,
            children,
        });
        TermId::new(self.terms.len() - 1)
    }

    pub(crate) fn add_variable(&mut self, name: &str, span: Span) -> (VariableId, TermId) {
        let variable = VariableId::new(self.variables.len());
        let term = self.add(TermKind::Variable(variable), &[], span);
        self.variables.push(Variable { name: name.to_owned(), term });
        (variable, term)
    }

    pub(crate) fn term_mut(&mut self, term: TermId) -> &mut Term {
        &mut self.terms[term.index()]
    }

    /// Removes `first` and the terms after it.
    pub(crate) fn truncate(&mut self, first: TermId) {
        self.children.truncate(self[first].children.start as usize);
        self.terms.truncate(first.index());
    }

    /// The right-hand side.
    pub fn body(&self) -> TermId {
        TermId::new(self.terms.len() - 1)
    }

    pub fn children(&self, id: TermId) -> &[TermId] {
        let children = &self[id].children;
        &self.children[children.start as usize..children.end as usize]
    }

    /// The children that are evaluated whenever the term is, and those of which only one is.
    pub fn operands_and_branches(&self, term: TermId) -> (&[TermId], &[TermId]) {
        match self[term].kind {
            TermKind::If => self.children(term).split_at(1),
            TermKind::Variable(_)
            | TermKind::Constructor(_)
            | TermKind::Pair
            | TermKind::Symbol(_)
            | TermKind::Apply
            | TermKind::Equal => (self.children(term), &[]),
        }
    }

    /// The condition and the two branches, if the term is an `if`.
    pub(crate) fn conditional(&self, term: TermId) -> Option<[TermId; 3]> {
        self.children(term).try_into().ok().filter(|_| self[term].kind == TermKind::If)
    }

    /// The symbol that heads a term, if one does.
    pub(crate) fn symbol(&self, term: TermId) -> Option<SymbolId> {
        let TermKind::Symbol(symbol) = self[term].kind else { return None };
        Some(symbol)
    }

    /// The pattern whose value a term on the right has, if it is a variable or repeats a pattern.
    pub fn pattern_of(&self, term: TermId) -> Option<TermId> {
        self.variable(term).map(|variable| variable.term).or(self[term].reuses)
    }

    /// The variable that a term is, if it is one.
    pub(crate) fn variable(&self, term: TermId) -> Option<&Variable> {
        let TermKind::Variable(variable) = self[term].kind else { return None };
        Some(&self.variables[variable.index()])
    }

    /// The item and the rest of each `::` in the patterns.
    pub(crate) fn list_cells(&self) -> impl Iterator<Item = [TermId; 2]> {
        let is_cell = |&term: &TermId| self[term].kind == TermKind::CONS;
        self.pattern_terms().filter(is_cell).filter_map(|cell| self.children(cell).try_into().ok())
    }

    /// The truth value that a term is, if it is a constant one.
    pub(crate) fn truth(&self, term: TermId) -> Option<bool> {
        let TermKind::Constructor(id) = self[term].kind else { return None };
        matches!(id, ConstructorId::FALSE | ConstructorId::TRUE)
            .then_some(id == ConstructorId::TRUE)
    }

    /// By variable: whether the right-hand side has it.
    pub(crate) fn used_variables(&self) -> Vec<bool> {
        let mut is_used = vec![false; self.variables.len()];
        for term in self.body_terms() {
            if let TermKind::Variable(variable) = self[term].kind {
                is_used[variable.index()] = true;
            }
        }
        is_used
    }

    /// Whether it has `==`, and so can give `true` or `false` without naming them.
    pub fn compares(&self) -> bool {
        self.body_terms().any(|term| match self[term].kind {
            TermKind::Equal => true,
            TermKind::Variable(_) | TermKind::Constructor(_) | TermKind::Pair => false,
            TermKind::Symbol(_) | TermKind::Apply | TermKind::If => false,
        })
    }

    pub fn term_count(&self) -> usize {
        self.terms.len()
    }

    fn pattern_term_count(&self) -> usize {
        self.patterns.last().map_or(0, |last| last.index() + 1)
    }

    pub fn terms(&self) -> impl DoubleEndedIterator<Item = TermId> + use<> {
        (0..self.terms.len()).map(TermId::new)
    }

    pub fn pattern_terms(&self) -> impl DoubleEndedIterator<Item = TermId> + use<> {
        (0..self.pattern_term_count()).map(TermId::new)
    }

    pub fn body_terms(&self) -> impl DoubleEndedIterator<Item = TermId> + use<> {
        (self.pattern_term_count()..self.terms.len()).map(TermId::new)
    }

    /// The defined symbols on the right-hand side, each with the term that it heads.
    pub fn mentions(&self) -> impl Iterator<Item = (TermId, SymbolId)> {
        self.body_terms().filter_map(|term| Some((term, self.symbol(term)?)))
    }
}
