//! From a [`Description`] to the syntax tree of a cons-free program whose `start` decides its language.
//!
//! Saved proofs name these rules by their symbol and their number. So a change to a translation must
//! keep `fixtures/proofs/` valid.

mod finite;
mod grammar;
mod listing;
mod pushdown;
mod writer;

use std::collections::BTreeSet;

use consfree_syntax::Diagnostic;
use consfree_syntax::tree::Module;
use rustc_hash::FxHashMap;

use self::writer::Writer;
use crate::model::{Description, Model};

/// The letters of a program. They need not be those that the file mentions.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Alphabet {
    /// Those that `.` ranges over. A rule that needs any other is left out.
    pub readable: BTreeSet<String>,
    /// Those that a word may have as well, and is then rejected.
    pub barred: BTreeSet<String>,
}

/// What the names and rules of a translation stand for.
#[derive(Clone, Debug, Default)]
pub struct Origins {
    /// By symbol and rule: the index of the transition or production.
    pub rules: FxHashMap<String, Vec<Option<usize>>>,
    /// By symbol or constructor: the index of the state.
    pub states: FxHashMap<String, usize>,
    /// By constructor: the index of the stack symbol.
    pub stack_symbols: FxHashMap<String, usize>,
}

impl Description {
    pub fn translate(&self, alphabet: &Alphabet) -> Result<(Module, Origins), Diagnostic> {
        let mut writer = Writer::new(&self.letters, alphabet);
        match &self.model {
            Model::Automaton(automaton) | Model::Expression(automaton) => match &automaton.stack {
                None => finite::write(&mut writer, automaton),
                Some(stack) => pushdown::write(&mut writer, automaton, stack),
            },
            Model::Grammar(it) => grammar::write(&mut writer, it),
        }?;
        Ok(writer.finish(self.warnings.clone()))
    }
}

#[cfg(test)]
mod tests {
    use consfree_syntax::{Span, print_module};

    use super::*;
    use crate::model::{Grammar, Letters, Nonterminal, Production, Symbol};

    /// The grammar `w → true w start | ε`, whose names are all taken or wanted by the translation.
    fn awkward() -> Description {
        let (mut letters, span) = (Letters::default(), Span::default());
        let [first, last] = ["true", "start"].map(|it| Symbol::Letter(letters.mention(it)));
        let production = |body| Production { head: 0, body, text: None, span };
        let grammar = Grammar {
            nonterminals: vec![Nonterminal { name: "w".to_owned(), span, is_part: false }],
            productions: vec![
                production(vec![first, Symbol::Nonterminal(0), last]),
                production(vec![]),
            ],
        };
        Description::new(letters, Model::Grammar(grammar), Vec::new())
    }

    #[test]
    fn names_that_clash_get_a_prime_and_letters_remember_theirs() {
        let readable = ["start", "true"].map(String::from).into();
        let (module, origins) =
            awkward().translate(&Alphabet { readable, ..Alphabet::default() }).unwrap();
        assert!(
            print_module(&module).contains("w (true' :: w') -> skip_start' (w w')\nw w' -> w'")
        );
        assert_eq!(module.letter_names["true'"], "true");
        assert_eq!(origins.rules["w"], [Some(0), Some(1)]);
    }

    #[test]
    fn a_barred_letter_is_declared_and_never_read() {
        let [readable, barred] = ["start", "true"].map(|it| [it.to_owned()].into());
        let (module, origins) = awkward().translate(&Alphabet { readable, barred }).unwrap();
        assert!(print_module(&module).starts_with("data letter = start' | true'\n"));
        assert_eq!(origins.rules["w"], [Some(1)]);
    }
}
