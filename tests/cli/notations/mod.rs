//! Automata, grammars and expressions as programs.

mod checking;
mod comparing;
mod converting;
pub mod expected;
mod explaining;
mod loading;
mod words;
