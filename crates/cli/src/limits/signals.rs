//! Ctrl-C, and the SIGTERM with which Slurm, Docker and `timeout` ask a process to end.

use std::ffi::c_int;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::thread;
use std::time::Duration;

use consfree_analysis::Cancel;
use consfree_host::threads::POLL;
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::output::Exit;

/// `timeout` signals the process and then its group, which is not a second Ctrl-C.
const ECHO: Duration = Duration::from_millis(100);

/// Makes either signal cancel the work. A Ctrl-C after that ends the process.
pub(crate) fn cancel_on_signal(cancel: &Cancel) {
    let ([interrupt, terminate], cancel) = ([SIGINT, SIGTERM].map(flag_for), cancel.clone());
    let wait_until = |has_come: &dyn Fn() -> bool| {
        while !has_come() {
            thread::sleep(POLL);
        }
    };
    thread::spawn(move || {
        wait_until(&|| interrupt.load(Relaxed) || terminate.load(Relaxed));
        cancel.cancel();
        thread::sleep(ECHO);
        interrupt.store(false, Relaxed);
        wait_until(&|| interrupt.load(Relaxed));
        std::process::exit(Exit::Limit as i32);
    });
}

/// A flag that `signal` raises, unless the parent process has asked for that one to be ignored.
fn flag_for(signal: c_int) -> Arc<AtomicBool> {
    let flag = Arc::<AtomicBool>::default();
    if !is_ignored(signal) {
        // Without a handler the signal still ends the process, only with no partial answer.
        let _ = signal_hook::flag::register(signal, flag.clone());
    }
    flag
}

/// Asking `sigaction` would take `unsafe`, so this knows only what Linux lists for the process.
fn is_ignored(signal: c_int) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|it| u128::from_str_radix(it.trim(), 16).ok())
        .is_some_and(|it| it >> (signal - 1) & 1 == 1)
}
