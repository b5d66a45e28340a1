//! Removes all look-ahead, if each is for a regular language.
//!
//! An automaton that reads from the right knows, at each place in a word, which of those languages have
//! the rest. So in the product with it, a look-ahead is just a condition on the state.
//!
//! That automaton is one of a single language. Test number i gets a letter #ᵢ of its own, and the
//! language is that of each #ᵢ followed by a word of its test. Test i then holds in the states from which
//! #ᵢ leads to acceptance.

use consfree_automata::Side;
use consfree_base::{Budget, Numbering, Unfinished};
use consfree_syntax::Span;

use crate::product::Guide;
use crate::{Grammar, Item, LetterSet, Name};

impl Grammar {
    pub fn looks_ahead(&self) -> bool {
        self.productions().any(|(_, it)| it.items.iter().any(Item::is_lookahead))
    }

    /// The same language as a plain grammar, which is trimmed. It must be [in one pass](Self::in_one_pass).
    pub fn without_lookahead(self, budget: &Budget) -> Result<Self, Unfinished> {
        if !self.looks_ahead() {
            return Ok(self);
        }
        let (this, mut tests) = (self.simplified(budget)?, Numbering::default());
        for item in this.productions().flat_map(|(_, it)| &it.items).filter(|it| it.is_lookahead())
        {
            tests.number(item.clone());
        }
        if tests.items.is_empty() {
            return Ok(this);
        }
        let marked = this.marked(&tests.items).language(&[Side::Right], budget)?;
        let dfa = marked.dfa();
        let holds = &|test: &Item, state: u32| {
            let marker = this.letters + tests.find(test).expect("each has a number");
            dfa.accepting[dfa.row(state as usize)[marker as usize] as usize]
        };
        Ok(this.product(Guide { dfa, side: Side::Right, accepts: &|_| true, holds }, budget)?)
    }

    /// The grammar of each test's words, behind its marker.
    fn marked(&self, tests: &[Item]) -> Self {
        let mut marked = self.clone();
        let (any_word, start) = (marked.add_any_word(), marked.add_nonterminal(Name::default()));
        for test in tests {
            let marker = Item::Letter(LetterSet::one(marked.letters));
            let items = match *test {
                Item::Ahead(id) => vec![marker, Item::Nonterminal(id)],
                _ => vec![marker, test.clone(), Item::Nonterminal(any_word)],
            };
            marked.add(start, items, Span::default());
            marked.letters += 1;
        }
        marked.started_at(start)
    }
}
