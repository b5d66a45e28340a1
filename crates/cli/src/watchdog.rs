//! Holds a command to its limits from outside.
//!
//! The engines check their budget themselves, and stop with what they have confirmed. This covers
//! the rest: reading and checking the input, one long sort, memory that no table counts, Ctrl-C.

use std::time::{Duration, Instant};

use consfree_program::{Budget, Stop};
use serde::Serialize;

use super::console::{Console, Exit, Failure};

const POLL: Duration = Duration::from_millis(10);
/// How long a command has to answer for itself after a stop.
const GRACE: Duration = Duration::from_millis(750);
/// What the process may take beyond its tables: code, stacks, buffers and the program.
const BASE_BYTES: usize = 24 << 20;

/// Makes Ctrl-C stop the work under `budget`. A second Ctrl-C ends the process.
pub(super) fn stop_on_interrupt(budget: &Budget) {
    let signal = budget.signal.clone();
    let mut is_first = true;
    // Without a handler Ctrl-C still ends the process, only with no partial answer.
    let _ = ctrlc::set_handler(move || {
        let _ = signal.set(Stop::Interrupted);
        if !std::mem::take(&mut is_first) {
            std::process::exit(Exit::Limit as i32);
        }
    });
}

/// If the command overruns `budget` before it has begun to answer, gives the answer `unknown` and exits.
pub(super) fn watch<T: Serialize>(
    console: &Console,
    budget: &Budget,
    unknown: impl FnOnce() -> T + Send + 'static,
) {
    stop_on_interrupt(budget);
    let (budget, turn, wants_json) = (budget.clone(), console.turn.clone(), console.wants_json());
    std::thread::spawn(move || {
        let stop = wait_for_overrun(&budget);
        if turn.take() {
            let mut console = Console::new(wants_json);
            let outcome = console.answer(&unknown(), Some((stop.into(), &budget)), |_| Ok(()));
            std::process::exit(console.finish(outcome.map_err(Failure::from)) as i32);
        }
    });
}

fn wait_for_overrun(budget: &Budget) -> Stop {
    let allowed = |eighths: usize| budget.memory() / 8 * eighths + BASE_BYTES;
    let mut stopped_at = None;
    loop {
        std::thread::sleep(POLL);
        let resident = memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem);
        if resident > allowed(9) {
            let _ = budget.signal.set(Stop::Memory);
        }
        if let Err(stop) = budget.check(0)
            && (stopped_at.get_or_insert_with(Instant::now).elapsed() > GRACE
                || resident > allowed(11))
        {
            return stop;
        }
    }
}
