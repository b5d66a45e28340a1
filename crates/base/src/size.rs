//! Limits on the size of a program as it is read, which can shrink to fit a bound on memory.
//!
//! An engine counts its own bytes, but a reader does not. It only refuses a program past some fixed
//! size, and just below that, the 20 characters of `((a{100}){100}){60}` become 2 GB of rules. That is
//! fine for one's own file. For one file among many, [`within_memory`] lowers all such limits together.
//!
//! They lie deep in four crates, and are the same for every other job. So the bound is kept for the
//! thread, and not passed through each reader.

use std::cell::Cell;

use crate::Limit;

/// A program near the fixed limits may need about this many bytes.
const FULL_MEMORY: u64 = 16 << 30;
/// With less than this, the limits would refuse ordinary programs to save next to nothing.
const LEAST_MEMORY: u64 = 64 << 20;

thread_local! {
    static MEMORY: Cell<u64> = const { Cell::new(FULL_MEMORY) };
    /// Whether something was refused that the fixed limits would allow.
    static HAS_REFUSED: Cell<bool> = const { Cell::new(false) };
}

/// The part of a fixed `limit` that is in force.
pub fn allowed(limit: usize) -> usize {
    (limit as u128 * u128::from(MEMORY.get()) / u128::from(FULL_MEMORY)) as usize
}

/// Whether a reader must refuse `size`.
pub fn exceeds(size: usize, limit: usize) -> bool {
    let is_too_large = size > allowed(limit);
    if is_too_large && size <= limit {
        HAS_REFUSED.set(true);
    }
    is_too_large
}

/// Does `work` with the limits that suit `bytes` of memory. If one of them refuses what is otherwise
/// allowed, the error that `work` gives is no fault of the program, and is replaced.
pub fn within_memory<T>(bytes: usize, work: impl FnOnce() -> T) -> Result<T, Limit> {
    let bytes = (bytes as u64).clamp(LEAST_MEMORY, FULL_MEMORY);
    let outer = (MEMORY.replace(bytes), HAS_REFUSED.replace(false));
    let done = work();
    MEMORY.set(outer.0);
    if HAS_REFUSED.replace(outer.1) { Err(Limit::Memory) } else { Ok(done) }
}

#[test]
fn only_a_lowered_limit_counts_as_a_lack_of_memory() {
    let in_a_sixteenth = |size| within_memory(1 << 30, || exceeds(size, 1600));
    assert_eq!([100, 101, 1601].map(in_a_sixteenth), [Ok(false), Err(Limit::Memory), Ok(true)]);
    assert_eq!([1600, 1601].map(|size| exceeds(size, 1600)), [false, true]);
}
