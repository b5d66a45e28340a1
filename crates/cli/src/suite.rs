//! `consfree suite`

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use consfree_program::Budget;
use consfree_syntax::Code;
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};
use rayon::prelude::*;

use super::console::{Console, Exit, Failure, progress_bar};
use super::files::{Output, find};
use super::flags::{EngineFlags, JobsFlag};
use super::watchdog::stop_on_interrupt;
use crate::json::answers::{self, Case};
use crate::json::{Document, TEXT_LENGTH, shortened};
use crate::suite::{self, EXTENSION, Runner};
use crate::{Error, memory};

/// The time for each case, unless `--timeout` gives another.
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(30);

/// Run suites: files that say what a program should give
///
/// --timeout (30 seconds by default) and --max-memory are limits for each case.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  consfree suite fixtures/ --cross-check --junit report.xml")]
pub(super) struct Suite {
    /// Suite files, or folders to search for *.suite.toml
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Run only the cases whose file or name contains this text
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,
    /// Also run each case on every other engine and closure mode that can afford it
    #[arg(long)]
    cross_check: bool,
    /// Also write a JUnit XML report
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    jobs: JobsFlag,
    #[command(flatten)]
    engine: EngineFlags,
}

impl Suite {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        self.junit.as_deref().map(Output::check).transpose()?;
        let mut options = self.engine.options();
        let jobs = self.jobs.start();
        options.timeout.get_or_insert(DEFAULT_TIMEOUT);
        options.max_memory.get_or_insert_with(|| memory::default_cap() / jobs as u64);
        let interrupt = Budget::default();
        stop_on_interrupt(&interrupt);
        let (cases, errors): (Vec<_>, Vec<_>) = self
            .run_all(&Runner {
                options: &options,
                interrupt: &interrupt,
                cross_check: self.cross_check,
            })
            .into_iter()
            .unzip();
        if cases.is_empty() {
            let message = format!("no case matches --filter {:?}", self.filter.unwrap_or_default());
            return Err(Error::placeless(Code::Usage, message).into());
        }

        self.junit
            .as_ref()
            .map(|path| Output::save(path, junit(&cases, &errors).to_string()))
            .transpose()?;
        let diagnostics: Vec<_> =
            errors.iter().flatten().flat_map(Error::diagnostics).cloned().collect();
        let failed = cases.iter().filter(|case| !case.passed).count();
        let answer = answers::Suite {
            passed: cases.len() - failed,
            failed,
            cross_checked: cases.iter().map(|case| case.cross_checked.len()).sum(),
            skipped: cases.iter().map(|case| case.skipped.len()).sum(),
            cases: &cases,
        };
        console.report(&diagnostics);
        if self.json {
            console.json(&Document::new(&answer, &diagnostics))
        } else {
            self.describe(&answer, console.out())
        }?;
        Ok(match failed {
            _ if interrupt.check(0).is_err() => Exit::Limit,
            _ if !diagnostics.is_empty() => Exit::BadInput,
            0 => Exit::Done,
            _ => Exit::Negative,
        })
    }

    /// Each case in order, with the error if it, or its whole suite, is faulty.
    fn run_all(&self, runner: &Runner) -> Vec<(Case, Option<Error>)> {
        let is_chosen =
            |text: &str| self.filter.as_ref().is_none_or(|filter| text.contains(filter));
        let files = find(&self.paths, &[EXTENSION]);
        let progress = progress_bar().with_message("suites");
        progress.set_length(files.len() as u64);
        let run_suite = |(path, error): (PathBuf, Option<Error>)| {
            let file = path.display().to_string();
            let outcomes = match error.map_or_else(|| suite::Suite::load(&path), Err) {
                Ok(suite) => {
                    let chosen = suite
                        .cases
                        .par_iter()
                        .filter(|case| is_chosen(&file) || is_chosen(&case.name));
                    chosen.map(|case| runner.run(&suite, case)).collect()
                }
                Err(error) => {
                    let first = &error.diagnostics()[0];
                    let line =
                        first.line().filter(|_| first.inner.code == Code::Suite).unwrap_or(1);
                    let message = Some(first.message().to_owned());
                    vec![(
                        Case {
                            file,
                            line,
                            name: "the suite cannot be run".to_owned(),
                            message,
                            ..Case::default()
                        },
                        Some(error),
                    )]
                }
            };
            progress.inc(1);
            outcomes
        };
        let outcomes = files.into_par_iter().flat_map_iter(run_suite).collect();
        progress.finish_and_clear();
        outcomes
    }

    fn describe(&self, answer: &answers::Suite, out: &mut impl Write) -> io::Result<()> {
        for cases in answer.cases.chunk_by(|a, b| a.file == b.file) {
            let passed = cases.iter().filter(|case| case.passed).count();
            let mark = if passed == cases.len() { "ok  " } else { "FAIL" };
            writeln!(out, "{mark} {} ({passed} of {})", cases[0].file, cases.len())?;
            for case in cases.iter().filter(|case| !case.passed) {
                writeln!(
                    out,
                    "     {}:{}: {}: {}",
                    case.file,
                    case.line,
                    case.name,
                    failure(case).replace('\n', "\n       ")
                )?;
            }
        }
        writeln!(out)?;
        if self.cross_check {
            writeln!(
                out,
                "cross-check: {} other runs agreed, {} skipped as too costly or not applicable",
                answer.cross_checked, answer.skipped
            )?;
        }
        writeln!(out, "{} passed, {} failed", answer.passed, answer.failed)
    }
}

fn failure(case: &Case) -> String {
    const SHOWN: usize = 10;
    let mut lines = Vec::from_iter(case.message.clone());
    for (label, results) in [("missing", &case.missing), ("unexpected", &case.unexpected)] {
        lines.extend(
            results
                .iter()
                .take(SHOWN)
                .map(|result| format!("{label}: {}", shortened(result, 2 * TEXT_LENGTH))),
        );
        lines.extend(
            (results.len() > SHOWN).then(|| format!("{label}: {} more", results.len() - SHOWN)),
        );
    }
    lines.join("\n")
}

fn junit(cases: &[Case], errors: &[Option<Error>]) -> Report {
    let mut report = Report::new("consfree");
    let outcomes: Vec<_> = cases.iter().zip(errors).collect();
    for outcomes in outcomes.chunk_by(|a, b| a.0.file == b.0.file) {
        let mut suite = TestSuite::new(&outcomes[0].0.file);
        for (case, error) in outcomes {
            let mut status = TestCaseStatus::success();
            if let Some(message) = &case.message {
                status = TestCaseStatus::non_success(if error.is_some() {
                    NonSuccessKind::Error
                } else {
                    NonSuccessKind::Failure
                });
                status.set_message(message).set_description(format!(
                    "{}:{}: {}",
                    case.file,
                    case.line,
                    failure(case)
                ));
            }
            let mut test = TestCase::new(&case.name, status);
            test.set_classname(&case.file);
            suite.add_test_case(test);
        }
        report.add_test_suite(suite);
    }
    report
}
