//! `consfree check`

use std::io::Write;
use std::path::PathBuf;

use consfree_analysis::{
    self as analysis, CheckOptions, Diagnostic, Error, ErrorKind, Stop, check_files_with,
};
use consfree_host::threads::detached;
use consfree_report::json::{NoAnswer, answers};
use consfree_report::text::check::{self as text, Summary};

use crate::flags::{JobsFlag, LimitFlags, ReadingFlags};
use crate::limits::watch;
use crate::output::{Console, Exit, Failure};

type Verdict = Result<analysis::Check, Error>;

/// Say whether a program is cons-free, and in which complexity class
#[derive(clap::Args)]
#[command(after_help = "Example:\n  consfree check dyck.cf\n  consfree check --json systems/")]
pub(crate) struct Check {
    /// A program in any notation; with several, or a folder, each gets one line
    #[arg(required = true, value_name = "PROGRAM")]
    paths: Vec<PathBuf>,
    /// The symbol that the class is for [default: start, or else every symbol]
    #[arg(long, value_name = "NAME")]
    entry: Option<String>,
    /// In a folder, also check the automata, grammars and expressions
    #[arg(long)]
    all: bool,
    /// Also list each defined symbol with its type
    #[arg(long)]
    types: bool,
    /// Print JSON: one document a line, and one line a file
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    jobs: JobsFlag,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

fn exit_code(verdict: &Verdict) -> Exit {
    match verdict {
        Ok(_) => Exit::Done,
        Err(error) if error.kind() == ErrorKind::Unreadable => Exit::BadInput,
        Err(_) => Exit::Negative,
    }
}

fn diagnostics(verdict: &Verdict) -> &[Diagnostic] {
    verdict.as_ref().map_or_else(Error::diagnostics, |check| &check.warnings)
}

impl Check {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let mut options = watch(console, self.limits.options(), || NoAnswer {});
        // The verdicts come from another thread, so this one is free to answer at a limit.
        console.begin_answer();
        options.jobs = self.jobs.jobs;
        let is_batch = !matches!(&self.paths[..], [path] if !path.is_dir());
        let (mut exit, mut summary) = (Exit::Done, Summary::default());
        let (paths, mut chosen, own) =
            (self.paths.clone(), CheckOptions::default(), options.clone());
        (chosen.entry, chosen.all) = (self.entry.clone(), self.all);
        chosen.reading = self.reading.reading();
        let verdicts = detached(
            move |send| check_files_with(&paths, chosen, &own).for_each(send),
            || options.cancel.reason().is_some(),
        );
        let mut has_verdict = false;
        for (path, verdict) in verdicts {
            let file = path.display().to_string();
            if self.json {
                let faulty =
                    |_| answers::Check { file, cons_free: Some(false), ..Default::default() };
                let answer = verdict.as_ref().map_or_else(faulty, Into::into);
                console.json(&answer, diagnostics(&verdict))?;
            } else if is_batch {
                writeln!(console.out(), "{}", text::line(&file, &verdict))?;
            } else {
                self.describe(&file, &verdict, console)?;
            }
            exit = exit.max(exit_code(&verdict));
            summary.add(&verdict);
            has_verdict = true;
            console.out().flush()?;
        }
        if let Some(limit) = options.cancel.reason().filter(|_| is_batch || !has_verdict) {
            let file =
                Vec::from_iter(self.paths.iter().map(|it| it.display().to_string())).join(" ");
            let unknown = answers::Check { file, ..Default::default() };
            return Ok(console.answer(&unknown, Some(&Stop::new(limit, &options)), |_| Ok(()))?);
        }
        if is_batch && self.json {
            console.note(&summary.line());
        } else if is_batch {
            write!(console.out(), "\n{}", summary.line())?;
        }
        Ok(exit)
    }

    fn describe(
        &self,
        file: &str,
        verdict: &Verdict,
        console: &mut Console,
    ) -> std::io::Result<()> {
        console.report(diagnostics(verdict));
        match verdict {
            Ok(check) => text::write(console.out(), check, self.types),
            Err(error) if error.kind() == ErrorKind::Unreadable => Ok(()),
            Err(_) => writeln!(console.out(), "{}", text::line(file, verdict)),
        }
    }
}
