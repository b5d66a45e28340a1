//! The simply typed copies of symbols, as data. A copy is also called an *instance*.
//! `typing/specialise.rs` makes them.

use consfree_syntax::Span;
use rustc_hash::FxHashMap;

use crate::{InstanceId, Rule, SymbolId, TermId, TypeId, Types};

/// A symbol at one type.
#[derive(Clone, Debug)]
pub struct Instance {
    /// `None` for [`InstanceId::GOAL`].
    pub symbol: Option<SymbolId>,
    pub ty: TypeId,
    /// The instance that first mentions it, and where.
    pub(crate) first_use: Option<(InstanceId, Span)>,
    /// One for each rule.
    pub(crate) typings: Vec<Typing>,
}

/// What the terms of one rule are in one instance.
#[derive(Clone, Debug)]
pub struct Typing {
    pub(crate) types: Vec<TypeId>,
    /// Sorted by term.
    pub(crate) callees: Vec<(TermId, InstanceId)>,
}

impl Typing {
    pub fn ty(&self, term: TermId) -> TypeId {
        self.types[term.index()]
    }

    /// The patterns that `rule` repeats at another type, each with its type on the left and on the
    /// right. `f [(x, [])] -> [(x, [])]` may take a `[bool * list]` and give a `[bool * [letter]]`.
    pub fn retyped(&self, rule: &Rule) -> impl Iterator<Item = (TermId, [TypeId; 2])> {
        rule.body_terms().filter_map(move |term| {
            let pattern = rule[term].reuses?;
            let [from, to] = [pattern, term].map(|it| self.ty(it));
            (from != to).then_some((pattern, [from, to]))
        })
    }

    /// The instance of the symbol that heads `term`.
    pub fn callee(&self, term: TermId) -> InstanceId {
        self.callees[self.callees.partition_point(|&(earlier, _)| earlier < term)].1
    }

    /// Each term on the right that a symbol heads, with that symbol's instance.
    pub fn callees(&self) -> &[(TermId, InstanceId)] {
        &self.callees
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Instances {
    pub types: Types,
    pub list: Vec<Instance>,
    pub(crate) ids: FxHashMap<(SymbolId, TypeId), InstanceId>,
    /// The instances before this one have their typings.
    pub(crate) typed: usize,
    /// The terms and type nodes of all typings so far, which have a limit.
    pub(crate) nodes: usize,
}

impl Instances {
    pub fn new(types: Types) -> Self {
        Self { types, list: Vec::new(), ids: FxHashMap::default(), typed: 0, nodes: 0 }
    }
}
