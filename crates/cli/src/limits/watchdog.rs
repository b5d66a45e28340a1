//! Holds a command to its limits from outside.
//!
//! The engines check their budget themselves, and stop with what they have confirmed. This covers
//! the rest: reading and checking the input, one long sort, memory that no table counts, signals.

use std::time::{Duration, Instant};

use consfree_analysis::{Limit, Options, Progress, Stop};
use consfree_host::threads::POLL;
use consfree_report::json::Body;

use super::signals::cancel_on_signal;
use crate::output::{Console, Failure, Speaker};

/// How long a command has to answer for itself after a stop.
const GRACE: Duration = Duration::from_millis(750);
/// What the process may take beyond its tables: code, stacks, buffers and the program.
const BASE_BYTES: usize = 24 << 20;

/// Starts the command's clock. If it overruns its limits before it has begun to answer, gives the
/// answer `unknown` and exits.
pub(crate) fn watch<T: Body>(
    console: &Console,
    mut options: Options,
    unknown: impl FnOnce() -> T + Send + 'static,
) -> Options {
    cancel_on_signal(&options.cancel);
    let turn = console.turn.clone();
    options.on_progress(move |progress| {
        if progress == Progress::Concluding {
            turn.take(Speaker::Command);
        }
    });
    let (watched, turn, wants_json) = (options.clone(), console.turn.clone(), console.wants_json());
    std::thread::spawn(move || {
        let stop = Stop::new(wait_for_overrun(&watched), &watched);
        if turn.take(Speaker::Watchdog) {
            let mut console = Console::new(wants_json);
            let outcome = console.answer(&unknown(), Some(&stop), |_| Ok(()));
            std::process::exit(console.finish(outcome.map_err(Failure::from)) as i32);
        }
    });
    options
}

fn wait_for_overrun(options: &Options) -> Limit {
    let allowed = |eighths: usize| options.memory_limit() as usize / 8 * eighths + BASE_BYTES;
    let (started, mut stopped_at) = (Instant::now(), None);
    loop {
        std::thread::sleep(POLL);
        let resident = memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem);
        if resident > allowed(9) {
            options.cancel.cancel_at(Limit::Memory);
        } else if options.timeout.is_some_and(|timeout| started.elapsed() >= timeout) {
            options.cancel.cancel_at(Limit::Time);
        }
        if let Some(limit) = options.cancel.reason()
            && (stopped_at.get_or_insert_with(Instant::now).elapsed() > GRACE
                || resident > allowed(11))
        {
            return limit;
        }
    }
}
