//! Recursion that no input can overflow.

/// Runs one level of a recursion over user input, on a fresh stack segment when the stack is low.
#[inline]
pub fn deep<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(64 << 10, 2 << 20, level)
}
