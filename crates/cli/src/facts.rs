//! `consfree facts`

use std::path::PathBuf;

use clap::ValueEnum;
use consfree_datalog::exhaustive::Exhaustive;
use consfree_datalog::{Lowered, Plan};
use consfree_program::{Budget, Stop};
use consfree_syntax::Code;

use super::console::{Console, Exit, Failure};
use super::flags::{EngineFlags, QueryFlags};
use super::tsv;
use super::watchdog::watch;
use crate::evaluate::require_unary;
use crate::json::Stream;
use crate::json::facts::{self, Relation, Statement};
use crate::json::values::Numbered;
use crate::{Engine, Error, Program};

/// The facts, in the source's terms, take about this many times the engine's tables.
const EXPORT_FACTOR: usize = 3;

/// Dump the derived facts, or the input relations, as JSON or TSV
#[derive(clap::Args)]
#[command(
    override_usage = "consfree facts [OPTIONS] <PROGRAM> <WORD | --word-file FILE | --term TERM | --term-file FILE>"
)]
#[command(
    after_help = "Example:\n  consfree facts dyck.cf 1010 | jq -r '.calls[].text'\n  consfree facts dyck.cf 1010 --format tsv --output facts/"
)]
pub(super) struct Facts {
    #[command(flatten)]
    query: QueryFlags,
    /// Dump the engine's input relations instead
    #[arg(long)]
    lowered: bool,
    /// One JSON document, or one TSV file for each relation
    #[arg(long, default_value = "json")]
    format: Format,
    /// The folder for the TSV files
    #[arg(long, value_name = "DIR", required_if_eq("format", "tsv"))]
    output: Option<PathBuf>,
    /// Leave out the TSV files' line of column names
    #[arg(long, requires = "output")]
    no_header: bool,
    /// Accepted like everywhere else; JSON is the default
    #[arg(long, conflicts_with = "output")]
    json: bool,
    #[command(flatten)]
    engine: EngineFlags,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Json,
    Tsv,
}

impl Facts {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let options = self.engine.options();
        let engine = match options.engine {
            _ if self.format == Format::Json && self.output.is_some() => {
                Err("--output is the folder for `--format tsv`; JSON goes to standard output")
            }
            Engine::Demand => Ok("demand"),
            Engine::Exhaustive => Ok("exhaustive"),
            Engine::Reducer => {
                Err("the reducer derives no facts; use `--engine demand` or `--engine exhaustive`")
            }
        };
        let engine = engine.map_err(|message| Error::placeless(Code::Usage, message))?;
        let budget = options.budget();
        watch(console, &budget, move || facts::Facts::none(engine));
        let program = Program::load(&self.query.program)?;
        let (mut query, input) = self.query.query()?.prepare(&program)?;
        let dump = Dump { flags: &self, program: &program, engine, budget: &budget };

        if options.engine == Engine::Demand {
            let plan = Plan::new(&query, options.representation(), false);
            if self.lowered {
                return dump.lowered(plan.lowered(input), console);
            }
            let solution = plan.solve(input, &budget.shared_by(EXPORT_FACTOR));
            console.begin_answer();
            let derived = solution.facts();
            return dump.facts(
                facts::Facts::new(engine, &derived, dump.numbered(&derived.values)),
                derived.stop,
                console,
            );
        }
        query.cover_program().map_err(|error| program.error(error))?;
        require_unary(&program, &query)?;
        match Exhaustive::new(&query, input, true, &budget) {
            Err(refusal) => Ok(console.answer(
                &facts::Facts::none(engine),
                Some((refusal.into(), &budget)),
                |_| Ok(()),
            )?),
            Ok(noted) if self.lowered => dump.lowered(noted.lowered(), console),
            Ok(noted) => {
                let table = noted.confirm(&budget);
                if table.stop().is_none() {
                    console.begin_answer();
                }
                let (derived, statements) = table.facts();
                let numbered = dump.numbered(&derived.values);
                let statements = Some(Stream::new(
                    statements.map(|it| Statement::new(it, numbered, &program.source)),
                ));
                dump.facts(
                    facts::Facts { statements, ..facts::Facts::new(engine, &derived, numbered) },
                    derived.stop,
                    console,
                )
            }
        }
    }
}

struct Dump<'a> {
    flags: &'a Facts,
    program: &'a Program,
    engine: &'static str,
    budget: &'a Budget,
}

impl<'a> Dump<'a> {
    fn numbered(&self, values: &'a consfree_program::Values) -> Numbered<'a> {
        Numbered { program: &self.program.checked, values }
    }

    fn folder(&self, console: &mut Console) -> Result<Option<tsv::Folder>, Error> {
        console.begin_answer();
        self.flags
            .output
            .as_deref()
            .map(|path| tsv::Folder::new(path, !self.flags.no_header))
            .transpose()
    }

    fn facts(
        &self,
        facts: facts::Facts,
        stop: Option<Stop>,
        console: &mut Console,
    ) -> Result<Exit, Failure> {
        self.folder(console)?.map(|folder| folder.write_facts(&facts)).transpose()?;
        Ok(console.answer(&facts, stop.map(|stop| (stop.into(), self.budget)), |_| Ok(()))?)
    }

    fn lowered(&self, lowered: Lowered, console: &mut Console) -> Result<Exit, Failure> {
        let numbered = Numbered { program: &self.program.checked, values: &lowered.values };
        let relations =
            lowered.tables.into_iter().map(|table| Relation::new(table, numbered)).collect();
        let lowered = facts::Lowered {
            engine: self.engine,
            complete: true,
            values: numbered.table(),
            relations,
        };
        self.folder(console)?.map(|folder| folder.write_lowered(&lowered)).transpose()?;
        Ok(console.answer(&lowered, None, |_| Ok(()))?)
    }
}
