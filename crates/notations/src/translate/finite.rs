//! A finite automaton has a symbol for each state, which says whether the rest of the word is accepted
//! from there.
//!
//! ```text
//! q0 (a :: w) -> q1 w      a transition
//! q0 w -> q2 w             one that reads nothing
//! q2 [] -> true            a final state
//! ```

use consfree_syntax::Diagnostic;
use consfree_syntax::tree::Ident;

use super::writer::{START, Writer};
use crate::model::Automaton;

pub(super) fn write(writer: &mut Writer, automaton: &Automaton) -> Result<(), Diagnostic> {
    let Automaton { states, initial, transitions, .. } = automaton;
    let names = writer.names(states.iter().map(|it| it.name.as_str()));
    let mut symbols = Vec::new();
    for (index, (state, name)) in states.iter().zip(names).enumerate() {
        symbols.push(writer.symbol_named(Ident { name, span: state.span }, writer.test_type));
        writer.note_state(name, index);
    }
    let w = writer.name("w");

    writer.start_at(states[*initial].span);
    writer.rule(START, &[writer.atom(w)], writer.call(symbols[*initial], &[writer.atom(w)]), None);
    for (index, transition) in transitions.iter().enumerate() {
        writer.span = transition.span;
        let body = writer.call(symbols[transition.to], &[writer.atom(w)]);
        for pattern in writer.patterns(&transition.reads, Some(w)) {
            writer.spend(transition.reads.length())?;
            writer.rule(symbols[transition.from], &[pattern], body, Some(index));
        }
    }
    for (state, &symbol) in states.iter().zip(&symbols).filter(|(state, _)| state.is_final) {
        writer.span = state.span;
        writer.rule(symbol, &[writer.empty_word()], writer.truth(), None);
    }
    Ok(())
}
