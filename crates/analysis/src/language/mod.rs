//! `accepts`, `equiv` and `automaton`: the set of inputs that a program accepts.

mod accepts;
mod automaton;
mod blocks;
mod count;
mod equiv;
mod overview;
mod survey;

pub use accepts::{Language, Survey};
pub use automaton::{Automaton, Construction};
pub use blocks::{Block, Blocks, LengthCount, Selection, Totals, WordMap};
pub use count::{Count, log10};
pub use equiv::{Comparison, Difference};
pub use overview::{Lister, Overview, notation, run_survey};
pub use survey::{Profile, Shard};
