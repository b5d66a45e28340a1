//! `consfree accepts`

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use consfree_analysis::internal::{Notation, notation, profile, unlisted, with_maps, with_profile};
use consfree_analysis::{
    Blocks, Cancel, Error, Language, Limit, Options, Program, Selection, Shard, Stop, Totals,
};
use consfree_base::wording::counted;
use consfree_host::threads::detached;
use consfree_report::html::{Extras, LanguageMap};
use consfree_report::json::accepts::{self as json, Listing};
use consfree_report::text::stats;
use indicatif::ProgressBar;

use crate::files::{Output, load_program};
use crate::flags::{MethodFlags, StatsFlags, SurveyFlags};
use crate::limits::watch;
use crate::output::{Console, Exit, Failure, follow, is_interactive, with_flags};

const AUTOMATON_BYTES: u64 = 16 << 20;
/// What the page's extras get even after a stop. It is ample for most programs.
const EXTRAS_GRACE: Duration = Duration::from_millis(250);

/// List the words, or other inputs, that a program accepts
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  consfree accepts dyck.cf --max-length 12\n  consfree accepts dyck.cf --max-length 64 --sample 5\n  consfree accepts even.ari --entry even --max-size 9"
)]
pub(crate) struct Accepts {
    /// A .cf, .ari or .trs file
    program: PathBuf,
    #[command(flatten)]
    survey: SurveyFlags,
    /// Print only how many are accepted
    #[arg(long)]
    count: bool,
    /// List only the first K, and stop
    #[arg(long, value_name = "K")]
    limit: Option<u64>,
    /// List K different ones, drawn uniformly
    #[arg(long, value_name = "K", conflicts_with = "limit")]
    sample: Option<u64>,
    /// The same seed draws the same sample [default: 0]
    #[arg(long, value_name = "S", requires = "sample")]
    seed: Option<u64>,
    /// List, count or sample the inputs that are not accepted
    #[arg(long)]
    rejected: bool,
    /// Try only the Kth of N equal parts of the inputs, with K from 1 to N
    #[arg(long, value_name = "K/N", value_parser = shard)]
    shard: Option<Shard>,
    /// Also write a page with the class, a map of the language, plots and sample words
    #[arg(long, value_name = "FILE", conflicts_with_all = ["limit", "sample", "rejected"])]
    html: Option<PathBuf>,
    #[command(flatten)]
    stats: StatsFlags,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    engine: MethodFlags,
}

fn shard(text: &str) -> Result<Shard, &'static str> {
    let numbers = text
        .split_once('/')
        .and_then(|(part, count)| part.parse::<u64>().ok().zip(count.parse().ok()));
    numbers
        .and_then(|(part, count)| Shard::new(part, count))
        .ok_or("expected K/N with K from 1 to N, such as 2/8")
}

impl Accepts {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let [accepted, rejected] = [!self.rejected, self.rejected]
            .map(|is_asked| (is_asked && !self.count).then(Vec::new));
        let unknown = move || json::Accepts { accepted, rejected, ..Default::default() };
        let mut options = watch(console, self.engine.options(), unknown);
        options.jobs = self.survey.jobs.jobs;
        let bar = follow(&mut options);
        self.stats.apply(&mut options, &bar);
        let program = load_program(&self.program)?;
        self.html.as_deref().map(Output::check).transpose()?;
        let language = self.language(&program, &options)?;
        console.warn(&language.warnings());

        let mut map = self.html.as_ref().map(|_| LanguageMap::new(&language));
        let blocks = if self.count { unlisted(language.blocks()) } else { language.blocks() };
        let blocks = if map.is_some() { with_profile(with_maps(blocks)) } else { blocks };
        let empty_word = notation(&language).map_or("", Notation::empty_word);
        let totals = self.print(blocks, empty_word, map.as_mut(), &bar, console);
        bar.finish_and_clear();
        let totals = totals?;
        self.conclude(&totals, console)?;
        if let Some((path, map)) = self.html.as_ref().zip(map) {
            // The page may share a stream with the words. A failure shows again at the end.
            let _ = console.out().flush();
            let extras = self.extras(&program, &options.cancel);
            Output::save(path, map.page(&program, &extras, &totals))?;
            if totals.stop.is_none() && options.cancel.reason() == Some(Limit::Interrupted) {
                console.note(
                    "note: interrupted after the survey, so the page may lack its automaton\n",
                );
                return Ok(Exit::Limit);
            }
        }
        Ok(if totals.stop.is_none() { Exit::Done } else { Exit::Limit })
    }

    /// What the page says of all lengths. It comes after the survey, and gets little memory and the
    /// time that is left. What is not ready by then is left out.
    fn extras(&self, program: &Program, cancel: &Cancel) -> Extras {
        let (program, entry, result) =
            (program.clone(), self.survey.entry.clone(), self.survey.result.clone());
        let work = move |send: &dyn Fn(Extras)| {
            let check = program.check_entry(&entry).ok();
            send(Extras { check: check.clone(), automaton: None });
            let mut options = Options::default();
            options.max_memory = Some(AUTOMATON_BYTES);
            let found = program.automaton(Some(&entry), result.as_deref(), &options);
            send(Extras { check, automaton: found.ok().and_then(|it| it.automaton) });
        };
        let started = Instant::now();
        let must_end = || cancel.reason().is_some() && started.elapsed() > EXTRAS_GRACE;
        detached(work, must_end).last().unwrap_or_default()
    }

    fn language<'p>(&self, program: &'p Program, options: &Options) -> Result<Language<'p>, Error> {
        let mut survey = self.survey.survey(self.survey.lengths(program)?);
        (survey.shard, survey.rejected) = (self.shard.unwrap_or(Shard::WHOLE), self.rejected);
        survey.selection = match (self.limit, self.sample) {
            (Some(count), _) => Selection::First(count),
            (_, Some(size)) => Selection::Sample { size, seed: self.seed.unwrap_or(0) },
            _ => Selection::All,
        };
        program.accepts(&survey, options)
    }

    /// Writes each block's inputs as soon as they are known; and with JSON, the rest of the document.
    fn print(
        &self,
        mut blocks: Blocks,
        empty_word: &str,
        mut map: Option<&mut LanguageMap>,
        bar: &ProgressBar,
        console: &mut Console,
    ) -> io::Result<Totals> {
        console.begin_answer();
        let is_read = console.reader();
        let mut listing = (self.json && !self.count)
            .then(|| Listing::begin(console.document(), self.rejected))
            .transpose()?;
        while (is_read() || map.is_some())
            && let Some(block) = blocks.next()
        {
            if let Some(map) = &mut map {
                map.add(&block);
            }
            if self.count {
                continue;
            }
            if !is_read() {
                // Only the page is left to make.
                blocks = unlisted(blocks);
                continue;
            }
            let out = console.out();
            bar.suspend(|| {
                for input in block.inputs().take_while(|_| is_read()) {
                    match &mut listing {
                        Some(listing) => listing.add(out, &input)?,
                        None => {
                            writeln!(out, "{}", if input.is_empty() { empty_word } else { &input })?
                        }
                    }
                }
                out.flush()
            })?;
        }
        let totals = blocks.totals();
        if let Some(map) = map {
            map.finish(profile(blocks));
        }
        let diagnostics = Vec::from_iter(totals.stop.as_ref().map(Stop::diagnostic));
        match listing {
            Some(listing) => {
                listing.end(console.out(), (&totals).into(), &with_flags(&diagnostics))?
            }
            None if self.json => console.json(&json::Totals::from(&totals), &diagnostics)?,
            None => {}
        }
        Ok(totals)
    }

    fn conclude(&self, totals: &Totals, console: &mut Console) -> io::Result<()> {
        let at_least = if totals.stop.is_none() { "" } else { "at least " };
        if !self.json && self.count {
            writeln!(console.out(), "{at_least}{}", totals.count)?;
        } else if !self.json && is_interactive() {
            let noun = if self.survey.is_of_words() { "word" } else { "input" };
            let verb = match self.limit {
                Some(_) => "listed",
                None if self.rejected => "rejected",
                None => "accepted",
            };
            console.note(&format!("{at_least}{} {verb}\n", counted(&totals.count, noun)));
        }
        self.survey.note_if_empty(console);
        console.report(totals.stop.as_ref().map(Stop::diagnostic).as_slice());
        if let Some(stats) = totals.stats.as_ref().filter(|_| !self.json) {
            console.note(&stats::tables(stats));
        }
        Ok(())
    }
}
