//! Automata, grammars and expressions as programs.

mod loading;
