//! Decides and classifies cons-free programs: typed, higher-order, non-deterministic functional
//! programs that may read their input but never build data.
//!
//! ```
//! use consfree::{Options, Program, Query};
//!
//! // `some` may loop for ever, yet all its results are found.
//! let program = Program::parse(
//!     "
//!     start cs -> some cs
//!     some xs -> some xs
//!     some (x :: xs) -> x
//!     some (x :: xs) -> some xs
//!     ",
//! )?;
//! assert_eq!(program.classify().time_bound.to_string(), "P");
//!
//! let mut options = Options::default();
//! options.timeout = Some(std::time::Duration::from_secs(10));
//! let outcome = program.run(&Query::word("0010"), &options)?;
//! assert_eq!(outcome.results, ["false", "true"]);
//! assert_eq!(outcome.accepted(), Some(true));
//! # Ok::<(), consfree::Error>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | read a program, a JFLAP file, a grammar or an expression | [`Program::load`], [`Program::load_with`], [`Program::parse_as`] |
//! | classify a program, with reasons and warnings | [`Program::check`], [`check_files`] |
//! | get the type of a name in the text, for an editor | [`Program::type_at`] |
//! | find all results, of one query or of many words | [`Program::run`], [`Program::runner`] |
//! | list, count or sample the accepted inputs, or compare two programs | [`Program::accepts`], [`Language::compare`], [`Language::subset_of`] |
//! | say what holds at every length | [`Program::describe`], [`Program::subset_of`], [`Program::compare_regular`] |
//! | print a language as an automaton, a grammar or an expression | [`Program::automaton`], [`Program::grammar`], [`Program::expression`] |
//! | prove a result, find dead ends, or check a proof | [`Program::explain`], [`Program::why_not`], [`Program::verify`] |
//! | show that there are no other results, or check that | [`Program::certify`], [`Program::verify_evidence`] |
//! | see a proof as a parse tree or a run, or find the place where a word fails | [`Proof::parse_tree`], [`Proof::run`], [`DeadEnds::impasse`] |
//! | read the derived facts, their rounds, or the input relations | [`Program::facts`], [`Program::rounds`], [`Program::lowered`] |
//! | run suites, or grade submissions against a model answer | [`run_suites`], [`Exercise::grade`] |
//! | print a program, or compile a machine | [`Program::convert`], [`Machine::compile`] |
//! | follow or end the work | [`Options::on_progress`], [`Options::on_race`], [`Cancel`] |
//!
//! The default feature `cli` builds the binary, and includes `json` and `latex`, which add the modules
//! of those names. With `default-features = false`, this is the library alone.

#![deny(missing_docs)]

#[cfg(feature = "cli")]
mod examples;
#[cfg(feature = "json")]
pub mod json;
#[cfg(feature = "latex")]
pub mod latex;

#[doc(inline)]
pub use consfree_analysis::{
    Attempt, Automaton, AutomatonRun, Block, Blocks, Bound, Call, Cancel, CaseReport, Certificate,
    Check, CheckOptions, Class, Classification, Closures, Comparison, Confirmation, Construction,
    Conventions, Count, Counter, Datalog, DeadEnd, DeadEnds, Description, Diagnostic, Dialect,
    Difference, Duplicates, Engine, Error, ErrorKind, Evidence, Exercise, Explanation, Fact, Facts,
    FailedCase, Family, Field, Finding, Grade, GradeOptions, Helper, Impasse, Language,
    LengthCount, Limit, Lowered, Machine, MachineCheck, Method, Move, Notation, Options, Outcome,
    ParseChild, ParseNode, Place, Position, Program, Progress, Proof, Query, Race, Reading, Reason,
    Relation, Rendering, Rounds, Runner, SavedProof, Selection, Shard, SourceFile, SpaceBound,
    Statement, Stats, Step, Stop, StuckState, SuiteOptions, SuiteReport, Survey, Symbol,
    SymbolStats, TimeBound, Totals, Unmet, Value, ValueKind, Verdict, Verification, check_files,
    check_files_from, check_files_with, run_suites,
};

/// The `consfree` binary, on this process's arguments.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub fn command_line() -> std::process::ExitCode {
    consfree_cli::main(examples::EXAMPLES)
}
