//! Automata, grammars and expressions as programs.

mod checking;
pub mod expected;
mod loading;
mod words;
