//! What one contender of a race was, and what it cost.

use consfree_base::portfolio::Standing;
use consfree_program::Head;

use crate::lower::Bytecode;

/// Work is counted in steps on diagrams. One unit of the demand engine's fuel takes about as long
/// as this many of those.
pub const WORK_PER_FUEL: u64 = 2;

/// One way to an answer that took part in a race, and what it cost. Later releases may have other
/// ways, with new names.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Attempt {
    /// `enumerate` for one input at a time, `symbolic` for all words of a length at once, or
    /// `automaton` for those of a regular program.
    pub method: &'static str,
    /// How it held closures that may nest: by `name`, by `graph`, or by a `placeholder`.
    pub closures: &'static str,
    /// For `symbolic`: the variable order of its diagrams, such as `outside-in`.
    pub order: Option<String>,
    /// For `symbolic`: whether it left out words on which a call is not made: `none`, `entry` or
    /// `exact`.
    pub pruning: Option<&'static str>,
    /// Counted, and not timed. A step of an operation on diagrams is one unit.
    pub work: u64,
    /// The most bytes that its tables held.
    pub peak_memory: usize,
    /// The most nodes that its diagrams held.
    pub peak_nodes: usize,
    /// Whether it was dropped for lack of memory.
    pub ran_out_of_memory: bool,
    /// How many races it won. Enumeration has one for each input.
    pub(crate) wins: u64,
}

impl Attempt {
    /// A fixpoint of the demand engine.
    pub(crate) fn new(code: &Bytecode, standing: Standing, has_won: bool) -> Self {
        let closures = match code.constant_values.find(Head::Placeholder, &[]) {
            Some(_) => "placeholder",
            None if code.has_graphs() => "graph",
            None => "name",
        };
        Self {
            method: "enumerate",
            closures,
            work: standing.fuel * WORK_PER_FUEL,
            peak_memory: standing.peak_bytes,
            ran_out_of_memory: standing.is_out,
            wins: has_won.into(),
            ..Self::default()
        }
    }

    /// Adds it to `attempts`, as one with any that went the same way.
    pub(crate) fn add_to(&self, attempts: &mut Vec<Self>) {
        let way = |it: &Self| (it.method, it.closures, it.order.clone(), it.pruning);
        let Some(same) = attempts.iter_mut().find(|it| way(it) == way(self)) else {
            return attempts.push(self.clone());
        };
        same.work += self.work;
        same.wins += self.wins;
        same.peak_memory = same.peak_memory.max(self.peak_memory);
        same.peak_nodes = same.peak_nodes.max(self.peak_nodes);
        same.ran_out_of_memory |= self.ran_out_of_memory;
    }
}
