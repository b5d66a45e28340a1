//! `accepts`, `equiv`, `subset`, `automaton` and `describe`: the set of inputs that a program accepts.

mod accepts;
mod all_lengths;
mod all_letters;
mod automaton;
mod blocks;
mod compare;
mod count;
mod description;
mod equivalence;
mod overview;
mod recogniser;
mod rendering;
mod sets;
mod survey;

pub use accepts::{Language, Survey};
pub use automaton::{Automaton, Construction};
pub use blocks::{Block, Blocks, LengthCount, Selection, Totals, WordMap};
pub use compare::{Comparison, Difference};
pub use count::{Count, log10};
pub use description::Description;
pub use equivalence::{Equivalence, Extent, equivalence};
pub use overview::{Lister, Overview, run_survey, spelling};
pub(crate) use recogniser::Recogniser;
pub use rendering::Rendering;
pub use survey::{Profile, Shard};
