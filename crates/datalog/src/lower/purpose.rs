//! What a run must leave behind decides which optimisations it may use.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Only the query's results.
    Results,
    /// A derivation, or the calls that get nowhere.
    Explanation,
    /// Every call of the source, with all its results.
    Facts,
    /// The same with no optimisation: each call is tabled, and is waited for in a frame.
    Plain,
}

impl Purpose {
    pub(crate) fn inlines(self) -> bool {
        self == Self::Results
    }

    /// Whether some calls, and some results of tail calls, may stay out of the tables.
    pub(crate) fn may_forget(self) -> bool {
        matches!(self, Self::Results | Self::Explanation)
    }

    pub(crate) fn has_tail_calls(self) -> bool {
        self != Self::Plain
    }
}
