//! The progress bar.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use consfree_analysis::{Options, Progress};
use consfree_base::wording::printable;
use consfree_report::text::stats::{RACE_HEADING, race_line};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::console::{Console, Speaker};

/// Whether a person is watching standard error.
pub(crate) fn is_interactive() -> bool {
    io::stderr().is_terminal()
}

/// A bar for the work under `options`. It appears on a terminal once that has taken a moment, and
/// never in a pipe.
pub(crate) fn follow(console: &Console, options: &mut Options) -> ProgressBar {
    let bar = ProgressBar::hidden();
    if !is_interactive() {
        return bar;
    }
    let style = ProgressStyle::with_template("{msg} {wide_bar} {human_pos}/{human_len}, {elapsed}");
    bar.set_style(style.expect("the template is valid"));
    let later = bar.downgrade();
    std::thread::spawn(move || {
        std::thread::sleep(Duration::from_millis(300));
        if let Some(bar) = later.upgrade().filter(|bar| !bar.is_finished()) {
            bar.set_draw_target(ProgressDrawTarget::stderr());
            bar.enable_steady_tick(Duration::from_millis(100));
        }
    });
    let (shown, turn) = (bar.clone(), console.turn.clone());
    options.on_progress(move |progress| {
        let (message, done, total) = match progress {
            Progress::Inputs { length, done, total, .. } => {
                (format!("length {length}"), done, total)
            }
            Progress::Suites { done, total, .. } => ("suites".to_owned(), done, total),
            Progress::Submissions { done, total, .. } => ("submissions".to_owned(), done, total),
            // This listener replaces the watchdog's.
            Progress::Concluding => {
                turn.take(Speaker::Command);
                return;
            }
            _ => return,
        };
        shown.set_message(message);
        shown.set_length(total);
        shown.set_position(done);
    });
    bar
}

/// Writes a line to standard error for each report on a race under `options`, above `bar`.
pub(crate) fn show_races(options: &mut Options, bar: ProgressBar) {
    let has_heading = AtomicBool::new(false);
    options.on_race(move |race| {
        let heading = if has_heading.swap(true, Relaxed) { "" } else { RACE_HEADING };
        // A failed standard error has nowhere to be reported.
        let _ = bar.suspend(|| write!(io::stderr(), "{heading}{}", printable(&race_line(race))));
    });
}
