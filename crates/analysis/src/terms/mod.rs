//! What users give to a program, and get back from it: queries, words and values.

mod alphabet;
mod query;
mod spelling;
mod value;

pub(crate) use alphabet::Alphabet;
pub use query::Query;
pub(crate) use query::{START, acceptance, entry_query, result_value};
pub use spelling::{Spelling, listed};
pub use value::{Call, Value, ValueKind};
pub(crate) use value::{Store, constructor_name};
