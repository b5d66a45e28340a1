//! Which of many inputs are accepted: all words of some lengths, or all argument tuples of some sizes.
//!
//! Enumeration decides a window of inputs at a time, on all workers, into a bitmap. So they can be
//! decided in the order that shares most work and reported in the order that users expect, in
//! bounded memory. The symbolic method decides all words of a length at once. A scan races the two.

mod shard;
mod space;

mod tuples;
mod window;
mod words;

mod task;

mod all_at_once;
mod enumerator;

mod sample;
mod scan;

mod profile;

pub(crate) use self::all_at_once::AllAtOnce;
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
