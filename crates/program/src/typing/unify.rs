//! Unification on graphs of types.
//!
//! ```text
//! 'a => ['a]    with    bool => 'b        makes 'a a `bool`, and 'b a `[bool]`
//! ```
//!
//! Each type is a [`TypeSlot`] in a union-find table, and unifying two slots merges them and then
//! their parts. There is no occurs check, which would be quadratic on deep terms: `'a = ['a]` is let
//! through, and the cycle is found when the type is read back.

use consfree_base::deep;
use ena::unify::{InPlaceUnificationTable, NoError, UnifyKey, UnifyValue};
use rustc_hash::FxHashMap;

use crate::{Type, TypeId, Types};

/// A type that may still have unknown parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TypeSlot(u32);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Structure {
    Unknown,
    /// A type without parameters, which is unfolded only as far as needed.
    Known(TypeId),
    List(TypeSlot),
    Product(TypeSlot, TypeSlot),
    Arrow(TypeSlot, TypeSlot),
}

impl UnifyKey for TypeSlot {
    type Value = Structure;

    fn index(&self) -> u32 {
        self.0
    }

    fn from_index(index: u32) -> Self {
        Self(index)
    }

    fn tag() -> &'static str {
        "TypeSlot"
    }
}

impl UnifyValue for Structure {
    type Error = NoError;

    /// Keeps the more informative. [`Unifier::unify`] has checked that they agree.
    fn unify_values(a: &Self, b: &Self) -> Result<Self, NoError> {
        Ok(match (a, b) {
            (Self::Unknown, _) | (_, Self::Known(_)) => *b,
            _ => *a,
        })
    }
}

pub(crate) struct Unifier<'a> {
    pub types: &'a mut Types,
    table: InPlaceUnificationTable<TypeSlot>,
}

/// The types that were read back so far. Reading with one of these keeps parameters consistent.
#[derive(Default)]
pub(crate) struct Reading {
    /// `None` marks a slot that is being read, or that lies on a cycle.
    read: FxHashMap<TypeSlot, Option<TypeId>>,
    parameters: u32,
}

impl<'a> Unifier<'a> {
    pub fn new(types: &'a mut Types) -> Self {
        Self { types, table: InPlaceUnificationTable::new() }
    }

    pub fn slot_count(&self) -> usize {
        self.table.len()
    }

    pub fn slot(&mut self, structure: Structure) -> TypeSlot {
        self.table.new_key(structure)
    }

    pub fn unknown(&mut self) -> TypeSlot {
        self.slot(Structure::Unknown)
    }

    pub fn function(&mut self, parameters: &[TypeSlot], result: TypeSlot) -> TypeSlot {
        parameters.iter().rfold(result, |to, &from| self.slot(Structure::Arrow(from, to)))
    }

    /// A copy of `scheme` whose parameters are new unknowns.
    pub fn fresh(&mut self, scheme: TypeId) -> TypeSlot {
        self.instantiate(scheme, &mut FxHashMap::default())
    }

    /// The same, but `fresh` keeps the slot of each part of `scheme` that has a parameter.
    pub fn instantiate(
        &mut self,
        scheme: TypeId,
        fresh: &mut FxHashMap<TypeId, TypeSlot>,
    ) -> TypeSlot {
        if !self.types.is_polymorphic(scheme) {
            return self.slot(Structure::Known(scheme));
        }
        if let Some(&slot) = fresh.get(&scheme) {
            return slot;
        }
        let structure =
            self.structure_of(scheme, |this, part| deep(|| this.instantiate(part, fresh)));
        let slot = self.slot(structure);
        fresh.insert(scheme, slot);
        slot
    }

    fn structure_of(
        &mut self,
        ty: TypeId,
        mut part: impl FnMut(&mut Self, TypeId) -> TypeSlot,
    ) -> Structure {
        match self.types[ty] {
            Type::Parameter(_) => Structure::Unknown,
            Type::Sort(_) => Structure::Known(ty),
            Type::List(item) => Structure::List(part(self, item)),
            Type::Product(a, b) => Structure::Product(part(self, a), part(self, b)),
            Type::Arrow(a, b) => Structure::Arrow(part(self, a), part(self, b)),
        }
    }

    fn unfolded(&mut self, structure: Structure) -> Structure {
        match structure {
            Structure::Known(ty) => {
                self.structure_of(ty, |this, part| this.slot(Structure::Known(part)))
            }
            _ => structure,
        }
    }

    /// The argument and result of `function`, unless it is known not to be a function.
    pub fn split_arrow(&mut self, function: TypeSlot) -> Option<(TypeSlot, TypeSlot)> {
        let structure = self.table.probe_value(function);
        match self.unfolded(structure) {
            Structure::Arrow(from, to) => Some((from, to)),
            Structure::Unknown => {
                let (from, to) = (self.unknown(), self.unknown());
                self.table.union_value(function, Structure::Arrow(from, to));
                Some((from, to))
            }
            _ => None,
        }
    }

    /// Makes the two equal, or changes nothing and returns false.
    pub fn unify(&mut self, a: TypeSlot, b: TypeSlot) -> bool {
        let snapshot = self.table.snapshot();
        let mut pending = Vec::new();
        let mut next = Some((a, b));
        while let Some((a, b)) = next {
            if !self.join(a, b, &mut pending) {
                self.table.rollback_to(snapshot);
                return false;
            }
            next = pending.pop();
        }
        self.table.commit(snapshot);
        true
    }

    /// Whether two types have a common instance.
    pub fn can_unify(&mut self, a: TypeId, b: TypeId) -> bool {
        let [a, b] = [a, b].map(|ty| self.fresh(ty));
        self.unify(a, b)
    }

    /// Joins two slots if their outermost forms agree, and leaves their parts in `pending`.
    fn join(&mut self, a: TypeSlot, b: TypeSlot, pending: &mut Vec<(TypeSlot, TypeSlot)>) -> bool {
        if self.table.unioned(a, b) {
            return true;
        }
        let structures = (self.table.probe_value(a), self.table.probe_value(b));
        self.table.union(a, b);
        match structures {
            (Structure::Unknown, _) | (_, Structure::Unknown) => {}
            (Structure::Known(a), Structure::Known(b)) => return a == b,
            (a, b) => match (self.unfolded(a), self.unfolded(b)) {
                (Structure::List(a), Structure::List(b)) => pending.push((a, b)),
                (Structure::Product(a1, a2), Structure::Product(b1, b2))
                | (Structure::Arrow(a1, a2), Structure::Arrow(b1, b2)) => {
                    pending.extend([(a1, b1), (a2, b2)])
                }
                _ => return false,
            },
        }
        true
    }

    /// The type in `slot`, with parameters for its unknowns; `None` if it contains itself.
    pub fn read(&mut self, slot: TypeSlot, reading: &mut Reading) -> Option<TypeId> {
        let root = self.table.find(slot);
        let structure = self.table.probe_value(root);
        if let Structure::Known(ty) = structure {
            return Some(ty);
        }
        if let Some(&known) = reading.read.get(&root) {
            return known;
        }
        reading.read.insert(root, None);
        let mut part = |part| deep(|| self.read(part, reading));
        let ty = match structure {
            Structure::List(item) => Type::List(part(item)?),
            Structure::Product(a, b) => Type::Product(part(a)?, part(b)?),
            Structure::Arrow(a, b) => Type::Arrow(part(a)?, part(b)?),
            Structure::Unknown | Structure::Known(_) => {
                reading.parameters += 1;
                Type::Parameter(reading.parameters - 1)
            }
        };
        let ty = self.types.intern(ty);
        reading.read.insert(root, Some(ty));
        Some(ty)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_clash_binds_nothing_and_a_cycle_is_found_on_reading() {
        let mut types = Types::new();
        let mut it = Unifier::new(&mut types);
        let (a, truth, list) = (it.unknown(), it.fresh(TypeId::BOOL), it.fresh(TypeId::LIST));
        let (same, mixed) = (it.function(&[a], a), it.function(&[truth], list));
        assert!(!it.unify(same, mixed));
        let list_of_a = it.slot(Structure::List(a));
        assert!(it.unify(a, list_of_a), "'a is still unknown");
        assert_eq!(it.read(a, &mut Reading::default()), None);
    }
}
