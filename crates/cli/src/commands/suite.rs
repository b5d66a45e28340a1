//! `consfree suite`

use std::path::PathBuf;

use consfree_analysis::{Error, SuiteOptions, run_suites};
use consfree_report::json::answers;
use consfree_report::{junit, text};

use crate::files::{Output, note_input};
use crate::flags::{JobsFlag, MethodFlags};
use crate::limits::cancel_on_signal;
use crate::output::{Console, Exit, Failure, follow, usage};

/// Run suites: files that say what a program should give
///
/// --timeout (30 seconds by default) and --max-memory are limits for each case.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  consfree suite fixtures/ --cross-check --junit report.xml")]
pub(crate) struct Suite {
    /// Suite files, or folders to search for *.suite.toml
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Run only the cases whose file or name contains this text
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,
    /// Also run each case on every other engine, closure mode and method that can afford it, and verify its certificate
    #[arg(long)]
    cross_check: bool,
    /// Also write a JUnit XML report
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    jobs: JobsFlag,
    #[command(flatten)]
    engine: MethodFlags,
}

impl Suite {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        self.junit.as_deref().map(Output::check).transpose()?;
        let (mut options, mut chosen) = (self.engine.options(), SuiteOptions::default());
        options.jobs = self.jobs.jobs;
        (chosen.filter, chosen.cross_check) = (self.filter, self.cross_check);
        cancel_on_signal(&options.cancel);
        let bar = follow(console, &mut options);
        let suites = run_suites(&self.paths, &chosen, &options);
        bar.finish_and_clear();

        console.report(&Vec::from_iter(suites.iter().flat_map(|suite| suite.warnings.clone())));
        let answer = answers::Suite::from(&suites[..]);
        if answer.cases.is_empty() {
            let filter = chosen.filter.unwrap_or_default();
            return Err(usage(format!("no case matches --filter {filter:?}")).into());
        }
        if let Some(path) = &self.junit {
            suites.iter().flat_map(|suite| &suite.inputs).for_each(|input| note_input(input));
            Output::save(path, junit::report(&suites))?;
        }
        let errors = suites.iter().flat_map(|suite| &suite.cases).flat_map(|case| &case.error);
        let diagnostics: Vec<_> = errors.flat_map(Error::diagnostics).cloned().collect();
        console.report(&diagnostics);
        if self.json {
            console.json(&answer, &diagnostics)?;
        } else {
            text::suite::write(console.out(), &suites, self.cross_check)?;
        }
        Ok(match answer.failed {
            _ if options.cancel.reason().is_some() => Exit::Limit,
            _ if !diagnostics.is_empty() => Exit::BadInput,
            0 => Exit::Done,
            _ => Exit::Negative,
        })
    }
}
