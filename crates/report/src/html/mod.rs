//! Self-contained pages for `accepts`, `explain`, `facts` and `grade`. The templates escape all text, and
//! the scripts set only `textContent`, so names from a program stay text.

mod beside;
mod frame;
mod grades;
mod language;
mod language_counts;
mod language_plot;
mod language_row;
mod proof;
mod rounds;
mod script;

pub(crate) use frame::own_name;
pub use grades::grades_page;
pub use language::language_page;
pub use proof::proof_page;
pub use rounds::rounds_page;
