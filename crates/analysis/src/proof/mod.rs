//! `explain` and `verify`: why a query reaches a value, or why not. `evidence` and `stored` also serve
//! certificates.

mod derivation;
mod evidence;
mod explain;
mod legend;
mod retold;
mod saved_proof;
mod stored;
mod verify;
mod why_not;

pub use derivation::{Proof, Step};
pub use evidence::{Evidence, Verification};
pub(crate) use evidence::{Shown, Verdict, with_stored_query};
pub use explain::Explanation;
pub(crate) use explain::Word;
pub use legend::{Legend, Tape};
pub use retold::{AutomatonRun, Impasse, Move, ParseChild, ParseNode, StuckState};
pub use saved_proof::SavedProof;
pub use stored::VERSION;
pub(crate) use stored::{Resolved, StoredValue};
pub use why_not::{DeadEnd, DeadEnds};
