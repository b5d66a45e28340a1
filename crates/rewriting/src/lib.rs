//! Term rewriting systems in the ARI and WST formats, read into `.cf` syntax trees whose spans
//! point into the original file.
//!
//! Start at `system`, which collects sorts, symbols and rules and makes a module of them. `ari`
//! fills it from the S-expressions that `sexp` parses, and `wst` straight from the text. `convert`
//! is needed only to print such a module as a `.cf` file.
//!
//! Internal to `consfree`: only that crate's API is stable.

mod ari;
mod convert;
mod sexp;
mod system;
mod wst;

use consfree_syntax::Diagnostic;
use consfree_syntax::tree::Module;

pub use convert::{Renaming, convert};
pub use wst::refuse_string_rewriting;

/// A system, and the faults of its rules that a syntax tree cannot express; or why it was refused.
pub type Read = Result<(Module, Vec<Diagnostic>), Vec<Diagnostic>>;

pub fn read_ari(text: &str) -> Read {
    ari::read(text).map(system::System::into_module)
}

pub fn read_wst(text: &str) -> Read {
    wst::read(text).map(system::System::into_module).map_err(|error| vec![error])
}
