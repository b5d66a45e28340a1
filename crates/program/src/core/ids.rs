//! The ids of a program's parts.

use consfree_base::id;

id!(pub SortId);
id!(pub ConstructorId);
id!(
    /// A defined symbol.
    pub SymbolId
);

impl SortId {
    pub const BOOL: Self = Self(0);
}

impl ConstructorId {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);
    pub const NIL: Self = Self(2);
    pub const CONS: Self = Self(3);
}

id!(pub InstanceId);

impl InstanceId {
    /// In a [`crate::Query`], the instance whose one rule is the query itself.
    pub const GOAL: Self = Self(0);
}
