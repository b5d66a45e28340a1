//! Each job of `consfree` as a function that returns a typed answer. It has no terminal and no flags.
//!
//! Start reading at `run.rs`, the shortest job, which `runner.rs` does for many words. Each other job
//! has a folder.
//!
//! Use it through the package `consfree`, which offers all of it under stable names.

#![deny(missing_docs)]

// What the jobs share.
mod diagnostics;
mod engine;
mod load;
mod terms;

// The jobs.
mod certificate;
mod check;
mod export;
mod grade;
mod language;
mod machine;
mod proof;
mod run;
mod runner;
mod suite;

pub use certificate::Certificate;
pub use check::{
    Check, CheckOptions, Classification, Family, Reason, SpaceBound, Symbol, TimeBound,
    check_files, check_files_from, check_files_with,
};
pub use consfree_base::Limit;
pub use consfree_datalog::horn::Dialect;
pub use consfree_datalog::{Attempt, Closures};
pub use consfree_program::Class;
pub use consfree_syntax::Position;
pub use diagnostics::{Diagnostic, Error, ErrorKind, Place};
pub use engine::{Cancel, Engine, Method, Options, Progress, Race, Stats, Stop, SymbolStats};
pub use export::{Confirmation, Datalog, Fact, Facts, Field, Lowered, Relation, Rounds, Statement};
pub use grade::{Exercise, FailedCase, Grade, GradeOptions, Unmet, Verdict};
pub use language::{
    Automaton, Block, Blocks, Comparison, Construction, Count, Description, Difference, Language,
    LengthCount, Rendering, Selection, Shard, Survey, Totals,
};
pub use load::{Helper, Notation, Program, Reading, SourceFile};
pub use machine::{Bound, Conventions, Counter, Duplicates, Finding, Machine, MachineCheck};
pub use proof::{
    AutomatonRun, DeadEnd, DeadEnds, Evidence, Explanation, Impasse, Move, ParseChild, ParseNode,
    Proof, SavedProof, Step, StuckState, Verification,
};
pub use run::Outcome;
pub use runner::Runner;
pub use suite::{CaseReport, SuiteOptions, SuiteReport, run_suites};
pub use terms::{Call, Query, Value, ValueKind};

/// What `consfree`'s own reports and command line share with the library. None of it is stable.
#[doc(hidden)]
pub mod internal {
    pub use consfree_datalog::{DEMAND_INPUT, EXHAUSTIVE_INPUT, Heading};
    pub use consfree_syntax::{Code, Gap, MAX_SOURCE_BYTES, decode, is_plain_name, quote_name};

    pub use crate::certificate::CertificateDocument;
    pub use crate::diagnostics::{placeless, render_all, rewrite_hint, tally, text_around};
    pub use crate::export::{Declaration, Lexeme, written};
    pub use crate::language::{
        Equivalence, Extent, Lister, Overview, Profile, WordMap, equivalence, log10, run_survey,
        spelling,
    };
    pub use crate::load::is_named_like_source;
    pub use crate::proof::{Legend, Tape, VERSION};
    pub use crate::terms::{Spelling, listed};
}
