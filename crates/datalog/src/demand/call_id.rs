//! The name of a call in all tables.

use consfree_base::id;

id!(
    /// The offset of a call's row, so newer calls have greater ids.
    pub(crate) CallId
);

impl CallId {
    /// No row starts here.
    pub const NONE: Self = Self(0);
}
