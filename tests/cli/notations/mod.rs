//! Automata, grammars and expressions as programs.

mod checking;
mod comparing;
pub mod expected;
mod loading;
mod words;
