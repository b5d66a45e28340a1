//! `consfree accepts`

use std::io::{self, Write};
use std::path::PathBuf;
use std::slice;

use consfree_analysis::internal::{Lister, Overview, Spelling, run_survey, spelling};
use consfree_analysis::{
    Block, Error, Language, Limit, Options, Program, Selection, Shard, Stop, Totals,
};
use consfree_base::wording::counted;
use consfree_report::html::language_page;
use consfree_report::json::accepts::{self as json, Listing};
use consfree_report::text::{accepts as text, stats};
use indicatif::ProgressBar;

use crate::files::Output;
use crate::flags::{MethodFlags, PROGRAM_HELP, ReadingFlags, StatsFlags, SurveyFlags};
use crate::limits::watch;
use crate::output::{Console, Exit, Failure, follow, is_interactive, with_flags};

/// List the words, or other inputs, that a program accepts
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  consfree accepts dyck.cf --max-length 12\n  consfree accepts dyck.cf --max-length 64 --sample 5\n  consfree accepts even.ari --entry even --max-size 9"
)]
pub(crate) struct Accepts {
    #[arg(help = PROGRAM_HELP)]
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
    reading: ReadingFlags,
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
        let bar = follow(console, &mut options);
        self.stats.apply(&mut options, &bar);
        let program = self.reading.load(&self.program, console)?;
        self.html.as_deref().map(Output::check).transpose()?;
        let language = self.language(&program, &options)?;
        console.warn(&language.warnings());

        let surveyed = self.print(&language, &bar, console);
        bar.finish_and_clear();
        let (totals, overview) = surveyed?;
        self.conclude(&program, &totals, console)?;
        if let Some((path, mut overview)) = self.html.as_ref().zip(overview) {
            // The page may share a stream with the words. A failure shows again at the end.
            let _ = console.out().flush();
            overview.add_class_and_automaton(&options.cancel);
            Output::save(path, language_page(&overview, &totals))?;
            if totals.stop.is_none() && options.cancel.reason() == Some(Limit::Interrupted) {
                console.note(
                    "note: interrupted after the survey, so the page may lack its automaton\n",
                );
                return Ok(Exit::Limit);
            }
        }
        Ok(if totals.stop.is_none() { Exit::Done } else { Exit::Limit })
    }

    fn language<'p>(&self, program: &'p Program, options: &Options) -> Result<Language<'p>, Error> {
        let mut survey = self.survey.survey(self.survey.lengths(slice::from_ref(program))?);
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
        language: &Language,
        bar: &ProgressBar,
        console: &mut Console,
    ) -> io::Result<(Totals, Option<Overview>)> {
        console.begin_answer();
        let (is_read, empty_word) =
            (console.reader(), spelling(language).map_or("", Spelling::empty_word));
        let mut listing = (self.json && !self.count)
            .then(|| Listing::begin(console.document(), self.rejected))
            .transpose()?;
        let mut write = |block: &Block| {
            let out = console.out();
            match &mut listing {
                Some(listing) => listing.add(out, block, &is_read)?,
                None => text::write_inputs(out, block, &is_read, empty_word)?,
            }
            out.flush()
        };
        let mut written = Ok(());
        let mut list = |block: &Block| {
            written = bar.suspend(|| write(block));
            written.is_ok() && is_read()
        };
        let lister = (!self.count).then_some(&mut list as Lister);
        let (totals, overview) = run_survey(language, lister, self.html.is_some());
        written?;
        let diagnostics = Vec::from_iter(totals.stop.as_ref().map(Stop::diagnostic));
        match listing {
            Some(listing) => {
                listing.end(console.out(), (&totals).into(), &with_flags(&diagnostics))?
            }
            None if self.json => console.json(&json::Totals::from(&totals), &diagnostics)?,
            None => {}
        }
        Ok((totals, overview))
    }

    fn conclude(
        &self,
        program: &Program,
        totals: &Totals,
        console: &mut Console,
    ) -> io::Result<()> {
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
        self.survey.note_if_empty(slice::from_ref(program), console);
        console.report(totals.stop.as_ref().map(Stop::diagnostic).as_slice());
        if let Some(stats) = totals.stats.as_ref().filter(|_| !self.json) {
            console.note(&stats::tables(stats));
        }
        Ok(())
    }
}
