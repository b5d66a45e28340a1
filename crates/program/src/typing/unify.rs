//! Unification on graphs of types.
//!
//! There is no occurs check, which would be quadratic on deep terms: a cycle is let through, and
//! found when the type is read back.

use consfree_base::deep;
use ena::unify::{InPlaceUnificationTable, NoError, UnifyKey, UnifyValue};
use rustc_hash::FxHashMap;

use crate::{Type, TypeId, Types};

/// A type that may still have unknown parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Slot(u32);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Shape {
    Unknown,
    /// A type without parameters, which is unfolded only as far as needed.
    Known(TypeId),
    List(Slot),
    Product(Slot, Slot),
    Arrow(Slot, Slot),
}

impl UnifyKey for Slot {
    type Value = Shape;

    fn index(&self) -> u32 {
        self.0
    }

    fn from_index(index: u32) -> Self {
        Self(index)
    }

    fn tag() -> &'static str {
        "Slot"
    }
}

impl UnifyValue for Shape {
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
    table: InPlaceUnificationTable<Slot>,
}

/// The types that were read back so far. Reading with one of these keeps parameters consistent.
#[derive(Default)]
pub(crate) struct Reading {
    /// `None` marks a slot that is being read, or that lies on a cycle.
    read: FxHashMap<Slot, Option<TypeId>>,
    parameters: u32,
}

impl<'a> Unifier<'a> {
    pub fn new(types: &'a mut Types) -> Self {
        Self { types, table: InPlaceUnificationTable::new() }
    }

    pub fn slot_count(&self) -> usize {
        self.table.len()
    }

    pub fn slot(&mut self, shape: Shape) -> Slot {
        self.table.new_key(shape)
    }

    pub fn unknown(&mut self) -> Slot {
        self.slot(Shape::Unknown)
    }

    pub fn function(&mut self, parameters: &[Slot], result: Slot) -> Slot {
        parameters.iter().rfold(result, |to, &from| self.slot(Shape::Arrow(from, to)))
    }

    /// A copy of `scheme` whose parameters are new unknowns.
    pub fn fresh(&mut self, scheme: TypeId) -> Slot {
        self.instantiate(scheme, &mut FxHashMap::default())
    }

    /// The same, but `fresh` keeps the slot of each part of `scheme` that has a parameter.
    pub fn instantiate(&mut self, scheme: TypeId, fresh: &mut FxHashMap<TypeId, Slot>) -> Slot {
        if !self.types.is_polymorphic(scheme) {
            return self.slot(Shape::Known(scheme));
        }
        if let Some(&slot) = fresh.get(&scheme) {
            return slot;
        }
        let shape = self.shape_of(scheme, |this, part| deep(|| this.instantiate(part, fresh)));
        let slot = self.slot(shape);
        fresh.insert(scheme, slot);
        slot
    }

    fn shape_of(&mut self, ty: TypeId, mut part: impl FnMut(&mut Self, TypeId) -> Slot) -> Shape {
        match self.types[ty] {
            Type::Parameter(_) => Shape::Unknown,
            Type::Sort(_) => Shape::Known(ty),
            Type::List(item) => Shape::List(part(self, item)),
            Type::Product(a, b) => Shape::Product(part(self, a), part(self, b)),
            Type::Arrow(a, b) => Shape::Arrow(part(self, a), part(self, b)),
        }
    }

    fn unfolded(&mut self, shape: Shape) -> Shape {
        match shape {
            Shape::Known(ty) => self.shape_of(ty, |this, part| this.slot(Shape::Known(part))),
            _ => shape,
        }
    }

    /// The argument and result of `function`, unless it is known not to be a function.
    pub fn split_arrow(&mut self, function: Slot) -> Option<(Slot, Slot)> {
        let shape = self.table.probe_value(function);
        match self.unfolded(shape) {
            Shape::Arrow(from, to) => Some((from, to)),
            Shape::Unknown => {
                let (from, to) = (self.unknown(), self.unknown());
                self.table.union_value(function, Shape::Arrow(from, to));
                Some((from, to))
            }
            _ => None,
        }
    }

    /// Makes the two equal, or changes nothing and returns false.
    pub fn unify(&mut self, a: Slot, b: Slot) -> bool {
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
    fn join(&mut self, a: Slot, b: Slot, pending: &mut Vec<(Slot, Slot)>) -> bool {
        if self.table.unioned(a, b) {
            return true;
        }
        let shapes = (self.table.probe_value(a), self.table.probe_value(b));
        self.table.union(a, b);
        match shapes {
            (Shape::Unknown, _) | (_, Shape::Unknown) => {}
            (Shape::Known(a), Shape::Known(b)) => return a == b,
            (a, b) => match (self.unfolded(a), self.unfolded(b)) {
                (Shape::List(a), Shape::List(b)) => pending.push((a, b)),
                (Shape::Product(a1, a2), Shape::Product(b1, b2))
                | (Shape::Arrow(a1, a2), Shape::Arrow(b1, b2)) => {
                    pending.extend([(a1, b1), (a2, b2)])
                }
                _ => return false,
            },
        }
        true
    }

    /// The type in `slot`, with parameters for its unknowns; `None` if it contains itself.
    pub fn read(&mut self, slot: Slot, reading: &mut Reading) -> Option<TypeId> {
        let root = self.table.find(slot);
        let shape = self.table.probe_value(root);
        if let Shape::Known(ty) = shape {
            return Some(ty);
        }
        if let Some(&known) = reading.read.get(&root) {
            return known;
        }
        reading.read.insert(root, None);
        let mut part = |part| deep(|| self.read(part, reading));
        let ty = match shape {
            Shape::List(item) => Type::List(part(item)?),
            Shape::Product(a, b) => Type::Product(part(a)?, part(b)?),
            Shape::Arrow(a, b) => Type::Arrow(part(a)?, part(b)?),
            Shape::Unknown | Shape::Known(_) => {
                reading.parameters += 1;
                Type::Parameter(reading.parameters - 1)
            }
        };
        let ty = self.types.intern(ty);
        reading.read.insert(root, Some(ty));
        Some(ty)
    }
}
