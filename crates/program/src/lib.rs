//! The typed program: rule checks, type inference, specialised copies and classification. Also
//! what every evaluator shares: queries, and the store of values.
//!
//! Start with `core/rule.rs` and `core/program.rs`, the data that everything else reads. Then
//! `check.rs` shows the passes that make a [`Program`]:
//!
//! ```text
//! syntax trees ─ translate/ → core rules ─ typing/ → Program ─ query → Query, for the engines
//!                                                       ├ measure/    its class and its bounds
//!                                                       ├ warnings/   its likely slips
//!                                                       └ export/     its text in the core language
//! ```
//!
//! Internal to `consfree`: only that crate's API is stable.

mod alphabet;
mod check;
mod core;
mod export;
mod measure;
mod query;
mod spelling;
mod term;
mod term_symbols;
#[doc(hidden)]
pub mod testing;
mod translate;
mod typing;
mod warnings;
mod wording;
mod work;

pub use self::core::closed_table::{Applied, ClosedTable, ModelFunction, Row};
pub use self::core::helper::{Form, Helper};
pub use self::core::ids::{ConstructorId, InstanceId, SortId, SymbolId};
pub use self::core::instances::{Instance, Typing};
pub use self::core::print::ValuePrinter;
pub use self::core::program::{Constructor, Program, Symbol};
pub use self::core::proof::{Proof, ProofStep, ProofSteps};
pub use self::core::rule::{Rule, Term, TermId, TermKind, Variable, VariableId, Written};
pub use self::core::types::{Sort, Type, TypeId, Types};
pub use self::core::values::{Head, Tag, ValueId, Values};
pub use self::measure::class::{
    Class, ClassBound, Irregular, Mention, Obstacle, is_regular, tightest_class,
};
pub use self::measure::classify::{Classification, NonTailCall, Witness, classify};
pub use self::measure::overlap::Overlap;
pub use self::query::{Datum, EntryArguments, Input, Query, entry_symbol};
pub use self::translate::ParsedFile;
pub use self::warnings::{entry_warnings, warnings};
pub use self::work::SymbolWork;
