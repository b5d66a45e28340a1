//! What the unit tests share.

use consfree_program::{EntryArguments, InstanceId, Program, Query};
use consfree_syntax::parse_module;

/// The query that applies `start` to data. Its program is leaked, so that it can be returned.
pub(crate) fn query(text: &str) -> Query<'static> {
    let (module, errors) = parse_module(text);
    assert_eq!(errors, [], "in\n{text}");
    let program = Box::leak(Box::new(Program::check(&module).expect(text)));
    Query::entry(program, "start", EntryArguments::Data).expect(text)
}

/// The first copy of the symbol `name`.
pub(crate) fn instance(query: &Query, name: &str) -> InstanceId {
    let symbol = query.program.symbol_named(name);
    query.instances().skip(1).find(|&it| query[it].symbol == symbol).expect(name)
}
