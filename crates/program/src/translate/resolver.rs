//! The state of a translation. The modules beside this one each add methods to [`Resolver`].

use std::cell::OnceCell;
use std::sync::Arc;

use consfree_base::size::exceeds;
use consfree_syntax::tree::{Clause, Tree};
use consfree_syntax::{Code, Diagnostic, FileId, Span};

use super::ConstantSignatures;
use super::additions::Additions;
use super::drafts::Drafts;
use crate::core::program::Constant;
use crate::spelling::Speller;
use crate::{Program, SymbolId, TermId};

/// The most terms that named constants, as-patterns and captured variables may add to a program.
const MAX_COPIED_TERMS: usize = 10_000_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum RuleSide {
    Left,
    Right,
}

pub(super) struct Resolver<'a> {
    pub program: &'a Program,
    pub errors: &'a mut Vec<Diagnostic>,
    pub constants: Arc<Vec<Constant>>,
    pub signatures: ConstantSignatures,
    pub additions: Additions,
    pub speller: OnceCell<Speller<'a>>,
    /// The tree, file and symbol of the rule that is being translated.
    pub tree: &'a Tree,
    pub file: FileId,
    pub owner: Option<SymbolId>,
    pub drafts: Drafts,
    pub side: RuleSide,
    /// The bindings around this term that are not yet in scope.
    pub later_bindings: Vec<&'a [Clause]>,
    /// Whether the rule has a name that a declaration with a syntax error may have.
    pub has_unread_name: bool,
    copied_terms: usize,
}

impl<'a> Resolver<'a> {
    pub fn new(tree: &'a Tree, program: &'a Program, errors: &'a mut Vec<Diagnostic>) -> Self {
        Self {
            program,
            errors,
            constants: program.constants.clone(),
            signatures: ConstantSignatures::Ignored,
            additions: Additions::default(),
            speller: OnceCell::new(),
            tree,
            file: FileId::MAIN,
            owner: None,
            drafts: Drafts::default(),
            side: RuleSide::Left,
            later_bindings: Vec::new(),
            has_unread_name: false,
            copied_terms: 0,
        }
    }

    /// Counts terms that the source does not have. Past the limit it reports that, once.
    pub fn may_copy(&mut self, terms: usize, span: Span) -> bool {
        let was_within = !exceeds(self.copied_terms, MAX_COPIED_TERMS);
        self.copied_terms = self.copied_terms.saturating_add(terms);
        let is_within = !exceeds(self.copied_terms, MAX_COPIED_TERMS);
        if was_within && !is_within {
            let message = format!(
                "written out in the core language, this passes the limit of {MAX_COPIED_TERMS} added terms"
            );
            self.errors.push(Diagnostic::error(Code::TooLarge, span, message).hint(
                "a constant is copied to each use, and a variable to each `let`, `case` or lambda \
                 between its pattern and its use",
            ));
        }
        is_within
    }

    /// Whether `terms` more would stay within the limit. They are not counted yet, but if they would
    /// pass it, that is reported now.
    pub fn may_copy_later(&mut self, terms: usize, span: Span) -> bool {
        let fits = !exceeds(self.copied_terms.saturating_add(terms), MAX_COPIED_TERMS);
        self.may_copy(if fits { 0 } else { terms }, span)
    }

    /// Whether `name` is unknown, but may be declared by a line that has a syntax error.
    pub fn is_unread(&mut self, name: &str) -> bool {
        let is_unread = self.program.unread.contains(name) && !self.program.has_name(name);
        self.has_unread_name |= is_unread;
        is_unread
    }

    /// Stands for a term whose fault is reported. It has any type, so no other error follows.
    pub fn faulty(&mut self, span: Span) -> TermId {
        self.drafts.rule().add_variable("_", span).1
    }
}
