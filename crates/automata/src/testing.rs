//! What the unit tests share.

use consfree_program::testing::start_query;
use consfree_program::{EntryArguments, Query};

use crate::Dfa;

/// The query that applies `start` to a word.
pub(crate) fn query(text: &str) -> Query<'static> {
    start_query(text, EntryArguments::Word)
}

/// An automaton on bits, from each state's two successors and the states that accept.
pub(crate) fn dfa(rows: &[[u32; 2]], accepting: &[usize]) -> Dfa {
    let accepting = (0..rows.len()).map(|state| accepting.contains(&state)).collect();
    Dfa { letters: 2, transitions: rows.concat(), accepting }
}
