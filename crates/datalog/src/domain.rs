//! The paper's set B: the data in the input and on right-hand sides, with all its subterms.
//!
//! A cons-free program builds no data, so an evaluation meets no other. For the input `[a, b]` and a
//! program that names only `true`:
//!
//! ```text
//! B = { [a, b], [b], [], a, b, true }
//! ```

use consfree_base::{deep, distinct, reachable};
use consfree_program::{
    Head, Query, Rule, TermId, TermKind, Type, TypeId, ValueId, Values, VariableId,
};
use rustc_hash::FxHashMap;

/// A graph's domain with more pairs than this starts empty and grows on demand.
const MAX_PRODUCT: usize = 1 << 16;

/// B by type. Every constructor term that an evaluation meets is in it.
pub(crate) struct DataDomain {
    by_type: FxHashMap<TypeId, Vec<ValueId>>,
}

impl DataDomain {
    pub fn new(query: &Query, values: &mut Values, arguments: &[ValueId]) -> Self {
        let mut roots: Vec<_> = arguments.iter().copied().zip(query.parameter_types()).collect();
        // A rule may repeat a pattern at another type, as when `[]` is matched as one kind of list and
        // returned as another. What it matches is then in both types. These are by the type on the left.
        let mut retyped: FxHashMap<TypeId, Vec<_>> = FxHashMap::default();
        for (rule, typing) in query.instances().flat_map(|instance| query.rules(instance)) {
            for (pattern, [from, to]) in typing.retyped(rule) {
                retyped.entry(from).or_default().push((rule, pattern, to));
            }
            let constants = values.constants(rule);
            let typed = |term: TermId| Some((constants[term.index()]?, typing.ty(term)));
            roots.extend(rule.body_terms().filter_map(typed));
            if rule.compares() {
                roots.extend([ValueId::FALSE, ValueId::TRUE].map(|truth| (truth, TypeId::BOOL)));
            }
        }
        let types = query.types();
        let mut by_type: FxHashMap<TypeId, Vec<ValueId>> = FxHashMap::default();
        reachable(roots, |(value, ty), next| {
            for &(rule, pattern, to) in retyped.get(&ty).into_iter().flatten() {
                if matches(rule, &[pattern], &[value], values, |_, _| {}) {
                    next.push((value, to));
                }
            }
            let parts = values.parts(value).iter().copied();
            if let Head::Constructor(constructor) = values.head(value) {
                by_type.entry(ty).or_default().push(value);
                next.extend(parts.zip(query.program.field_types(types, constructor, ty)));
            } else {
                next.extend(parts.zip(types[ty].parts()));
            }
        });
        by_type.values_mut().for_each(|members| members.sort_unstable());
        Self { by_type }
    }

    /// Adds a whole alphabet, for a query whose word stands for any word over those letters.
    pub fn add_letters(&mut self, query: &Query, letters: &[ValueId]) {
        for letter in query.parameter_types().flat_map(|word| query.types()[word].parts()) {
            let members = self.by_type.entry(letter).or_default();
            *members = distinct([members, letters].concat());
        }
    }

    /// All arguments for a function of this type, if they are data and not too many.
    pub fn arguments(
        &self,
        query: &Query,
        values: &mut Values,
        ty: TypeId,
    ) -> Option<Vec<ValueId>> {
        match query.types()[ty] {
            Type::Arrow(from, _) if query.types().order(from) == 0 => {
                self.enumerate(query, values, from, MAX_PRODUCT)
            }
            _ => None,
        }
    }

    /// The members of a sort or a list type, each after its subterms.
    pub fn members(&self, ty: TypeId) -> &[ValueId] {
        self.by_type.get(&ty).map_or(&[], Vec::as_slice)
    }

    pub fn count(&self) -> usize {
        self.by_type.values().map(Vec::len).sum()
    }

    /// All values of an order-0 type; `None` for a product with more than `limit` of them.
    pub fn enumerate(
        &self,
        query: &Query,
        values: &mut Values,
        ty: TypeId,
        limit: usize,
    ) -> Option<Vec<ValueId>> {
        let Type::Product(left, right) = query.types()[ty] else {
            return Some(self.members(ty).to_vec());
        };
        let mut side = |ty| deep(|| self.enumerate(query, values, ty, limit));
        let (left, right) = (side(left)?, side(right)?);
        (left.len().saturating_mul(right.len()) <= limit).then(|| values.pairs(&left, &right))
    }
}

/// Whether each value matches its pattern. On the way, `bind` is told the value of each variable.
pub(crate) fn matches(
    rule: &Rule,
    patterns: &[TermId],
    arguments: &[ValueId],
    values: &Values,
    mut bind: impl FnMut(VariableId, ValueId),
) -> bool {
    let mut pending: Vec<_> = patterns.iter().zip(arguments).collect();
    while let Some((&pattern, &value)) = pending.pop() {
        if let TermKind::Variable(variable) = rule[pattern].kind {
            bind(variable, value);
        } else if rule[pattern].kind.head() == Some(values.head(value)) {
            pending.extend(rule.children(pattern).iter().zip(values.parts(value)));
        } else {
            return false;
        }
    }
    true
}

/// B for the whole program, reachable or not, without types and in order of id.
pub(crate) fn data_subterms(
    query: &Query,
    values: &mut Values,
    arguments: &[ValueId],
) -> Vec<ValueId> {
    let mut roots = arguments.to_vec();
    for rule in query.program.symbols().flat_map(|(_, symbol)| &symbol.rules).chain([query.goal()])
    {
        roots.extend(values.constants(rule).into_iter().flatten());
        if rule.compares() {
            roots.extend([ValueId::FALSE, ValueId::TRUE]);
        }
    }
    let within = values.within(roots);
    values.ids().filter(|&id| within[id.index()] && values.head(id) != Head::Pair).collect()
}
