//! `consfree check`

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::PathBuf;

use consfree_syntax::quote_name;
use rayon::prelude::*;

use super::console::{Console, Exit, Failure, counted};
use super::files::find;
use super::flags::JobsFlag;
use crate::classification::{Reason, classify_with_reasons};
use crate::json::{Document, answers};
use crate::program::EXTENSIONS;
use crate::render::tally;
use crate::{Diagnostic, Error, Program};

/// Files are checked this many at a time, so that output streams in order.
const BATCH: usize = 256;

/// Say whether a program is cons-free, and in which complexity class
#[derive(clap::Args)]
#[command(after_help = "Example:\n  consfree check dyck.cf\n  consfree check --json systems/")]
pub(super) struct Check {
    /// A .cf, .ari or .trs file; with several, or a folder, each gets one line
    #[arg(required = true, value_name = "PROGRAM")]
    paths: Vec<PathBuf>,
    /// Also list each defined symbol with its type
    #[arg(long)]
    types: bool,
    /// Print JSON: one document a line, and one line a file
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    jobs: JobsFlag,
}

/// How a file counts in the summary, in the order in which that lists them.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Class {
    /// Its rank, and its name.
    ConsFree(u32, String),
    NotConsFree,
    Unread,
}

struct Verdict {
    answer: answers::Check,
    class: Class,
    reasons: Vec<Reason>,
    diagnostics: Vec<Diagnostic>,
}

impl Verdict {
    fn new(path: &std::path::Path, loaded: Result<Program, Error>) -> Self {
        match &loaded {
            Ok(program) => {
                let warnings = consfree_program::warnings(&program.checked).into_iter();
                let (measures, reasons) = classify_with_reasons(program);
                let rank = measures
                    .space_bound
                    .map_or(2 + measures.time_bound.level, |bound| bound as u32);
                let diagnostics = warnings.map(|it| Diagnostic::new(&program.source, it)).collect();
                Self {
                    answer: answers::Check::new(program, &measures, &reasons),
                    class: Class::ConsFree(rank, measures.class()),
                    reasons,
                    diagnostics,
                }
            }
            Err(error) => Self {
                answer: answers::Check { file: path.display().to_string(), ..Default::default() },
                class: if error.prevents_verdict() { Class::Unread } else { Class::NotConsFree },
                reasons: Vec::new(),
                diagnostics: error.diagnostics().to_vec(),
            },
        }
    }

    fn exit(&self) -> Exit {
        match self.class {
            Class::ConsFree(..) => Exit::Done,
            Class::NotConsFree => Exit::Negative,
            Class::Unread => Exit::BadInput,
        }
    }

    fn line(&self) -> String {
        let (file, first) = (&self.answer.file, self.diagnostics.first());
        let place =
            first.and_then(Diagnostic::line).map_or(String::new(), |line| format!("line {line}: "));
        match &self.class {
            Class::ConsFree(_, class) if first.is_none() => {
                format!("{file}: cons-free, in {class}")
            }
            Class::ConsFree(_, class) => {
                format!("{file}: cons-free, in {class} (warnings: {})", tally(&self.diagnostics))
            }
            Class::NotConsFree => {
                format!("{file}: not a cons-free program ({})", tally(&self.diagnostics))
            }
            Class::Unread => {
                format!("{file}: not read ({place}{})", first.map_or("", Diagnostic::message))
            }
        }
    }
}

impl Check {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let path = match &self.paths[..] {
            [path] if !path.is_dir() => path,
            _ => return self.many(console),
        };
        let verdict = Verdict::new(path, Program::load(path));
        if self.json {
            console.json(&Document::new(&verdict.answer, &verdict.diagnostics))?;
            return Ok(verdict.exit());
        }
        console.report(&verdict.diagnostics);
        match &verdict.class {
            Class::ConsFree(_, class) => self.describe(class, &verdict, console.out())?,
            Class::NotConsFree => writeln!(console.out(), "{}", verdict.line())?,
            Class::Unread => {}
        }
        Ok(verdict.exit())
    }

    fn describe(&self, class: &str, verdict: &Verdict, out: &mut impl Write) -> io::Result<()> {
        let Verdict { answer, reasons, .. } = verdict;
        writeln!(
            out,
            "{} is cons-free. The problem that it decides is in {class}, an upper bound.\n",
            answer.file
        )?;
        let width = reasons.iter().map(|reason| reason.value.len()).max().unwrap_or(0);
        for reason in reasons {
            writeln!(out, "  {:16} {:width$}  {}", reason.label(), reason.value, reason.cause)?;
        }
        if self.types {
            writeln!(out)?;
            answer.symbols.iter().try_for_each(|symbol| {
                writeln!(out, "{} : {}", quote_name(&symbol.name), symbol.ty)
            })?;
        }
        Ok(())
    }

    fn many(&self, console: &mut Console) -> Result<Exit, Failure> {
        self.jobs.start();
        let files = find(&self.paths, &EXTENSIONS);
        let (mut exit, mut classes) = (Exit::Done, BTreeMap::new());
        for batch in files.chunks(BATCH) {
            let check = |(path, error): &(PathBuf, Option<Error>)| {
                Verdict::new(path, error.clone().map_or_else(|| Program::load(path), Err))
            };
            for verdict in batch.par_iter().map(check).collect::<Vec<_>>() {
                match self.json {
                    true => console.json(&Document::new(&verdict.answer, &verdict.diagnostics))?,
                    false => writeln!(console.out(), "{}", verdict.line())?,
                }
                exit = exit.max(verdict.exit());
                *classes.entry(verdict.class).or_insert(0usize) += 1;
            }
            console.out().flush()?;
        }
        let parts = classes.iter().map(|(class, count)| match class {
            Class::ConsFree(_, class) => format!("{count} in {class}"),
            Class::NotConsFree => format!("{count} not cons-free"),
            Class::Unread => format!("{count} not read"),
        });
        let summary =
            format!("{}: {}\n", counted(files.len(), "file"), parts.collect::<Vec<_>>().join(", "));
        match self.json {
            true => console.note(&summary),
            false => write!(console.out(), "\n{summary}")?,
        }
        Ok(exit)
    }
}
