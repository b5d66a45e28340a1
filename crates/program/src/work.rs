//! What an evaluator counts for each symbol.

/// The work on one symbol, over all its copies.
#[derive(Clone, Copy, Debug, Default)]
pub struct SymbolWork {
    pub calls: u64,
    pub results: u64,
    pub closures: u64,
    /// Whether it was also evaluated in place, which leaves no trace in the tables.
    pub inlined: bool,
    /// The symbolic fixpoint's fuel for its jobs.
    pub symbolic_work: u64,
}

impl SymbolWork {
    pub fn add(&mut self, other: Self) {
        self.calls += other.calls;
        self.results += other.results;
        self.closures += other.closures;
        self.inlined |= other.inlined;
        self.symbolic_work += other.symbolic_work;
    }
}
