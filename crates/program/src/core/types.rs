//! Types, interned so that equal types have equal ids.

use std::ops::Index;

use consfree_base::{deep, id};
use consfree_syntax::{Code, Diagnostic, Span};
use rustc_hash::FxHashMap;

use crate::{ConstructorId, SortId};

/// The most nodes that one type may have when it is written out.
const MAX_TYPE_SIZE: u32 = 200_000;

id!(pub TypeId);

impl TypeId {
    pub const BOOL: Self = Self(0);
    /// `[bool]`
    pub const LIST: Self = Self(1);
    /// `'a`
    pub(crate) const OPEN: Self = Self(2);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Sort(SortId),
    List(TypeId),
    Product(TypeId, TypeId),
    Arrow(TypeId, TypeId),
    /// A variable of a polymorphic symbol. Specialised copies have none.
    Parameter(u32),
}

impl Type {
    pub fn parts(self) -> impl Iterator<Item = TypeId> {
        let parts = match self {
            Self::Sort(_) | Self::Parameter(_) => [None, None],
            Self::List(item) => [Some(item), None],
            Self::Product(a, b) | Self::Arrow(a, b) => [Some(a), Some(b)],
        };
        parts.into_iter().flatten()
    }

    pub(crate) fn map_parts(self, mut part: impl FnMut(TypeId) -> TypeId) -> Self {
        match self {
            Self::Sort(_) | Self::Parameter(_) => self,
            Self::List(item) => Self::List(part(item)),
            Self::Product(a, b) => Self::Product(part(a), part(b)),
            Self::Arrow(a, b) => Self::Arrow(part(a), part(b)),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Sort {
    pub name: String,
    pub constructors: Vec<ConstructorId>,
}

#[derive(Clone, Copy, Debug)]
struct TypeInfo {
    ty: Type,
    order: u32,
    arrow_depth: u32,
    size: u32,
    polymorphic: bool,
    lists_functions: bool,
}

#[derive(Clone, Debug)]
pub struct Types {
    entries: Vec<TypeInfo>,
    ids: FxHashMap<Type, TypeId>,
}

impl Index<TypeId> for Types {
    type Output = Type;

    fn index(&self, id: TypeId) -> &Type {
        &self.entries[id.index()].ty
    }
}

impl Types {
    pub(crate) fn new() -> Self {
        let mut types = Self { entries: Vec::new(), ids: FxHashMap::default() };
        types.intern(Type::Sort(SortId::BOOL));
        types.intern(Type::List(TypeId::BOOL));
        types.intern(Type::Parameter(0));
        types
    }

    /// How many types there are. A type's parts have smaller ids than it has.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn intern(&mut self, ty: Type) -> TypeId {
        *self.ids.entry(ty).or_insert_with(|| {
            let parts = || ty.parts().map(|part| self.entries[part.index()]);
            let mut entry = TypeInfo {
                ty,
                order: parts().map(|part| part.order).max().unwrap_or(0),
                arrow_depth: parts().map(|part| part.arrow_depth).max().unwrap_or(0),
                size: parts().fold(1, |size, part| part.size.saturating_add(size)),
                polymorphic: parts().any(|part| part.polymorphic),
                lists_functions: parts().any(|part| part.lists_functions),
            };
            match ty {
                Type::Arrow(from, _) => {
                    entry.order = entry.order.max(self.entries[from.index()].order + 1);
                    entry.arrow_depth += 1;
                }
                Type::List(_) => entry.lists_functions |= entry.order > 0,
                Type::Parameter(_) => entry.polymorphic = true,
                Type::Sort(_) | Type::Product(..) => {}
            }
            self.entries.push(entry);
            TypeId::new(self.entries.len() - 1)
        })
    }

    pub fn order(&self, id: TypeId) -> u32 {
        self.entries[id.index()].order
    }

    pub fn arrow_depth(&self, id: TypeId) -> u32 {
        self.entries[id.index()].arrow_depth
    }

    pub(crate) fn size(&self, id: TypeId) -> usize {
        self.entries[id.index()].size as usize
    }

    pub(crate) fn is_polymorphic(&self, id: TypeId) -> bool {
        self.entries[id.index()].polymorphic
    }

    /// Whether the type is, or holds, a list of functions.
    pub(crate) fn lists_functions(&self, id: TypeId) -> bool {
        self.entries[id.index()].lists_functions
    }

    /// Whether a variable of this type is unary: it is data, or gives data for one argument.
    pub fn is_unary(&self, id: TypeId) -> bool {
        match self[id] {
            Type::Arrow(_, result) => self.order(result) == 0,
            _ => self.order(id) == 0,
        }
    }

    pub(crate) fn check_size(&self, id: TypeId, span: Span) -> Result<(), Diagnostic> {
        if self.entries[id.index()].size <= MAX_TYPE_SIZE {
            return Ok(());
        }
        let message = format!("this type is larger than the limit of {MAX_TYPE_SIZE} nodes");
        Err(Diagnostic::error(Code::TooLarge, span, message))
    }

    /// The argument and the result of each arrow in turn: `(a, b => c)`, `(b, c)` for `a => b => c`.
    pub fn arrows(&self, id: TypeId) -> impl Iterator<Item = (TypeId, TypeId)> {
        let split = |id: TypeId| match self[id] {
            Type::Arrow(from, to) => Some((from, to)),
            _ => None,
        };
        std::iter::successors(split(id), move |&(_, to)| split(to))
    }

    /// The type that is left after `count` arguments.
    pub fn after(&self, id: TypeId, count: usize) -> TypeId {
        self.arrows(id).take(count).last().map_or(id, |(_, to)| to)
    }

    pub(crate) fn function(
        &mut self,
        arguments: impl DoubleEndedIterator<Item = TypeId>,
        result: TypeId,
    ) -> TypeId {
        arguments.rfold(result, |to, from| self.intern(Type::Arrow(from, to)))
    }

    /// Records in `known` what each part of `scheme` stands for in its instance `ty`.
    pub(crate) fn bind(&self, scheme: TypeId, ty: TypeId, known: &mut FxHashMap<TypeId, TypeId>) {
        let mut pending = vec![(scheme, ty)];
        while let Some((scheme, ty)) = pending.pop() {
            if self.is_polymorphic(scheme) && known.insert(scheme, ty).is_none() {
                pending.extend(self[scheme].parts().zip(self[ty].parts()));
            }
        }
    }

    /// Replaces parameters as `known` says, and those that it leaves open by `bool`.
    pub(crate) fn substitute(
        &mut self,
        id: TypeId,
        known: &mut FxHashMap<TypeId, TypeId>,
    ) -> TypeId {
        if !self.is_polymorphic(id) {
            return id;
        }
        if let Some(&ty) = known.get(&id) {
            return ty;
        }
        let ty = match self[id] {
            Type::Parameter(_) => Type::Sort(SortId::BOOL),
            ty => ty.map_parts(|part| deep(|| self.substitute(part, known))),
        };
        let ty = self.intern(ty);
        known.insert(id, ty);
        ty
    }
}
