//! The paper's ⟦σ⟧ for each type, and its ordering ⊒.

use std::collections::{BTreeMap, BTreeSet};

use consfree_base::{Budget, Limit};
use consfree_program::{Query, Type, TypeId, ValueId, Values};
use rustc_hash::FxHashMap;

use crate::domain::DataDomain;

pub(super) struct Domain {
    pub members: Vec<ValueId>,
    pub position: FxHashMap<ValueId, usize>,
    /// The positions of each A and B with A ⊒ B.
    pub ordering: Vec<(u32, u32)>,
}

pub(super) struct Domains {
    pub values: Values,
    pub by_type: BTreeMap<TypeId, Domain>,
}

impl Domains {
    pub fn new(
        query: &Query,
        data: &DataDomain,
        mut values: Values,
        types: &BTreeSet<TypeId>,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let mut by_type: BTreeMap<TypeId, Domain> = BTreeMap::new();
        for &ty in types {
            budget.check(values.bytes())?;
            let (members, ordering) = match query.types()[ty] {
                // ⟦σ × τ⟧ is the product, ordered componentwise.
                Type::Product(a, b) => {
                    let (a, b) = (&by_type[&a], &by_type[&b]);
                    let width = b.members.len() as u32;
                    let with = |&(a1, a2): &(u32, u32)| {
                        b.ordering.iter().map(move |&(b1, b2)| (a1 * width + b1, a2 * width + b2))
                    };
                    let ordering = a.ordering.iter().flat_map(with).collect();
                    (values.pairs(&a.members, &b.members), ordering)
                }
                // ⟦σ ⇒ τ⟧ is the powerset of ⟦σ⟧ × ⟦τ⟧, ordered by inclusion. A position's bits
                // say which pairs its set has.
                Type::Arrow(a, b) => {
                    let (arguments, results) = (&by_type[&a].members, &by_type[&b].members);
                    let with_results = |&a: &ValueId| results.iter().map(move |&b| [a, b]);
                    let entries: Vec<_> = arguments.iter().flat_map(with_results).collect();
                    let sets = 0..1u32 << entries.len();
                    let chosen = |set: u32| {
                        (0..entries.len())
                            .filter(|at| set >> at & 1 == 1)
                            .map(|at| entries[at])
                            .collect()
                    };
                    let ordering =
                        sets.clone().flat_map(|set| subsets(set).map(move |subset| (set, subset)));
                    (sets.map(|set| values.graph(chosen(set))).collect(), ordering.collect())
                }
                // ⟦κ⟧ is the members of B of that sort, ordered by equality.
                _ => {
                    let members = data.members(ty);
                    (members.to_vec(), (0..members.len() as u32).map(|at| (at, at)).collect())
                }
            };
            let position = members.iter().copied().zip(0..).collect();
            by_type.insert(ty, Domain { members, position, ordering });
        }
        Ok(Self { values, by_type })
    }

    pub fn count(&self, types: impl Iterator<Item = TypeId>) -> usize {
        types.map(|ty| self.by_type[&ty].members.len()).fold(1, usize::saturating_mul)
    }

    /// The number of a tuple among all tuples of its types.
    pub fn rank(&self, tuple: impl Iterator<Item = (TypeId, ValueId)>) -> usize {
        tuple.fold(0, |rank, (ty, value)| {
            let domain = &self.by_type[&ty];
            rank * domain.members.len() + domain.position[&value]
        })
    }

    /// The tuple with this number.
    pub fn tuple(&self, types: &[TypeId], mut rank: usize) -> Vec<ValueId> {
        let mut tuple = vec![ValueId::NIL; types.len()];
        for (value, ty) in tuple.iter_mut().zip(types).rev() {
            let members = &self.by_type[ty].members;
            (*value, rank) = (members[rank % members.len()], rank / members.len());
        }
        tuple
    }
}

/// Each number whose bits are among those of `set`.
fn subsets(set: u32) -> impl Iterator<Item = u32> {
    std::iter::successors(Some(set), move |&last| Some(last.checked_sub(1)? & set))
}
