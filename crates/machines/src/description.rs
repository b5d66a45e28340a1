//! A machine as its file gives it, before wildcards are spelt out. Every format is read into this.

use consfree_base::{Numbering, id};
use consfree_syntax::{Diagnostic, Span};

use crate::warnings::Warnings;

id!(pub(crate) State);
id!(pub(crate) Symbol);

impl Symbol {
    pub const BLANK: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    Left,
    Right,
    Stay,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reads {
    Only(Symbol),
    Any,
    /// JFLAP's `!x`. It yields to the transitions before it in the file, and beats those after it.
    AllBut(Symbol),
}

/// `None` means any state in `from`, and no change in `writes` and `to`.
#[derive(Clone, Copy)]
pub(crate) struct Transition {
    pub from: Option<State>,
    pub reads: Reads,
    pub writes: Option<Symbol>,
    pub moves: Move,
    pub to: Option<State>,
    /// A transition applies only where none of a higher rank does.
    pub rank: u8,
    /// Within a rank, the simulator takes the highest priority. A tie is non-determinism.
    pub priority: usize,
    pub span: Span,
}

impl Transition {
    pub fn is_negation(&self) -> bool {
        matches!(self.reads, Reads::AllBut(_))
    }
}

#[derive(Default)]
pub(crate) struct Description {
    pub states: Numbering<String>,
    /// The blank comes first.
    pub symbols: Numbering<String>,
    /// Names of states as the file writes them, where the simulator may read them otherwise.
    pub spellings: Vec<(String, State)>,
    pub start: Option<State>,
    /// How a file in this format names its start state.
    pub start_hint: &'static str,
    /// A warning that `Conventions::start` makes needless.
    pub start_warning: Option<Diagnostic>,
    /// The accept states by the file or by its format's convention.
    pub accepting: Vec<State>,
    /// States that halt whatever transitions apply to them.
    pub halting: Vec<State>,
    /// Whether the simulator may go on from an accept state, where we halt.
    pub may_leave_accept_state: bool,
    /// In the order of the file.
    pub transitions: Vec<Transition>,
    pub warnings: Warnings,
}

impl Description {
    pub fn new(blank: &str) -> Self {
        let mut description = Self::default();
        description.symbols.add(blank.to_owned());
        description
    }

    pub fn state(&mut self, name: &str) -> State {
        State(self.states.number(name.to_owned()))
    }

    /// The state that a user means by `name`.
    pub fn find_state(&self, name: &str) -> Option<State> {
        let by_spelling = || self.spellings.iter().find(|it| it.0 == name).map(|it| it.1);
        self.states.find(name).map(State).or_else(by_spelling)
    }

    pub fn symbol(&mut self, name: &str) -> Symbol {
        Symbol(self.symbols.number(name.to_owned()))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Action {
    pub to: State,
    pub writes: Symbol,
    pub moves: Move,
}
