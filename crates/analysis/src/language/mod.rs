//! `accepts`, `equiv` and `automaton`: the set of inputs that a program accepts.

mod accepts;
mod automaton;
mod blocks;
mod count;
mod equiv;
mod survey;
mod word_map;

pub use accepts::{Language, Survey, notation, survey};
pub use automaton::{Automaton, Construction};
pub use blocks::{Block, Blocks, LengthCount, Selection, Totals};
pub use count::{Count, log10};
pub use equiv::{Comparison, Difference};
pub use survey::{Profile, Shard};
pub use word_map::{WordMap, profile, unlisted, with_maps, with_profile, word_map};
