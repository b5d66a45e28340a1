//! `consfree facts`

use std::io::Write;
use std::path::PathBuf;

use clap::ValueEnum;
use consfree_analysis::{Engine, Error, Options, Program, Query};
use consfree_report::html::rounds_page;
use consfree_report::json::{NoAnswer, facts as json};
use consfree_report::text::rounds as text;
use consfree_report::tsv::{Dump, Style};

use crate::files::{Output, tsv_folder};
use crate::flags::{EngineFlags, QueryFlags, ReadingFlags};
use crate::limits::watch;
use crate::output::{Console, Exit, Failure, usage};

/// Dump the derived facts or the input relations, or show the facts by rounds
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  consfree facts dyck.cf 1010 | jq -r '.calls[].text'\n  consfree facts dyck.cf 1010 --format tsv --output facts/\n  consfree facts dyck.cf 1010 --format text --html rounds.html"
)]
pub(crate) struct Facts {
    #[command(flatten)]
    query: QueryFlags,
    /// Dump the engine's input relations instead
    #[arg(long)]
    lowered: bool,
    /// How to give them
    #[arg(long, default_value = "json")]
    pub format: Format,
    /// The folder for the TSV files
    #[arg(long, value_name = "DIR", required_if_eq("format", "tsv"))]
    pub output: Option<PathBuf>,
    /// Leave out the TSV files' line of column names
    #[arg(long, requires = "output")]
    no_header: bool,
    /// Write names unchanged, for SQLite or Soufflé; without it they are escaped for spreadsheets
    #[arg(long, requires = "output")]
    raw: bool,
    /// Also write a page on which the table grows round by round
    #[arg(long, value_name = "FILE", conflicts_with = "lowered")]
    html: Option<PathBuf>,
    /// Accepted like everywhere else; JSON is the default
    #[arg(long, conflicts_with = "output")]
    json: bool,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    engine: EngineFlags,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Format {
    /// One JSON document
    Json,
    /// A TSV file for each relation
    Tsv,
    /// The statements of each round, with what confirms them
    Text,
}

impl Facts {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let options = self.engine.options();
        let engine = options.engine;
        self.check_flags(engine)?;
        let options = match self.lowered {
            true => watch(console, options, move || json::Lowered::none(engine)),
            false => watch(console, options, move || json::Facts::none(engine)),
        };
        let program = self.reading.load(&self.query.program, console)?;
        let query = self.query.query()?;
        console.warn(&program.warnings_for(&query));
        if !self.lowered {
            return self.facts(&program, &query, &options, console);
        }
        Ok(match program.lowered(&query, &options)? {
            Ok(lowered) => {
                let answer = json::Lowered::new(engine, &lowered);
                self.save_tsv(console, |dump| dump.write_lowered(&answer))?;
                console.answer(&answer, None, |_| Ok(()))?
            }
            Err(stop) => console.answer(&json::Lowered::none(engine), Some(&stop), |_| Ok(()))?,
        })
    }

    fn check_flags(&self, engine: Engine) -> Result<(), Error> {
        let is_text = self.format == Format::Text;
        Err(usage(if self.format != Format::Tsv && self.output.is_some() {
            "--output is the folder for `--format tsv`; JSON and text go to standard output"
        } else if is_text && self.lowered {
            "the input relations have no rounds; use `--format json` or `--format tsv`"
        } else if is_text && self.json {
            "give only one of --json and `--format text`"
        } else if engine == Engine::Reducer {
            "the reducer derives no facts; use `--engine demand` or `--engine exhaustive`"
        } else {
            return Ok(());
        }))
    }

    fn facts(
        &self,
        program: &Program,
        query: &Query,
        options: &Options,
        console: &mut Console,
    ) -> Result<Exit, Failure> {
        self.html.as_deref().map(Output::check).transpose()?;
        // Rounds come from a run of their own, so that `--html` changes nothing in the JSON or TSV.
        let has_rounds = self.format == Format::Text || self.html.is_some();
        let rounds = has_rounds.then(|| program.rounds(query, options)).transpose()?;
        let facts =
            (self.format != Format::Text).then(|| program.facts(query, options)).transpose()?;
        console.begin_answer();
        if let Some((path, rounds)) = self.html.as_ref().zip(rounds.as_ref()) {
            Output::save(path, rounds_page(program, rounds.as_ref()))?;
        }
        let stop = rounds.as_ref().and_then(|it| it.as_ref().err());
        let Some(facts) = &facts else {
            let as_text = |out: &mut dyn Write| {
                rounds.iter().flatten().try_for_each(|it| text::write(out, it))
            };
            return Ok(console.answer(&NoAnswer {}, stop, as_text)?);
        };
        let answer = json::Facts::from(facts);
        // A table that was refused leaves an earlier dump alone.
        if facts.stop().is_none() || facts.values().next().is_some() {
            self.save_tsv(console, |dump| dump.write_facts(&answer))?;
        }
        Ok(console.answer(&answer, facts.stop().or(stop), |_| Ok(()))?)
    }

    fn save_tsv(
        &self,
        console: &mut Console,
        write: impl FnOnce(Dump) -> Result<(), Error>,
    ) -> Result<(), Error> {
        console.begin_answer();
        let style = Style { has_header: !self.no_header, is_raw: self.raw };
        self.output.as_deref().map_or(Ok(()), |folder| tsv_folder::save(folder, style, write))
    }
}
