//! What ends a command from outside: signals, and the watchdog on time and memory.

mod signals;
mod watchdog;

pub(crate) use signals::cancel_on_signal;
pub(crate) use watchdog::watch;
