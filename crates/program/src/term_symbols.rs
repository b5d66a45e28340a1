//! The symbols that a query's term adds to a program.
//!
//! `any (\x -> x) [true]` needs a helper for its lambda, and the prelude's `any`, which the program
//! may never have used. Such a term is run against a clone of the program that has them.

use std::sync::Arc;

use consfree_syntax::{Diagnostic, Source};

use crate::translate::{in_prelude, translate_term};
use crate::typing::infer::infer_program;
use crate::{Program, Rule, Symbol, TypeId};

impl Program {
    /// This program with the helpers and the prelude's symbols that the term needs, if it needs any.
    pub fn with_term(&self, text: &str) -> Result<Option<Self>, Vec<Diagnostic>> {
        let may_lack_truth = !self.has_truth_values && (text.contains("==") || text.contains("/="));
        if !may_lack_truth && !self.may_lack_symbols(text) {
            return Ok(None);
        }
        let (goal, additions) = translate_term(self, text)?;
        if additions.is_empty() && !(may_lack_truth && goal.compares()) {
            return Ok(None);
        }
        // The clone shares these warnings, so they are found before it has the term's symbols.
        self.symbol_warnings();
        let mut program = self.clone();
        additions.append_to(&mut program);
        // Its helpers are typed with it, so for now the goal is a symbol too.
        let symbol = Symbol::new("the query".to_owned(), goal.span, TypeId::OPEN);
        program.symbols.push(Symbol { rules: vec![goal], ..symbol }.into());
        let mut added = program.symbols[self.symbols.len()..].iter().flat_map(|it| &it.rules);
        program.has_truth_values |= added.any(Rule::compares);
        let mut errors = Vec::new();
        infer_program(&mut program, self.symbols.len(), &mut errors);
        let goal =
            program.symbols.pop().and_then(|symbol| Arc::unwrap_or_clone(symbol).rules.pop());
        program.goal = goal.map(|goal| (text.to_owned(), goal));
        if let Some(sources) = &self.sources {
            program.set_sources(sources.with_query(&Arc::new(Source::new("<term>", text))));
        }
        if errors.is_empty() { Ok(Some(program)) } else { Err(errors) }
    }

    /// A quick test on the words of the text. It may say yes wrongly, but spares most terms a parse.
    fn may_lack_symbols(&self, text: &str) -> bool {
        let is_missing = |word: &str| {
            let is_known = self.globals.contains_key(word) || self.prelude.contains_key(word);
            // Last, since it parses the prelude.
            !word.is_empty() && !is_known && in_prelude(word)
        };
        let mut words = text.split(|it: char| !it.is_ascii_alphabetic());
        let is_added = self.goal.as_ref().is_some_and(|(added, _)| added == text);
        let adds_symbol =
            |word| matches!(word, "let" | "case" | "fun" | "where") || is_missing(word);
        !is_added && (text.contains('\\') || words.any(adds_symbol))
    }
}
