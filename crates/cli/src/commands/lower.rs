//! `consfree lower`

use consfree_analysis::{Dialect, Engine};
use consfree_report::json::NoAnswer;

use crate::flags::{Choices, LimitFlags, QueryFlags, ReadingFlags, one_of};
use crate::limits::watch;
use crate::output::{Console, Exit, Failure};

const DIALECTS: Choices<Dialect> = &[
    ("souffle", Dialect::Souffle, "For `souffle -D- FILE`"),
    ("clingo", Dialect::Clingo, "For `clingo FILE`"),
];

const ENGINES: Choices<Engine> = &[
    ("demand", Engine::Demand, "A few Horn clauses for each rule, with closures by name"),
    (
        "exhaustive",
        Engine::Exhaustive,
        "The paper's Algorithm 1 and its input relations, for small inputs",
    ),
];

/// Print a program and a query as Datalog, for another engine to run
#[derive(clap::Args)]
#[command(after_help = "Example:\n  consfree lower dyck.cf 1100 --dialect clingo | clingo")]
pub(crate) struct Lower {
    #[command(flatten)]
    query: QueryFlags,
    /// The engine that will run it
    #[arg(long, default_value = "souffle", value_parser = one_of(DIALECTS))]
    dialect: Dialect,
    /// Whose rules to print
    #[arg(long, default_value = "demand", value_parser = one_of(ENGINES))]
    engine: Engine,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Lower {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let mut options = watch(console, self.limits.options(), || NoAnswer {});
        options.engine = self.engine;
        let (program, query) =
            (self.reading.load(&self.query.program, console)?, self.query.query()?);
        console.warn(&program.warnings_for(&query));
        let written = program.lower(&query, self.dialect, &options)?;
        written.iter().for_each(|datalog| console.warn(&datalog.warnings));
        Ok(console.answer(&NoAnswer {}, written.as_ref().err(), |out| {
            written.iter().try_for_each(|datalog| write!(out, "{datalog}"))
        })?)
    }
}
