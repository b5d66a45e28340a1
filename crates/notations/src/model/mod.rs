//! What a file describes, whichever way it was written.

mod automaton;
mod emptiness;
mod grammar;
mod letters;

use consfree_syntax::{Code, Diagnostic, Span};

pub use self::automaton::{Acceptance, Automaton, Label, Stack, State, Transition};
pub(crate) use self::grammar::not_context_free;
pub use self::grammar::{Grammar, Nonterminal, Production, Shape, Symbol};
pub use self::letters::{Letter, Letters};

/// The most letters, states and symbols that all rules of a translation may have together.
pub(crate) const MAX_SIZE: usize = 2_000_000;

#[derive(Clone, Debug)]
pub struct Description {
    pub letters: Letters,
    pub model: Model,
    /// Where the file may not mean what its author meant.
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
pub enum Model {
    /// Finite, or pushdown if it has a stack.
    Automaton(Automaton),
    /// The expression's automaton. Each transition lies at the letters that it reads.
    Expression(Automaton),
    Grammar(Grammar),
}

impl Description {
    /// Adds the warnings about the model to those about its text.
    pub fn new(letters: Letters, model: Model, mut warnings: Vec<Diagnostic>) -> Self {
        match &model {
            Model::Automaton(automaton) => warnings.extend(emptiness::warning(automaton)),
            Model::Grammar(grammar) => warnings.extend(grammar.warnings()),
            Model::Expression(_) => {}
        }
        Diagnostic::sort(&mut warnings);
        Self { letters, model, warnings }
    }
}

pub(crate) fn too_large(span: Span) -> Diagnostic {
    let message = format!("written out as rules, this passes the limit of {MAX_SIZE} symbols");
    Diagnostic::error(Code::TooLarge, span, message)
}
