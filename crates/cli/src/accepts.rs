//! `consfree accepts`

use std::cell::RefCell;
use std::io::Write;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Mutex;
use std::time::Instant;

use consfree_program::EntryArguments;

use super::console::{Console, Exit, Failure, counted, is_interactive, progress_bar};
use super::files::Output;
use super::flags::{EngineFlags, SurveyFlags};
use super::run::stats_table;
use super::watchdog::watch;
use crate::evaluate::Evaluator;
use crate::html::LanguageMap;
use crate::json::answers::{self, LengthCount, Stats, Totals};
use crate::json::{self, Document, Later, Stream};
use crate::query::{acceptance, entry_query};
use crate::survey::{Shard, Space, Survey, Tuples, Window, Words};
use crate::{Diagnostic, Program};

/// List the words, or other inputs, that a program accepts
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("extent").required(true))]
#[command(
    after_help = "Example:\n  consfree accepts dyck.cf --max-length 12\n  consfree accepts even.ari --entry even --max-size 9"
)]
pub(super) struct Accepts {
    /// A .cf, .ari or .trs file
    program: PathBuf,
    /// Try every word of up to N bits
    #[arg(long, value_name = "N", group = "extent")]
    max_length: Option<usize>,
    /// Try every tuple of the entry's arguments with up to N constructors in all
    #[arg(long, value_name = "N", group = "extent")]
    max_size: Option<usize>,
    /// Print only how many are accepted
    #[arg(long)]
    count: bool,
    /// Try only the Kth of N equal parts of the inputs, with K from 1 to N
    #[arg(long, value_name = "K/N", value_parser = shard)]
    shard: Option<Shard>,
    #[command(flatten)]
    survey: SurveyFlags,
    /// Also write a page with the class, the source and a map of the language
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Show where the work went
    #[arg(long)]
    stats: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    engine: EngineFlags,
}

fn shard(text: &str) -> Result<Shard, &'static str> {
    let numbers = text
        .split_once('/')
        .and_then(|(part, count)| part.parse::<u64>().ok().zip(count.parse().ok()));
    let (part, count) = numbers
        .filter(|(part, count)| (1..=*count).contains(part))
        .ok_or("expected K/N with K from 1 to N, such as 2/8")?;
    Ok(Shard { index: part - 1, count })
}

/// What the windows so far add up to.
struct Tally {
    totals: Totals,
    diagnostics: Vec<Diagnostic>,
    map: Option<LanguageMap>,
}

impl Tally {
    fn add(&mut self, survey: &Survey, window: &Window) {
        let by_length = &mut self.totals.by_length;
        let earlier =
            by_length.pop_if(|last| last.length == window.length).map_or(0, |it| it.count);
        match &window.halt {
            Some(halt) => self.diagnostics.push(halt.diagnostic(survey.budget)),
            None => by_length
                .push(LengthCount { length: window.length, count: earlier + window.count() }),
        }
        self.totals.count += window.count();
        self.totals.complete = window.halt.is_none();
        self.map.iter_mut().for_each(|map| map.add(survey.space, window));
    }
}

impl Accepts {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let options = self.engine.options();
        let budget = options.budget();
        let lists = !self.count;
        let unknown = move || answers::Accepts {
            accepted: lists.then(|| Stream::new(std::iter::empty())),
            totals: Later::default(),
        };
        watch(console, &budget, unknown);
        self.html.as_deref().map(Output::check).transpose()?;
        let program = Program::load(&self.program)?;
        let arguments =
            if self.max_size.is_some() { EntryArguments::Data } else { EntryArguments::Word };
        let query = entry_query(&program, &self.survey.entry, arguments)?;
        let wanted = acceptance(&program, &query, self.survey.result.as_deref())?;
        let evaluator = Evaluator::new(&program, &query, &options)?;
        // An entry without arguments has one input, of size 0.
        let lengths = self.survey.lengths(
            query.parameter_types().count().min(1),
            self.max_size.or(self.max_length).unwrap_or(0),
        )?;
        let space: Box<dyn Space> = match self
            .max_size
            .map(|size| Tuples::new(&query, size, &budget))
        {
            None => Box::new(Words),
            Some(Ok(tuples)) => Box::new(tuples),
            Some(Err(stop)) => {
                return Ok(console.answer(&unknown(), Some((stop.into(), &budget)), |_| Ok(()))?);
            }
        };
        let stats = self.stats.then(Mutex::default);
        let survey = Survey {
            stats: stats.as_ref(),
            jobs: self.survey.jobs.start(),
            shard: self.shard.unwrap_or(Shard::WHOLE),
            progress: progress_bar(),
            ..Survey::new(&evaluator, &*space, &wanted, &budget)
        };
        let tally = self.print(&program, &survey, lengths, console);
        survey.progress.finish_and_clear();
        self.conclude(&program, tally?, console)
    }

    /// Runs the survey, writing each window's accepted inputs as soon as they are known.
    fn print(
        &self,
        program: &Program,
        survey: &Survey,
        lengths: RangeInclusive<usize>,
        console: &mut Console,
    ) -> Result<Tally, Failure> {
        let started = Instant::now();
        let map = self.html.as_ref().map(|_| LanguageMap::new(self.max_size.is_none()));
        let tally = RefCell::new(Tally {
            totals: Totals { complete: true, ..Totals::default() },
            diagnostics: Vec::new(),
            map,
        });
        let (totals, diagnostics) = (Later::default(), Later::default());
        let windows =
            survey.windows(lengths).inspect(|window| tally.borrow_mut().add(survey, window));
        let finish = || {
            let mut tally = tally.borrow_mut();
            tally.totals.stats = survey
                .stats
                .and_then(|it| it.lock().ok())
                .map(|it| Stats::of(program, &it, started.elapsed()));
            totals.set(tally.totals.clone());
            diagnostics.set(json::listed(&tally.diagnostics));
            None
        };
        let windows = windows.chain(std::iter::from_fn(finish));
        console.begin_answer();
        let accepted = if self.count {
            windows.for_each(drop);
            None
        } else if self.json {
            Some(Stream::new(windows.flat_map(|window| window.into_names(survey.space))))
        } else {
            for window in windows {
                let mut names = window.into_names(survey.space);
                let out = console.out();
                let write = || {
                    names
                        .try_for_each(|name| {
                            writeln!(out, "{}", if name.is_empty() { "\"\"" } else { &name })
                        })
                        .and_then(|()| out.flush())
                };
                survey.progress.suspend(write)?;
            }
            None
        };
        if self.json {
            console.json(&Document::streamed(
                answers::Accepts { accepted, totals: totals.clone() },
                diagnostics.clone(),
            ))?;
        } else {
            drop(accepted);
        }
        Ok(tally.into_inner())
    }

    fn conclude(
        &self,
        program: &Program,
        tally: Tally,
        console: &mut Console,
    ) -> Result<Exit, Failure> {
        let Tally { totals, diagnostics, map } = tally;
        let at_least = if totals.complete { "" } else { "at least " };
        if !self.json && self.count {
            writeln!(console.out(), "{at_least}{}", totals.count)?;
        } else if !self.json && is_interactive() {
            let noun = if self.max_size.is_some() { "input" } else { "word" };
            console.note(&format!("{at_least}{} accepted\n", counted(totals.count, noun)));
        }
        console.report(&diagnostics);
        if let Some(stats) = totals.stats.as_ref().filter(|_| !self.json) {
            console.note(&stats_table(stats));
        }
        if let Some((path, map)) = self.html.as_ref().zip(map) {
            Output::save(path, map.page(program, &totals))?;
        }
        Ok(if totals.complete { Exit::Done } else { Exit::Limit })
    }
}
