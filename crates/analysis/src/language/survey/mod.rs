//! Which of many inputs are accepted: all words of some lengths, or all argument tuples of some sizes.
//!
//! `scan` takes the lengths in turn, and for each one races three methods:
//!
//! - `enumerator` tries each input. Words that end alike share most work, but users want them in the
//!   order of their first letters. So it decides a *window* of up to 2^24 inputs in the first order, into
//!   a bitmap that is read in the second.
//! - `all_at_once` runs the symbolic fixpoint, and gives the whole length as one set.
//! - `by_automaton` gives such a set too, if the program is regular.
//!
//! `words` and `tuples` number the inputs. `sample` and `profile` read what a scan finds.

mod all_at_once;
mod by_automaton;
mod enumerator;
mod profile;
mod sample;
mod scan;
mod shard;
mod space;
mod task;
mod tuples;
mod window;
mod words;

pub(crate) use self::all_at_once::AllAtOnce;
pub(crate) use self::by_automaton::ByAutomaton;
pub(crate) use self::enumerator::{Cursor, Enumerator};
pub use self::profile::Profile;
pub(crate) use self::profile::Profiler;
pub(crate) use self::sample::{Drawn, Sample};
pub(crate) use self::scan::Scan;
pub use self::shard::Shard;
pub(crate) use self::space::Space;
pub(crate) use self::task::Task;
pub(crate) use self::tuples::Tuples;
pub(crate) use self::window::{Part, Window, positions};
pub(crate) use self::words::Words;
