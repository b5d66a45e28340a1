//! `consfree lower`

use consfree_analysis::{Dialect, Engine, Program};
use consfree_report::json::NoAnswer;

use crate::flags::{LimitFlags, QueryFlags};
use crate::limits::watch;
use crate::output::{Console, Exit, Failure};

#[derive(Clone, Copy, clap::ValueEnum)]
enum DialectName {
    /// For `souffle -D- FILE`
    Souffle,
    /// For `clingo FILE`
    Clingo,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum EngineName {
    /// A few Horn clauses for each rule, with closures by name
    Demand,
    /// The paper's Algorithm 1 and its input relations, for small inputs
    Exhaustive,
}

/// Print a program and a query as Datalog, for another engine to run
#[derive(clap::Args)]
#[command(after_help = "Example:\n  consfree lower dyck.cf 1100 --dialect clingo | clingo")]
pub(crate) struct Lower {
    #[command(flatten)]
    query: QueryFlags,
    /// The engine that will run it
    #[arg(long, default_value = "souffle")]
    dialect: DialectName,
    /// Whose rules to print
    #[arg(long, default_value = "demand")]
    engine: EngineName,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Lower {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let mut options = watch(console, self.limits.options(), || NoAnswer {});
        options.engine = match self.engine {
            EngineName::Demand => Engine::Demand,
            EngineName::Exhaustive => Engine::Exhaustive,
        };
        let dialect = match self.dialect {
            DialectName::Souffle => Dialect::Souffle,
            DialectName::Clingo => Dialect::Clingo,
        };
        let (program, query) = (Program::load(&self.query.program)?, self.query.query()?);
        console.warn(&program.warnings_for(&query));
        let written = program.lower(&query, dialect, &options)?;
        written.iter().for_each(|datalog| console.warn(&datalog.warnings));
        Ok(console.answer(&NoAnswer {}, written.as_ref().err(), |out| {
            written.iter().try_for_each(|datalog| write!(out, "{datalog}"))
        })?)
    }
}
