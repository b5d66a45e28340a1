//! What the unit tests share.

use consfree_program::{EntryArguments, Program, Query};
use consfree_syntax::parse_module;

use crate::Dfa;

/// The query that applies `start` to a word. Its program is leaked, so that it can be returned.
pub(crate) fn query(text: &str) -> Query<'static> {
    let (module, errors) = parse_module(text);
    assert_eq!(errors, [], "in\n{text}");
    let program = Box::leak(Box::new(Program::check(&module).expect(text)));
    Query::entry(program, "start", EntryArguments::Word).expect(text)
}

/// An automaton on bits, from each state's two successors and the states that accept.
pub(crate) fn dfa(rows: &[[u32; 2]], accepting: &[usize]) -> Dfa {
    let accepting = (0..rows.len()).map(|state| accepting.contains(&state)).collect();
    Dfa { letters: 2, transitions: rows.concat(), accepting }
}
