//! Typed indices.

/// Declares a `u32` newtype that indexes an arena.
#[macro_export]
macro_rules! id {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name($visibility u32);

        #[allow(dead_code, reason = "not every id needs both conversions")]
        impl $name {
            #[inline]
            $visibility const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            $visibility const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

/// Lets an id index the arena that lies in a field: `index!(Program[SortId]: Sort = sorts)`.
#[macro_export]
macro_rules! index {
    ($owner:ty[$id:ty]: $item:ty = $($field:ident).+) => {
        impl std::ops::Index<$id> for $owner {
            type Output = $item;

            #[inline]
            fn index(&self, id: $id) -> &$item {
                &self.$($field).+[id.index()]
            }
        }
    };
}
