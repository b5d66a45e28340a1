//! Suites: files that say what a program should give.

mod case;
mod check_table;
mod cross_check;
mod file;
mod grade_table;
mod report;

use std::mem::take;
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use consfree_syntax::Code;

use self::case::Runner;
pub(crate) use self::file::{Case, Expectation, Suite};
pub(crate) use self::grade_table::{Requirements, Rubric};
pub use self::report::{CaseReport, SuiteReport};
use consfree_host::threads::Workers;

use crate::diagnostics::Error;
use crate::engine::{Listener, Options, Progress};
use crate::load::{Reading, SUITE_ENDING, find};

/// The time for each case or submission, unless the options give another.
pub(crate) const DEFAULT_TIMEOUT: Duration = Duration::from_secs(30);

/// What [`run_suites`] does besides. Start from `SuiteOptions::default()`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SuiteOptions {
    /// Runs only the cases whose file or name contains this.
    pub filter: Option<String>,
    /// Repeats each case on every other engine and mode that can afford it.
    pub cross_check: bool,
}

/// Runs each suite, and each `*.suite.toml` under each folder, in parallel, and reports in order.
/// The limits in `options` are for each case, and the default time is 30 seconds.
///
/// ```
/// # use consfree_analysis as consfree;
/// use consfree::{Options, SuiteOptions, run_suites};
///
/// let folder = tempfile::tempdir()?;
/// std::fs::write(folder.path().join("a.cf"), "start (x :: xs) -> x")?;
/// std::fs::write(folder.path().join("a.suite.toml"), "program = 'a.cf'\naccept = ['10', '01']")?;
///
/// let reports = run_suites(&[folder.path()], &SuiteOptions::default(), &Options::default());
/// assert_eq!(Vec::from_iter(reports[0].cases.iter().map(|case| case.passed())), [true, false]);
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn run_suites(
    paths: &[impl AsRef<Path>],
    chosen: &SuiteOptions,
    options: &Options,
) -> Vec<SuiteReport> {
    let workers = Workers::new(options.jobs);
    let options = Options {
        timeout: options.timeout.or(Some(DEFAULT_TIMEOUT)),
        max_memory: options
            .max_memory
            .or_else(|| Some(options.memory_limit() / workers.count() as u64)),
        ..options.clone()
    };
    let for_cases =
        Options { jobs: Some(NonZeroUsize::MIN), listener: Listener::NONE, ..options.clone() };
    let runner = Runner { options: &for_cases, cross_check: chosen.cross_check };
    let files = find(paths, &[SUITE_ENDING]);
    let finished = AtomicU64::new(0);
    workers.map(&files, |(path, error)| {
        let mut report = SuiteReport::new(path);
        match error
            .clone()
            .map_or_else(|| Suite::load(path, &Reading::default(), &mut report.inputs), Err)
        {
            Ok(suite) => {
                let is_chosen =
                    |text: &str| chosen.filter.as_ref().is_none_or(|it| text.contains(it));
                let cases = suite
                    .cases
                    .iter()
                    .filter(|case| is_chosen(&report.file) || is_chosen(&case.name));
                let cases: Vec<_> = cases.collect();
                report.cases = workers.map(&cases, |case| runner.run(&suite, case));
                let of_terms = report.cases.iter_mut().flat_map(|it| take(&mut it.warnings));
                report.warnings = suite.warnings(&cases, of_terms.collect());
            }
            Err(error) => report.cases.push(unreadable(error)),
        }
        let done = finished.fetch_add(1, Relaxed) + 1;
        options.listener.tell(&Progress::Suites { done, total: files.len() as u64 });
        report
    })
}

fn unreadable(error: Error) -> CaseReport {
    let first = &error.diagnostics()[0];
    CaseReport {
        line: first.line().filter(|_| first.inner.code == Code::Suite).unwrap_or(1),
        name: "the suite cannot be run".to_owned(),
        message: Some(first.message().to_owned()),
        error: Some(error),
        ..CaseReport::default()
    }
}
