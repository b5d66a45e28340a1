//! A cons-free program cannot build a stack, so a pushdown automaton's is its stack of calls.
//! `pop X (q, w)` gives each state and rest of the word in which a run from `q` on `w` has just
//! removed the `X` that was on top.
//!
//! ```text
//! pop Z (q0, a :: w) -> pop Z (pop A (q1, w))     reads a, pops Z, pushes AZ
//! pop A (q1, b :: w) -> (q2, w)                   reads b, pops A
//! pop x (q2, w) -> pop x (q3, w)                  reads, pops and pushes nothing
//! pop _ (q3, []) -> (accept, [])                  a final state
//! ```
//!
//! The state `accept` pops all that is left. The symbol `bottom` lies under the stack, as a run may
//! go on when that is empty.

use consfree_syntax::Diagnostic;
use consfree_syntax::tree::{Name, TermId, TermKind, TypeKind};

use super::writer::{START, Writer};
use crate::model::{Acceptance, Automaton, Label, Stack};

pub(super) fn write(
    writer: &mut Writer,
    automaton: &Automaton,
    stack: &Stack,
) -> Result<(), Diagnostic> {
    let parts = automaton.single_pops();
    let mut states = writer.names(automaton.states.iter().map(|it| it.name.as_str()));
    states.iter().enumerate().for_each(|(index, &name)| writer.note_state(name, index));
    let symbols = writer.names(stack.symbols.iter().map(String::as_str));
    symbols.iter().enumerate().for_each(|(index, &name)| writer.note_stack_symbol(name, index));
    states.extend(parts.iter().filter(|it| !it.is_last).map(|_| writer.name("popping")));
    let [accept, bottom, w, x] = ["accept", "bottom", "w", "x"].map(|it| writer.name(it));

    writer.start_at(automaton.states[automaton.initial].span);
    let state_type = writer.sort("state", &[&states[..], &[accept]].concat());
    let symbol_type = writer.sort("symbol", &[&symbols[..], &[bottom]].concat());
    let pair_type = writer.ty(TypeKind::Product(state_type, writer.word_type));
    let step_type = writer.ty(TypeKind::Arrow(pair_type, pair_type));
    let accepted =
        writer.symbol("accepted", writer.ty(TypeKind::Arrow(pair_type, writer.truth_type)));
    let pop = writer.symbol("pop", writer.ty(TypeKind::Arrow(symbol_type, step_type)));
    let pair = |writer: &Writer, state: Name, word: TermId| {
        writer.term(TermKind::Tuple(vec![writer.atom(state), word]))
    };
    let pop_all = |writer: &Writer, pushed: &[Name], state: Name| {
        let first = pair(writer, state, writer.atom(w));
        pushed.iter().fold(first, |inner, &it| writer.call(pop, &[writer.atom(it), inner]))
    };
    let at_end = |writer: &Writer, state| pair(writer, state, writer.empty_word());

    let run = pop_all(writer, &[symbols[0], bottom], states[automaton.initial]);
    writer.rule(START, &[writer.atom(w)], writer.call(accepted, &[run]), None);
    writer.rule(accepted, &[at_end(writer, accept)], writer.truth(), None);
    let any = writer.term(TermKind::Wildcard);
    writer.rule(pop, &[any, at_end(writer, accept)], at_end(writer, accept), None);
    for part in &parts {
        let transition = &automaton.transitions[part.transition];
        let (reads, pushes) = match part.is_last {
            true => (&transition.reads, &transition.pushes[..]),
            false => (&Label::EMPTY, &[][..]),
        };
        writer.span = transition.span;
        let top = part.pops.map_or(x, |it| symbols[it]);
        let kept = part.pops.is_none().then_some(x);
        let pushed = Vec::from_iter(pushes.iter().map(|&it| symbols[it]).chain(kept));
        for word in writer.patterns(reads, Some(w)) {
            writer.spend(reads.length() + pushed.len())?;
            let patterns = [writer.atom(top), pair(writer, states[part.from], word)];
            let origin = part.is_last.then_some(part.transition);
            writer.rule(pop, &patterns, pop_all(writer, &pushed, states[part.to]), origin);
        }
    }
    for (state, &name) in automaton.states.iter().zip(&states) {
        writer.span = state.span;
        let top = match stack.acceptance {
            Acceptance::FinalState if state.is_final => writer.term(TermKind::Wildcard),
            Acceptance::FinalState => continue,
            Acceptance::EmptyStack => writer.atom(bottom),
        };
        writer.rule(pop, &[top, at_end(writer, name)], at_end(writer, accept), None);
    }
    Ok(())
}
