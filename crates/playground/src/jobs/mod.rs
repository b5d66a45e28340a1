//! Each job, as calls of the library.

mod check;
mod compare;
mod language;
mod words;

use std::io;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use consfree_analysis::{Diagnostic, Error, Limit, Options, Program, Progress, Stop};
use consfree_base::size::within_memory;
use consfree_host::clock::Stopwatch;

use crate::answer::Part;
use crate::problem::Problem;
use crate::question::{Job, Question, Settings, Source};

/// A program that has no errors, and all else that a job needs.
struct Session<'q> {
    program: Program,
    settings: &'q Settings,
    options: Options,
    post: fn(Part),
}

pub fn answer(question: &Question, post: fn(Part)) {
    let options = options(question, post);
    // A reader does not count its memory, so its limits on size are lowered to fit.
    let done = within_memory(options.memory_limit() as usize, || work(question, &options, post));
    let diagnostics = match done {
        Ok(Ok(())) => return,
        Ok(Err(error)) => error.diagnostics().to_vec(),
        Err(_) => vec![Stop::new(Limit::Memory, &options).diagnostic()],
    };
    post(Part::Problems { problems: Problem::all(&question.program.name, &diagnostics) });
}

fn options(question: &Question, post: fn(Part)) -> Options {
    /// A survey of a regular program passes thousands of lengths in a moment.
    const MILLISECONDS_APART: usize = 100;
    let mut options = question.limits.options();
    let (started, last) = (Stopwatch::start(), AtomicUsize::new(0));
    options.on_progress(move |progress| {
        let now = started.elapsed().as_millis() as usize / MILLISECONDS_APART;
        if let Progress::Inputs { length, .. } = progress
            && last.swap(now, Relaxed) != now
        {
            post(Part::Progress { length });
        }
    });
    options
}

fn work(question: &Question, options: &Options, post: fn(Part)) -> Result<(), Error> {
    let Question { program: source, settings, job, .. } = question;
    let program = match load(source, settings) {
        Err(error) if matches!(job, Job::Check) => return check::refuse(source, error, post),
        loaded => loaded?,
    };
    let session = Session { program, settings, options: options.clone(), post };
    match job {
        Job::Check => session.check(),
        Job::TypeAt { line, column } => session.type_at(*line, *column),
        Job::Run { inputs } => session.run(inputs),
        Job::Explain { input, result } => session.explain(input, result.as_deref())?,
        Job::Evidence { input, result } => session.evidence(input, result.as_deref())?,
        Job::Rounds { input } => session.rounds(input)?,
        Job::Facts { input } => session.facts(input)?,
        Job::Language { from, to } => session.language(*from..=*to)?,
        Job::Compare { second, to } => session.compare(load(second, settings)?, *to)?,
    }
    Ok(())
}

fn load(Source { name, text }: &Source, settings: &Settings) -> Result<Program, Error> {
    Program::parse_with(name, text, &settings.reading())
}

impl Session<'_> {
    fn problems(&self, diagnostics: &[Diagnostic]) -> Vec<Problem> {
        Problem::all(self.program.name(), diagnostics)
    }

    fn post_stop(&self, stop: Option<&Stop>) {
        if stop.is_some() {
            (self.post)(Part::Problems { problems: Problem::of_stop(stop) });
        }
    }

    fn post_page(&self, page: Result<String, impl std::fmt::Debug>, started: Stopwatch) {
        let html = page.expect("a page is written to memory");
        (self.post)(Part::Page { html, milliseconds: started.elapsed().as_secs_f64() * 1000.0 });
    }
}

/// What one of `report`'s writers writes.
fn written(write: impl FnOnce(&mut dyn io::Write) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).expect("it is written to memory");
    String::from_utf8(bytes).expect("reports are text")
}
