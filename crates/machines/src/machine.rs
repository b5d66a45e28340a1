//! A deterministic machine with one tape, and with one table entry for each state and symbol.

use consfree_syntax::{Code, Diagnostic, Span};

use crate::description::{Description, Move, Reads, State, Symbol, Transition};
use crate::formats;

/// The most entries of a table: states times symbols.
pub(crate) const MAX_ENTRIES: usize = 1_000_000;

/// What a machine's file leaves open.
#[derive(Clone, Debug)]
pub struct Conventions {
    /// The tape symbols for 0 and 1.
    pub bits: [String; 2],
    /// If any, these replace the file's accept states.
    pub accept: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Action {
    pub to: State,
    pub writes: Symbol,
    pub moves: Move,
}

#[derive(Debug)]
pub struct Machine {
    pub(crate) states: Vec<String>,
    pub(crate) symbols: Vec<String>,
    pub(crate) start: State,
    pub(crate) bits: [Symbol; 2],
    pub(crate) is_accepting: Vec<bool>,
    /// By state, then symbol. An accept state has no actions.
    table: Vec<Option<Action>>,
}

impl Machine {
    /// Reads a machine in any of the four formats, and gives the warnings for it.
    pub fn read(
        text: &str,
        conventions: &Conventions,
    ) -> Result<(Self, Vec<Diagnostic>), Diagnostic> {
        let mut description = formats::read(text)?;
        let mut warnings = std::mem::take(&mut description.warnings);
        let start = description
            .start
            .ok_or_else(|| Diagnostic::syntax(Span::default(), "the machine has no start state"))?;
        let bits = conventions.bits.each_ref().map(|name| description.symbol(name));
        warnings.extend(unread_bits(&description, bits));
        let (states, symbols) = (description.states.list.clone(), description.symbols.list.clone());
        let mut is_accepting = vec![false; states.len()];
        if conventions.accept.is_empty() {
            description.accepting.iter().for_each(|state| is_accepting[state.index()] = true);
        }
        (states.iter().zip(&mut is_accepting))
            .for_each(|(name, accepts)| *accepts |= conventions.accept.contains(name));
        let table = table(&description, &is_accepting)?;
        let machine = Self { states, symbols, start, bits, is_accepting, table };
        warnings.extend(machine.missing_accept_state(conventions));
        if !machine.is_accepting[start.index()] && machine.always_halts(start) {
            warnings.push(warning(format!(
                "the start state `{}` has no transitions",
                machine.states[start.index()]
            )));
        }
        Ok((machine, warnings))
    }

    pub(crate) fn action(&self, state: State, symbol: Symbol) -> Option<Action> {
        self.table[state.index() * self.symbols.len() + symbol.index()]
    }

    pub(crate) fn always_halts(&self, state: State) -> bool {
        (0..self.symbols.len()).all(|symbol| self.action(state, Symbol::new(symbol)).is_none())
    }

    fn missing_accept_state(&self, conventions: &Conventions) -> Option<Diagnostic> {
        let message = match conventions.accept.iter().find(|name| !self.states.contains(name)) {
            Some(name) => format!("the machine has no state `{name}` to accept in"),
            None if self.is_accepting.contains(&true) => return None,
            None => "the machine has no accept state, so it accepts no word".to_owned(),
        };
        let (halting, running): (Vec<_>, Vec<_>) =
            (0..self.states.len()).partition(|&at| self.always_halts(State::new(at)));
        let candidates = listed(halting.into_iter().chain(running).map(|at| &self.states[at]));
        Some(
            warning(message).hint(format!(
                "name one with `--accept`; those that halt come first: {candidates}"
            )),
        )
    }
}

pub(crate) fn too_large() -> Diagnostic {
    let message = format!("the machine's table passes the limit of {MAX_ENTRIES} entries");
    Diagnostic::error(Code::TooLarge, Span::default(), message)
}

fn warning(message: String) -> Diagnostic {
    Diagnostic::warning(Code::Machine, Span::default(), message)
}

fn listed<'a>(names: impl Iterator<Item = &'a String>) -> String {
    let mut shown: Vec<_> = names.take(31).map(|name| format!("`{name}`")).collect();
    if let Some(surplus) = shown.get_mut(30) {
        *surplus = "…".to_owned();
    }
    if shown.is_empty() { "none".to_owned() } else { shown.join(", ") }
}

fn unread_bits(description: &Description, bits: [Symbol; 2]) -> Option<Diagnostic> {
    let names = &description.symbols.list;
    let mut is_read = vec![false; names.len()];
    for transition in &description.transitions {
        if let Reads::Only(symbol) | Reads::AllBut(symbol) = transition.reads {
            is_read[symbol.index()] = true;
        }
    }
    let unread: Vec<_> =
        bits.iter().filter(|bit| !is_read[bit.index()]).map(|bit| &names[bit.index()]).collect();
    let candidates = listed((1..names.len()).filter(|&at| is_read[at]).map(|at| &names[at]));
    (!unread.is_empty()).then(|| {
        warning(format!(
            "no transition names the input symbol {}",
            listed(unread.into_iter()).replace("`, `", "` or `")
        ))
        .hint(format!(
            "choose the symbols for 0 and 1 with `--bits A,B`; the machine reads {candidates}"
        ))
    })
}

fn table(
    description: &Description,
    is_accepting: &[bool],
) -> Result<Vec<Option<Action>>, Diagnostic> {
    let (states, symbols) = (&description.states.list, &description.symbols.list);
    let size = states
        .len()
        .checked_mul(symbols.len())
        .filter(|&size| size <= MAX_ENTRIES)
        .ok_or_else(too_large)?;
    let mut halts = is_accepting.to_vec();
    description.halting.iter().for_each(|state| halts[state.index()] = true);
    let mut transitions = description.transitions.clone();
    if description.is_ranked {
        // The winner is written last: (*, *), then (*, s), (q, *) and (q, s).
        transitions.sort_by_key(|it| (it.from.is_some(), it.reads != Reads::Any));
    }
    let mut table: Vec<Option<(Action, Span)>> = vec![None; size];
    let mut written = 0;
    for Transition { from, reads, writes, moves, to, span } in transitions {
        let one = |index: usize| index..index + 1;
        let read =
            if let Reads::Only(symbol) = reads { one(symbol.index()) } else { 0..symbols.len() };
        for state in from.map_or(0..states.len(), |state| one(state.index())).map(State::new) {
            written += read.len();
            if written > 10 * MAX_ENTRIES {
                return Err(too_large());
            }
            for symbol in read
                .clone()
                .map(Symbol::new)
                .filter(|&it| !halts[state.index()] && reads != Reads::AllBut(it))
            {
                let action =
                    Action { to: to.unwrap_or(state), writes: writes.unwrap_or(symbol), moves };
                let entry = &mut table[state.index() * symbols.len() + symbol.index()];
                if let Some((_, first)) = entry
                    .replace((action, span))
                    .filter(|it| !description.is_ranked && it.0 != action)
                {
                    return Err(clash(
                        &states[state.index()],
                        &symbols[symbol.index()],
                        first,
                        span,
                    ));
                }
            }
        }
    }
    Ok(table.into_iter().map(|entry| entry.map(|(action, _)| action)).collect())
}

fn clash(state: &str, symbol: &str, first: Span, second: Span) -> Diagnostic {
    let message = format!(
        "non-deterministic machines are not supported: `{state}` has two transitions on `{symbol}`"
    );
    Diagnostic::error(Code::Unsupported, second, message)
        .related(first, "the other transition")
        .hint("the simulation recomputes each step, so its choices would not stay consistent")
}
