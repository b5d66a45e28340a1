//! A deterministic machine with one tape, and with one table entry for each state and symbol.

use consfree_syntax::{Code, Diagnostic, Source, Span};

use crate::description::{Action, Description, Reads, State, Symbol};
use crate::formats;
use crate::table::{Duplicates, table};
use crate::warnings::warning;

/// What a machine's file leaves open, or gets wrong. Start from `Conventions::default()`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conventions {
    /// The tape symbols for 0 and 1.
    pub bits: [String; 2],
    /// If any, the input symbols. The program then takes them as letters, in place of bits.
    pub alphabet: Vec<String>,
    /// If any, these replace the file's accept states.
    pub accept: Vec<String>,
    /// Replaces the file's start state.
    pub start: Option<String>,
    /// Replaces what the machine's own simulator does with two transitions.
    pub duplicates: Option<Duplicates>,
}

impl Default for Conventions {
    fn default() -> Self {
        Self {
            bits: ["0", "1"].map(String::from),
            alphabet: Vec::new(),
            accept: Vec::new(),
            start: None,
            duplicates: None,
        }
    }
}

#[derive(Debug)]
pub struct TuringMachine {
    pub(crate) states: Vec<String>,
    pub(crate) symbols: Vec<String>,
    pub(crate) start: State,
    /// The symbol for each letter of the input.
    pub(crate) inputs: Vec<Symbol>,
    /// The names of those letters, unless they are bits.
    pub(crate) alphabet: Vec<String>,
    pub(crate) is_accepting: Vec<bool>,
    /// How many transitions [`Conventions::duplicates`] has overruled.
    pub dropped: usize,
    /// By state, then symbol. An accept state has no actions.
    table: Vec<Option<Action>>,
}

impl TuringMachine {
    /// Reads a machine in any of the four formats, and gives the warnings for it. The symbols of
    /// [`Conventions::alphabet`] must differ, and none may be empty.
    pub fn read(
        text: &str,
        conventions: &Conventions,
    ) -> Result<(Self, Vec<Diagnostic>), Diagnostic> {
        let source = Source::new("", text);
        let mut description = formats::read(source.text())?;
        let mut warnings = std::mem::take(&mut description.warnings);
        let start = start_state(&description, conventions.start.as_deref())?;
        let alphabet = conventions.alphabet.clone();
        let names = if alphabet.is_empty() { &conventions.bits[..] } else { &alphabet };
        let inputs = names.iter().map(|name| description.symbol(name)).collect();
        let (states, symbols) =
            (description.states.items.clone(), description.symbols.items.clone());
        let is_accepting = accept_states(&description, &conventions.accept);
        let (table, dropped) =
            table(&description, &is_accepting, conventions.duplicates, &source, &mut warnings)?;
        let machine =
            Self { states, symbols, start, inputs, alphabet, is_accepting, dropped, table };
        let mut warnings = warnings.into_vec();
        warnings.extend(unread_inputs(&description, &machine));
        warnings.extend(machine.missing_accept_state(&description, conventions));
        if conventions.accept.is_empty() {
            warnings.extend(machine.step_from_accept_state(&description));
        }
        let warning = description.start_warning.take().filter(|_| conventions.start.is_none());
        warnings.extend(warning.or_else(|| machine.idle_start_state(&description)));
        Ok((machine, warnings))
    }

    /// How many states its file has.
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    pub(crate) fn action(&self, state: State, symbol: Symbol) -> Option<Action> {
        self.table[state.index() * self.symbols.len() + symbol.index()]
    }

    pub(crate) fn always_halts(&self, state: State) -> bool {
        (0..self.symbols.len()).all(|symbol| self.action(state, Symbol::new(symbol)).is_none())
    }

    fn idle_start_state(&self, description: &Description) -> Option<Diagnostic> {
        let mut owners = description.transitions.iter().filter_map(|transition| transition.from);
        let fault = if self.is_accepting[self.start.index()] {
            return None;
        } else if self.always_halts(self.start) {
            "has no transitions"
        } else if owners.clone().next().is_some() && owners.clone().all(|it| it != self.start) {
            "has no line of its own"
        } else {
            return None;
        };
        let name = &self.states[self.start.index()];
        let example = owners.next().map_or("STATE", |state| &self.states[state.index()]);
        Some(
            warning(Span::default(), format!("the start state `{name}` {fault}"))
                .hint(format!("name another, as in `Conventions::start = {example}`")),
        )
    }

    fn step_from_accept_state(&self, description: &Description) -> Option<Diagnostic> {
        if !description.may_leave_accept_state {
            return None;
        }
        description.transitions.iter().find_map(|transition| {
            let state = transition.from.filter(|state| self.is_accepting[state.index()])?;
            let message = format!(
                "the machine halts on entering the accept state `{}`, but its simulator may take \
                 this transition",
                self.states[state.index()]
            );
            Some(warning(transition.span, message))
        })
    }

    fn missing_accept_state(
        &self,
        description: &Description,
        conventions: &Conventions,
    ) -> Option<Diagnostic> {
        let unknown = conventions.accept.iter().find(|name| description.find_state(name).is_none());
        let message = match unknown {
            Some(name) => format!("the machine has no state `{name}` to accept in"),
            None if self.is_accepting.contains(&true) => return None,
            None => "the machine has no accept state, so it accepts no word".to_owned(),
        };
        let (halting, running): (Vec<_>, Vec<_>) =
            (0..self.states.len()).partition(|&at| self.always_halts(State::new(at)));
        let candidates =
            comma_separated(halting.into_iter().chain(running).map(|at| &self.states[at]));
        Some(warning(Span::default(), message).hint(format!(
            "name one with `Conventions::accept`; those that halt come first: {candidates}"
        )))
    }
}

fn start_state(description: &Description, chosen: Option<&str>) -> Result<State, Diagnostic> {
    let Some(name) = chosen else {
        return description.start.ok_or_else(|| {
            Diagnostic::syntax(Span::default(), "the machine has no start state")
                .hint(format!("{}, or name one with `Conventions::start`", description.start_hint))
        });
    };
    description.find_state(name).ok_or_else(|| {
        let message = format!("the machine has no state `{name}` to start in");
        Diagnostic::error(Code::Usage, Span::default(), message)
            .hint(format!("its states are {}", comma_separated(description.states.items.iter())))
    })
}

fn accept_states(description: &Description, chosen: &[String]) -> Vec<bool> {
    // JFLAP lets several states share a name.
    let mut is_accepting: Vec<_> =
        description.states.items.iter().map(|name| chosen.contains(name)).collect();
    let by_file = if chosen.is_empty() { &description.accepting[..] } else { &[] };
    let by_name = chosen.iter().filter_map(|name| description.find_state(name));
    for state in by_name.chain(by_file.iter().copied()) {
        is_accepting[state.index()] = true;
    }
    is_accepting
}

fn comma_separated<'a>(names: impl Iterator<Item = &'a String>) -> String {
    let mut shown: Vec<_> = names.take(31).map(|name| format!("`{name}`")).collect();
    if let Some(surplus) = shown.get_mut(30) {
        *surplus = "…".to_owned();
    }
    if shown.is_empty() { "none".to_owned() } else { shown.join(", ") }
}

fn unread_inputs(description: &Description, machine: &TuringMachine) -> Option<Diagnostic> {
    let names = &description.symbols.items;
    let [mut is_read, mut can_be_on_tape] = [(); 2].map(|()| vec![false; names.len()]);
    let mut has_wildcard = false;
    for transition in &description.transitions {
        if let Reads::Only(symbol) | Reads::AllBut(symbol) = transition.reads {
            is_read[symbol.index()] = true;
        }
        if let Some(symbol) = transition.writes.filter(|&it| transition.reads != Reads::Only(it)) {
            can_be_on_tape[symbol.index()] = true;
        }
        has_wildcard |= !matches!(transition.reads, Reads::Only(_));
    }
    machine.inputs.iter().for_each(|symbol| can_be_on_tape[symbol.index()] = true);
    // A wildcard reads the input too. But a machine that also reads a symbol which can never be on
    // its tape was written for another alphabet.
    if has_wildcard && (1..names.len()).all(|at| can_be_on_tape[at] || !is_read[at]) {
        return None;
    }
    let mut unread = machine.inputs.iter().filter(|it| !is_read[it.index()]).peekable();
    unread.peek()?;
    let unread = comma_separated(unread.map(|it| &names[it.index()])).replace("`, `", "` or `");
    let choice = if machine.alphabet.is_empty() {
        "the symbols for 0 and 1 with `Conventions::bits`"
    } else {
        "the input symbols with `Conventions::alphabet`"
    };
    let candidates =
        comma_separated((1..names.len()).filter(|&at| is_read[at]).map(|at| &names[at]));
    let message = format!("no transition names the input symbol {unread}");
    let hint = format!("choose {choice}; the machine reads {candidates}");
    Some(warning(Span::default(), message).hint(hint))
}
