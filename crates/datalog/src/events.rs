//! Which of the engine's rarer paths a run took, so that tests can tell that they reach them.

/// Each count is read off the tables afterwards, or is kept on a path that is seldom taken.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Events {
    /// Calls that stopped keeping their results.
    pub bypasses: usize,
    /// Bypassed calls that were made again.
    pub reevaluations: usize,
    /// Those of the re-evaluations whose call was left by an earlier batch of inputs.
    pub settled_reevaluations: usize,
    /// Blocks of results that are found by hashing.
    pub hashed_blocks: usize,
    /// Tabled calls whose first step is a switch.
    pub switches: usize,
    /// Direct evaluations that were put aside, and those that met a call which another had open.
    pub suspended_calls: usize,
    pub blocked_calls: usize,
    /// How often a function forgot its older calls, stopped keeping any, and began to keep more.
    pub tables_forgotten: usize,
    pub tables_given_up: usize,
    pub tables_enlarged: usize,
    /// Calls that a walk passed over.
    pub walked: u64,
    /// Tail calls that ran without a row, and functions that went back to rows.
    pub visits: usize,
    pub searches_given_up: usize,
    /// Runs that used the placeholder for continuations.
    pub placeholders: usize,
    /// How often a branch split in two.
    pub branch_splits: usize,
    /// How often all else waited for the wide sets.
    pub overdue_releases: usize,
    /// Results that only the side which left the race had confirmed.
    pub salvaged: usize,
    /// In the symbolic fixpoint: loops that ran together with their continuation.
    pub fused_calls: usize,
    /// Symbolic fixpoints that kept to a slice.
    pub slices: usize,
}
