//! A derivation in the paper's reduction relation.

use crate::{SymbolId, ValueId, Values};

/// `symbol arguments` reaches `result` by its rule with the index `rule`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub symbol: SymbolId,
    pub arguments: Vec<ValueId>,
    pub result: ValueId,
    pub rule: usize,
    /// The earlier steps for the calls that the rule makes. They help a reader; the checker
    /// finds them for itself.
    pub premises: Vec<usize>,
}

/// Its values are data, pairs and real closures: never graphs.
#[derive(Clone, Debug)]
pub struct Proof {
    pub values: Values,
    pub steps: Vec<Step>,
    /// What the query reaches.
    pub result: ValueId,
    /// The steps for the calls that the query makes.
    pub premises: Vec<usize>,
}
