//! `explain` and `verify`: why a query reaches a value, or why not.

mod derivation;
mod explain;
mod legend;
mod retold;
mod saved_proof;
mod stored;
mod verify;
mod why_not;

pub use derivation::{Proof, Step};
pub use explain::Explanation;
pub use legend::{Legend, Tape};
pub use retold::{AutomatonRun, Impasse, Move, ParseChild, ParseNode, StuckState};
pub use saved_proof::SavedProof;
pub use stored::VERSION;
pub use verify::Verification;
pub use why_not::{DeadEnd, DeadEnds};
