//! Spells out wildcards, and settles which transition holds for each state and symbol.
//!
//! Several lines of a file may apply to one entry of the table. In Morphett's format:
//!
//! ```text
//! q * x r a      on any symbol
//! q 1 y r b      on 1, where it beats the wildcard
//! q 1 z r c      on 1 again: a clash
//! ```
//!
//! The higher rank wins without a warning. A clash within a rank is settled by
//! `Conventions::duplicates` if that is set, or else as the format's own simulator does, with a
//! warning. If the simulator has no preference, the machine is non-deterministic and is refused.

use std::cmp::{Ordering, Reverse};

use consfree_syntax::{Code, Diagnostic, Source, Span};
use rustc_hash::FxHashSet;

use crate::description::{Action, Description, Reads, State, Symbol, Transition};
use crate::warnings::{Warnings, warning};

/// The most entries of a table: states times symbols.
pub(crate) const MAX_ENTRIES: usize = 1_000_000;

/// Which of two transitions for one state and symbol counts, by their order in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Duplicates {
    /// The earlier.
    First,
    /// The later.
    Last,
}

pub(crate) fn too_large() -> Diagnostic {
    let message = format!("the machine's table passes the limit of {MAX_ENTRIES} entries");
    Diagnostic::error(Code::TooLarge, Span::default(), message)
}

/// The actions by state, then symbol; and how many transitions `duplicates` has overruled.
pub(crate) fn table(
    description: &Description,
    is_accepting: &[bool],
    duplicates: Option<Duplicates>,
    source: &Source,
    warnings: &mut Warnings,
) -> Result<(Vec<Option<Action>>, usize), Diagnostic> {
    let (states, symbols) = (&description.states.items, &description.symbols.items);
    let size = states
        .len()
        .checked_mul(symbols.len())
        .filter(|&size| size <= MAX_ENTRIES)
        .ok_or_else(too_large)?;
    let mut halts = is_accepting.to_vec();
    description.halting.iter().for_each(|state| halts[state.index()] = true);
    let mut transitions: Vec<_> = description.transitions.iter().collect();
    transitions.sort_by_key(|transition| Reverse(transition.rank));
    let mut table: Vec<Option<(Action, &Transition)>> = vec![None; size];
    let (mut reported, mut dropped) = (FxHashSet::default(), FxHashSet::default());
    let mut written = 0;
    for transition in transitions {
        let Transition { from, reads, writes, moves, to, .. } = *transition;
        let one = |index: usize| index..index + 1;
        let read =
            if let Reads::Only(symbol) = reads { one(symbol.index()) } else { 0..symbols.len() };
        for state in from.map_or(0..states.len(), |state| one(state.index())).map(State::new) {
            written += read.len();
            if written > 10 * MAX_ENTRIES {
                return Err(too_large());
            }
            if halts[state.index()] {
                continue;
            }
            for symbol in read.clone().map(Symbol::new).filter(|&it| reads != Reads::AllBut(it)) {
                let action =
                    Action { to: to.unwrap_or(state), writes: writes.unwrap_or(symbol), moves };
                let entry = &mut table[state.index() * symbols.len() + symbol.index()];
                let (held, earlier) = *entry.get_or_insert((action, transition));
                let is_default = transition.is_negation() && !earlier.is_negation();
                if earlier.rank > transition.rank || is_default {
                    continue;
                }
                let later_wins = duplicates
                    .map_or(transition.priority > earlier.priority, |it| it == Duplicates::Last);
                if later_wins {
                    *entry = Some((action, transition));
                }
                if held == action {
                    continue;
                }
                if duplicates.is_some() {
                    dropped.insert(if later_wins { earlier.span } else { transition.span });
                } else if reported.insert((earlier.span.start, transition.span.start)) {
                    let (state, symbol) = (&states[state.index()], &symbols[symbol.index()]);
                    let clash = format!("`{state}` has two transitions on `{symbol}`");
                    warnings.push(settle(&clash, earlier, transition, source)?);
                }
            }
        }
    }
    Ok((table.into_iter().map(|entry| entry.map(|(action, _)| action)).collect(), dropped.len()))
}

/// A warning if the simulator prefers one of the two, and else the refusal.
fn settle(
    clash: &str,
    earlier: &Transition,
    later: &Transition,
    source: &Source,
) -> Result<Diagnostic, Diagnostic> {
    let (winner, loser, which) = match later.priority.cmp(&earlier.priority) {
        Ordering::Greater => (later, earlier, "the later wins, as in the simulator"),
        Ordering::Less => (earlier, later, "the simulator prefers a group to a lone digit"),
        // JFLAP means to sort `!x` to the end, but its comparison never asks for a move.
        Ordering::Equal if earlier.is_negation() && earlier.reads != later.reads => {
            (earlier, later, "the first in the file wins, as in JFLAP 7, even if it reads `!`")
        }
        Ordering::Equal => {
            let message = format!("non-deterministic machines are not supported: {clash}");
            return Err(Diagnostic::error(Code::Unsupported, later.span, message)
                .related(earlier.span, "the other transition")
                .hint("keep one of each such pair with `Conventions::duplicates`"));
        }
    };
    let [first, second] = [earlier, later].map(|transition| source.line(transition.span));
    Ok(warning(winner.span, format!("{clash}, on lines {first} and {second}: {which}"))
        .related(loser.span, "this one is overruled")
        .hint("choose for yourself with `Conventions::duplicates`"))
}
