//! `consfree facts`

use std::path::PathBuf;

use clap::ValueEnum;
use consfree_analysis::{Engine, Error};
use consfree_report::json::facts as json;
use consfree_report::tsv::{Dump, Style};

use crate::files::tsv_folder;
use crate::flags::{EngineFlags, QueryFlags, ReadingFlags};
use crate::limits::watch;
use crate::output::{Console, Exit, Failure, usage};

/// Dump the derived facts, or the input relations, as JSON or TSV
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  consfree facts dyck.cf 1010 | jq -r '.calls[].text'\n  consfree facts dyck.cf 1010 --format tsv --output facts/"
)]
pub(crate) struct Facts {
    #[command(flatten)]
    query: QueryFlags,
    /// Dump the engine's input relations instead
    #[arg(long)]
    lowered: bool,
    /// One JSON document, or one TSV file for each relation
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
    Json,
    Tsv,
}

impl Facts {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let options = self.engine.options();
        let engine = options.engine;
        if self.format == Format::Json && self.output.is_some() {
            let message = "--output is the folder for `--format tsv`; JSON goes to standard output";
            return Err(usage(message).into());
        } else if engine == Engine::Reducer {
            let message =
                "the reducer derives no facts; use `--engine demand` or `--engine exhaustive`";
            return Err(usage(message).into());
        }
        let options = match self.lowered {
            true => watch(console, options, move || json::Lowered::none(engine)),
            false => watch(console, options, move || json::Facts::none(engine)),
        };
        let program = self.reading.load(&self.query.program, console)?;
        let query = self.query.query()?;
        console.warn(&program.warnings_for(&query));
        if !self.lowered {
            let facts = program.facts(&query, &options)?;
            let answer = json::Facts::from(&facts);
            // A table that was refused leaves an earlier dump alone.
            if facts.stop().is_none() || facts.values().next().is_some() {
                self.save_tsv(console, |dump| dump.write_facts(&answer))?;
            }
            return Ok(console.answer(&answer, facts.stop(), |_| Ok(()))?);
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
