//! What a comparison of two sets looks for.

use std::ops::{BitAnd, BitXor};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mismatch {
    /// A member of just one of them. With none, they are equal.
    Either,
    /// A member of the first alone. With none, it is a subset of the second.
    OnlyFirst,
    OnlySecond,
}

impl Mismatch {
    /// Whether something with these memberships is one; or the same for many, a bit each.
    pub fn of<T: Copy + BitXor<Output = T> + BitAnd<Output = T>>(self, first: T, second: T) -> T {
        match self {
            Self::Either => first ^ second,
            Self::OnlyFirst => (first ^ second) & first,
            Self::OnlySecond => (first ^ second) & second,
        }
    }

    /// The same question, with the two sets in the other order.
    pub fn flipped(self) -> Self {
        match self {
            Self::Either => Self::Either,
            Self::OnlyFirst => Self::OnlySecond,
            Self::OnlySecond => Self::OnlyFirst,
        }
    }
}
