//! For the unit tests of this crate, and of those that use it.

use crate::Program;

/// The program in `text`, which must have no errors.
#[track_caller]
pub fn checked(text: &str) -> Program {
    let (module, errors) = consfree_syntax::parse_module(text);
    Program::check(&module).unwrap_or_else(|more| panic!("{errors:?} {more:?} in\n{text}"))
}
