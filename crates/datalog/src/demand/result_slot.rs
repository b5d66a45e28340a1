//! What a call's row says of its results: none, the only one, or where their set is.

use consfree_base::id;
use consfree_program::ValueId;

id!(pub(crate) BlockNodeId);

/// The word of a call's row that holds its results.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct ResultSlot(pub u32);

impl ResultSlot {
    pub const EMPTY: Self = Self(u32::MAX);
    pub const SET: u32 = 1 << 31;

    #[inline]
    pub fn only(self) -> Option<ValueId> {
        (self.0 < Self::SET).then_some(ValueId(self.0))
    }

    #[inline]
    pub fn set(self) -> Option<BlockNodeId> {
        (self.0 >= Self::SET && self != Self::EMPTY).then_some(BlockNodeId(self.0 & !Self::SET))
    }
}
