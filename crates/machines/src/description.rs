//! A machine as its file gives it, before wildcards are spelt out. Every format is read into this.

use consfree_base::id;
use consfree_syntax::{Diagnostic, Span};
use rustc_hash::FxHashMap;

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

/// Names in order of first mention.
#[derive(Default)]
pub(crate) struct Interner {
    pub list: Vec<String>,
    index: FxHashMap<String, usize>,
}

impl Interner {
    pub fn intern(&mut self, name: &str) -> usize {
        self.find(name).unwrap_or_else(|| self.add(name))
    }

    /// Adds a name even if it is taken, for formats that tell states apart by an id.
    pub fn add(&mut self, name: &str) -> usize {
        self.index.entry(name.to_owned()).or_insert(self.list.len());
        self.list.push(name.to_owned());
        self.list.len() - 1
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.index.get(name).copied()
    }
}

#[derive(Default)]
pub(crate) struct Description {
    pub states: Interner,
    /// The blank comes first.
    pub symbols: Interner,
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
        description.symbols.add(blank);
        description
    }

    pub fn state(&mut self, name: &str) -> State {
        State::new(self.states.intern(name))
    }

    /// The state that a user means by `name`.
    pub fn find_state(&self, name: &str) -> Option<State> {
        let by_spelling = || self.spellings.iter().find(|it| it.0 == name).map(|it| it.1);
        self.states.find(name).map(State::new).or_else(by_spelling)
    }

    pub fn symbol(&mut self, name: &str) -> Symbol {
        Symbol::new(self.symbols.intern(name))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Action {
    pub to: State,
    pub writes: Symbol,
    pub moves: Move,
}
