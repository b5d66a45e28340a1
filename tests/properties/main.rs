//! Properties on generated programs, systems and machines. The seed is fixed;
//! `PROPTEST_RNG_SEED` and `PROPTEST_CASES` give other and longer runs.

#![allow(clippy::disallowed_methods, reason = "only the library must run in a browser")]

mod automata;
mod certificates;
mod continuations;
mod dice;
mod direct;
mod engines;
mod families;
mod forms;
mod generator;
mod grammar;
mod letters;
mod machines;
mod notations;
mod on_word;
mod other_engines;
mod pointers;
mod proofs;
mod rare_paths;
mod readers;
mod rewriting;
mod rounds;
mod searches;
mod subject;
mod symbolic;
