//! Named constants. Each is checked once, after those that it names, and copied to its uses.
//!
//! ```text
//! let ones = [true, true]
//! f w -> w == ones                  f w -> w == [true, true]
//! ```

use std::sync::Arc;

use consfree_base::{Components, deep};
use consfree_syntax::tree::{self, Declaration, Ident, TermKind as Syntax};
use consfree_syntax::{Code, Diagnostic, FileId, Span};
use rustc_hash::FxHashMap;

use super::resolver::{Resolver, RuleSide};
use super::{ConstantSignatures, ParsedFile};
use crate::core::program::{Constant, Global};
use crate::typing::infer::infer_goal;
use crate::typing::unify::Unifier;
use crate::wording::shown;
use crate::{Rule, TermId, Types, Written};

impl<'a> Resolver<'a> {
    pub fn define_constants(&mut self, files: &[ParsedFile<'a>]) {
        let mut definitions = Vec::new();
        let (mut uses, mut named) = (Vec::new(), Vec::new());
        for (number, file) in files.iter().enumerate() {
            (self.tree, self.file) = (&file.module.tree, FileId::numbered(number));
            for declaration in &file.module.declarations {
                if let &Declaration::Constant { name, value } = declaration
                    && self.constants.get(definitions.len()).is_some_and(|it| it.span == name.span)
                {
                    let (user, own) = (definitions.len(), self.constants_in(value));
                    uses.extend(own.iter().map(|&(used, _)| (user, used)));
                    named.push(own);
                    definitions.push((self.tree, name, value));
                }
            }
        }
        let components = Components::new(definitions.len(), &uses);
        // Each use of a constant copies it, and a copy has at least as many terms as it is deep. So
        // a long chain like `let c2 = true :: c1` can be refused before anything is copied.
        let (mut depths, mut to_copy) = (vec![0; definitions.len()], 0usize);
        for &index in components.members.iter().flatten() {
            for &(used, depth) in &named[index] {
                to_copy = to_copy.saturating_add(depths[used]);
                depths[index] = depths[index].max(depths[used] + depth);
            }
            self.may_copy_later(to_copy, definitions[index].1.span);
        }
        let mut types = None;
        for members in &components.members {
            let (tree, name, value) = definitions[members[0]];
            (self.tree, self.file) = (tree, name.span.file);
            if components.on_cycle(members[0]) {
                self.complain_of_cycle(name, &members[1..]);
            } else {
                let types = types.get_or_insert_with(|| self.program.types.clone());
                self.define(members[0], name, value, types);
            }
        }
    }

    /// The constants that a piece of data names, each with a lower bound on how deep it lies there.
    fn constants_in(&self, value: tree::TermId) -> Vec<(usize, usize)> {
        let (mut pending, mut found) = (vec![(value, 0)], Vec::new());
        while let Some((term, depth)) = pending.pop() {
            let below = |&part: &tree::TermId| (part, depth + 1);
            match &self.tree[term].kind {
                Syntax::Name(name) => {
                    let global = self.program.global_in(self.file, &self.tree[*name]);
                    if let Some(Global::Constant(index)) = global {
                        found.push((index, depth));
                    }
                }
                Syntax::List(parts) | Syntax::Tuple(parts) => {
                    pending.extend(parts.iter().map(below))
                }
                Syntax::Apply(head, arguments) => {
                    pending.extend(arguments.iter().map(below).chain([(*head, depth)]));
                }
                Syntax::Cons(items, rest) => {
                    pending.extend(items.iter().map(below).chain([(*rest, depth + items.len())]));
                }
                Syntax::Wildcard | Syntax::String(_) | Syntax::As(..) => {}
                // These compute, which is refused when the constant is defined.
                Syntax::If(_) | Syntax::Logic(..) | Syntax::Equal(_) | Syntax::Unequal(_) => {}
                Syntax::Lambda(..) | Syntax::Let(..) | Syntax::Where(..) => {}
                Syntax::Case(..) | Syntax::Guards(_) => {}
            }
        }
        found
    }

    fn complain_of_cycle(&mut self, name: Ident, others: &[usize]) {
        let message =
            format!("the constant {} is defined in terms of itself", shown(&self.tree[name.name]));
        let error = Diagnostic::error(Code::Type, name.span, message)
            .hint("data is finite; for something endless, write rules");
        let related = others.iter().take(4).map(|&other| self.constants[other].span);
        self.errors
            .push(related.fold(error, |error, span| error.related(span, "through this one")));
    }

    fn define(&mut self, index: usize, name: Ident, value: tree::TermId, types: &mut Types) {
        let errors_before = self.errors.len();
        self.drafts.open(self.tree[value].span);
        self.patterns(&[]);
        self.term(value);
        let mut rule = self.drafts.close().rule;
        if self.errors.len() > errors_before {
            return;
        }
        let is_computed =
            |&term: &TermId| rule[term].kind.data_head().is_none() && rule.variable(term).is_none();
        if let Some(computed) = rule.terms().rfind(is_computed) {
            let name = &self.tree[name.name];
            let message =
                format!("the constant {} must be data, but this is computed", shown(name));
            let error = Diagnostic::error(Code::Type, rule[computed].span, message);
            return self.errors.push(error.hint(format!("write a rule instead: `{name} -> …`")));
        }
        // Only a faulty constant that this one names can have left a variable, and that is reported.
        if !rule[rule.body()].is_data {
            return;
        }
        if let Err(errors) = infer_goal(self.program, types, &mut rule, &[]) {
            return self.errors.extend(errors);
        }
        let found = rule.types[rule.body().index()];
        match self.constants[index].signature {
            Some((wanted, span)) if !Unifier::new(types).can_unify(wanted, found) => {
                let found = self.program.brief_type(types, found);
                let message = format!("this signature does not fit the constant's type `{found}`");
                self.errors.push(Diagnostic::error(Code::Type, span, message));
            }
            Some((wanted, _)) if types.is_polymorphic(found) => {
                rule.term_mut(rule.body()).signature = Some(wanted);
            }
            _ => {}
        }
        let closed = rule.types.iter().map(|&ty| (!types.is_polymorphic(ty)).then_some(ty));
        let constant = &mut Arc::make_mut(&mut self.constants)[index];
        constant.closed_types = closed.collect();
        constant.value = Some(rule);
    }

    /// A copy of a constant, as a term or a pattern.
    pub fn constant(&mut self, index: usize, span: Span) -> TermId {
        let constants = self.constants.clone();
        let constant = &constants[index];
        let Some(value) = &constant.value else { return self.faulty(span) };
        let size = match self.side {
            RuleSide::Left => written_size(value),
            RuleSide::Right => value.term_count(),
        };
        if !self.may_copy(size, span) {
            return self.faulty(span);
        }
        let rule = self.drafts.rule();
        let first = rule.term_count();
        let root = match self.side {
            RuleSide::Left => copy_as_tree(value, value.body(), rule, span),
            RuleSide::Right => copy_shared(constant, value, rule, span),
        };
        if self.signatures == ConstantSignatures::Ignored {
            (first..rule.term_count())
                .for_each(|it| rule.term_mut(TermId::new(it)).signature = None);
        }
        rule.term_mut(root).written = Written::AsItIs;
        root
    }
}

/// The number of terms when nothing is shared.
fn written_size(value: &Rule) -> usize {
    let mut sizes: Vec<usize> = Vec::new();
    for term in value.terms() {
        let children = value.children(term).iter();
        sizes.push(children.fold(1, |size, child| sizes[child.index()].saturating_add(size)));
    }
    sizes[value.body().index()]
}

fn copy_as_tree(value: &Rule, term: TermId, rule: &mut Rule, span: Span) -> TermId {
    let copy = |&child: &TermId| deep(|| copy_as_tree(value, child, rule, span));
    let children: Vec<_> = value.children(term).iter().map(copy).collect();
    let copy = rule.add(value[term].kind, &children, span);
    rule.term_mut(copy).signature = value[term].signature;
    copy
}

/// Equal parts are copied once, so constants that double one another stay small.
fn copy_shared(constant: &Constant, value: &Rule, rule: &mut Rule, span: Span) -> TermId {
    let mut known = FxHashMap::default();
    let mut copies: Vec<TermId> = Vec::new();
    for term in value.terms() {
        let kind = value[term].kind;
        let children: Vec<_> = value.children(term).iter().map(|it| copies[it.index()]).collect();
        let mut add = || rule.add_as(Written::Implied, kind, &children, span);
        let copy = match constant.closed_types[term.index()] {
            Some(ty) => *known.entry((kind, children.clone(), ty)).or_insert_with(add),
            None => add(),
        };
        rule.term_mut(copy).signature = value[term].signature.or(rule[copy].signature);
        copies.push(copy);
    }
    copies[value.body().index()]
}
