//! For the unit tests of this crate, and of those that use it.

use crate::{EntryArguments, Program, Query};

/// The program in `text`, which must have no errors.
#[track_caller]
pub fn checked(text: &str) -> Program {
    let (module, errors) = consfree_syntax::parse_module(text);
    assert_eq!(errors, [], "in\n{text}");
    Program::check(&module).unwrap_or_else(|errors| panic!("{errors:?} in\n{text}"))
}

/// The query for `start` in `text`. Its program is leaked, so that the query can be returned.
#[track_caller]
pub fn start_query(text: &str, arguments: EntryArguments) -> Query<'static> {
    Query::entry(Box::leak(Box::new(checked(text))), "start", arguments).expect(text)
}
