//! Each job of `consfree` as a function that returns a typed answer. It has no terminal and no flags.
//!
//! Use it through the package `consfree`, which offers all of it under stable names.

#![deny(missing_docs)]

mod cgroup;
mod control;
mod count;
mod memory;
mod place;
mod text;
mod workers;

mod alphabet;
mod diagnostic;
mod error;
mod find;
mod format;
mod notation;
mod options;
mod read;
mod render;
mod stop;

mod evaluate;
mod program;
mod query;
mod stats;
mod survey;
mod value;

mod blocks;
mod word_map;

mod accepts;
mod automaton;
mod check;
mod classification;
mod convert;
mod equiv;
mod explain;
mod facts;
mod helper;
mod imports;
mod legend;
mod lower;
mod lowered;
mod machine;
mod machine_check;
mod proof;
mod reasons;
mod run;
mod saved_proof;
mod suite;
mod verify;
mod why_not;

pub use accepts::{Language, Survey};
pub use automaton::{Automaton, Construction};
pub use blocks::{Block, Blocks, LengthCount, Selection, Totals};
pub use check::{Check, Symbol, check_files, check_files_from};
pub use classification::{Classification, SpaceBound, TimeBound};
pub use consfree_base::Limit;
pub use consfree_datalog::horn::Dialect;
pub use consfree_program::Class;
pub use control::{Cancel, Progress};
pub use count::Count;
pub use diagnostic::Diagnostic;
pub use equiv::{Comparison, Difference};
pub use error::{Error, ErrorKind};
pub use explain::Explanation;
pub use facts::{Fact, Facts, Statement};
pub use helper::Helper;
pub use lower::Datalog;
pub use lowered::{Field, Lowered, Relation};
pub use machine::{Bound, Conventions, Counter, Duplicates, Machine};
pub use machine_check::{Finding, MachineCheck};
pub use options::{Closures, Engine, Method, Options};
pub use place::{Place, Position};
pub use program::{Program, SourceFile};
pub use proof::{Proof, Step};
pub use query::Query;
pub use reasons::Reason;
pub use run::Outcome;
pub use saved_proof::SavedProof;
pub use stats::{Stats, SymbolStats};
pub use stop::Stop;
pub use suite::{CaseReport, SuiteOptions, SuiteReport, run_suites};
pub use survey::Shard;
pub use value::{Call, Value, ValueKind};
pub use verify::Verification;
pub use why_not::{DeadEnd, DeadEnds};

/// What `consfree`'s own reports and command line share with the library. None of it is stable.
#[doc(hidden)]
pub mod internal {
    pub use consfree_syntax::{Code, quote_name};

    pub use crate::accepts::{notation, survey};
    pub use crate::count::log10;
    pub use crate::diagnostic::{rewrite_hint, tally};
    pub use crate::error::placeless;
    pub use crate::find::is_named_like_source;
    pub use crate::legend::{Legend, Tape};
    pub use crate::notation::{Notation, listed};
    pub use crate::place::text_around;
    pub use crate::render::render_all;
    pub use crate::saved_proof::VERSION;
    pub use crate::survey::Profile;
    pub use crate::text::{TEXT_LENGTH, counted, printable, shortened, show_bytes, visible};
    pub use crate::word_map::{WordMap, profile, unlisted, with_maps, with_profile, word_map};
}
