//! The typed program: rule checks, type inference, specialised copies and classification. Also
//! what every evaluator shares: queries, the store of values, and budgets.
//!
//! Internal to `consfree`: only that crate's API is stable.

mod budget;
mod classify;
mod cons_free;
mod declare;
mod graph;
mod id_table;
mod infer;
mod instances;
mod overlap;
mod print;
mod program;
mod proof;
mod query;
mod resolve;
mod rule;
mod spelling;
mod types;
mod unify;
mod values;
mod warnings;

pub use budget::{Budget, Stop};
pub use classify::{Classification, NonTailCall, Overlap, Witness, classify};
pub use graph::Components;
pub use id_table::{IdTable, RowHash};
pub use instances::{Instance, InstanceId, Typing};
pub use program::{Constructor, ConstructorId, Program, Sort, SortId, Symbol, SymbolId};
pub use proof::{Proof, Step};
pub use query::{Datum, EntryArguments, Input, Query};
pub use rule::{Rule, Term, TermId, TermKind, Variable, VariableId};
pub use types::{Type, TypeId, Types};
pub use values::{Head, Tag, ValueId, Values};
pub use warnings::warnings;
