//! What the unit tests share.

use consfree_program::testing::start_query;
use consfree_program::{EntryArguments, InstanceId, Query};

/// The query that applies `start` to data.
pub(crate) fn query(text: &str) -> Query<'static> {
    start_query(text, EntryArguments::Data)
}

/// The first copy of the symbol `name`.
pub(crate) fn instance(query: &Query, name: &str) -> InstanceId {
    let symbol = query.program.symbol_named(name);
    query.instances().skip(1).find(|&it| query[it].symbol == symbol).expect(name)
}
