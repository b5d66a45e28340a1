//! A grammar has a symbol for each nonterminal, and a rule for each production.
//!
//! ```text
//! S → aSb    S (a :: w) -> skip_b (S w)            `S w` gives each rest of `w` after an S
//! S → aT     S (a :: w) -> T w                     right-linear: whether `w` is an S
//! S → Ta     after_T (a :: w) -> after_S w         left-linear: whether `w` may follow a T
//! ```
//!
//! The first form fits every grammar, as the engine finds all results of a left-recursive rule too.
//! The other two are finite automata, and so have the class REG.

use consfree_syntax::Diagnostic;
use consfree_syntax::tree::{Ident, Name, TypeId, TypeKind};
use rustc_hash::FxHashMap;

use super::writer::{START, SymbolId, Writer};
use crate::model::{Grammar, Label, Letter, Production, Shape, Symbol};

pub(super) fn write(writer: &mut Writer, grammar: &Grammar) -> Result<(), Diagnostic> {
    writer.start_at(grammar.nonterminals[0].span);
    let shape = grammar.shape();
    let parser_type = writer.ty(TypeKind::Arrow(writer.word_type, writer.word_type));
    let symbols = match shape {
        Shape::RightLinear => declare(writer, grammar, "", writer.test_type),
        Shape::LeftLinear => declare(writer, grammar, "after_", writer.test_type),
        Shape::ContextFree(_) => declare(writer, grammar, "", parser_type),
    };
    let w = writer.name("w");
    let whole = writer.call(symbols[0], &[writer.atom(w)]);
    match shape {
        Shape::RightLinear => writer.rule(START, &[writer.atom(w)], whole, None),
        Shape::LeftLinear => writer.rule(symbols[0], &[writer.empty_word()], writer.truth(), None),
        Shape::ContextFree(_) => {
            let at_end = writer.symbol("at_end", writer.test_type);
            writer.rule(START, &[writer.atom(w)], writer.call(at_end, &[whole]), None);
            writer.rule(at_end, &[writer.empty_word()], writer.truth(), None);
        }
    }
    let mut rules = Rules { writer, symbols, w, parser_type, skips: FxHashMap::default() };
    for (index, production) in grammar.productions.iter().enumerate() {
        rules.writer.span = production.span;
        rules.writer.spend(production.body.len())?;
        match shape {
            Shape::RightLinear => rules.right_linear(production, index),
            Shape::LeftLinear => rules.left_linear(production, index),
            Shape::ContextFree(_) => rules.context_free(production, index),
        };
    }
    Ok(())
}

fn declare(writer: &mut Writer, grammar: &Grammar, prefix: &str, ty: TypeId) -> Vec<SymbolId> {
    let wanted = Vec::from_iter(
        grammar
            .nonterminals
            .iter()
            .map(|it| format!("{prefix}{}{}", it.name, if it.is_part { "_part" } else { "" })),
    );
    let names = writer.names(wanted.iter().map(String::as_str));
    let named = names.into_iter().zip(&grammar.nonterminals);
    named.map(|(name, it)| writer.symbol_named(Ident { name, span: it.span }, ty)).collect()
}

/// Each method writes no rule, and gives `None`, if the production has a letter that is not readable.
struct Rules<'w> {
    writer: &'w mut Writer,
    symbols: Vec<SymbolId>,
    w: Name,
    parser_type: TypeId,
    skips: FxHashMap<Letter, SymbolId>,
}

impl Rules<'_> {
    fn right_linear(&mut self, production: &Production, index: usize) -> Option<()> {
        let (writer, next) = (&mut *self.writer, production.nonterminals().next());
        let pattern = writer.patterns(&letters(&production.body), next.map(|_| self.w)).pop()?;
        let body = match next {
            Some(next) => writer.call(self.symbols[next], &[writer.atom(self.w)]),
            None => writer.truth(),
        };
        writer.rule(self.symbols[production.head], &[pattern], body, Some(index));
        Some(())
    }

    fn left_linear(&mut self, production: &Production, index: usize) -> Option<()> {
        let writer = &mut *self.writer;
        let before = production.nonterminals().next().map_or(START, |it| self.symbols[it]);
        let pattern = writer.patterns(&letters(&production.body), Some(self.w)).pop()?;
        let body = writer.call(self.symbols[production.head], &[writer.atom(self.w)]);
        writer.rule(before, &[pattern], body, Some(index));
        Some(())
    }

    fn context_free(&mut self, production: &Production, index: usize) -> Option<()> {
        let leading = production.body.iter().take_while(|it| it.letter().is_some()).count();
        let (leading, others) = production.body.split_at(leading);
        let pattern = self.writer.patterns(&letters(leading), Some(self.w)).pop()?;
        let mut body = self.writer.atom(self.w);
        for &symbol in others {
            let parser = match symbol {
                Symbol::Letter(letter) => self.skip(letter)?,
                Symbol::Nonterminal(at) => self.symbols[at],
            };
            body = self.writer.call(parser, &[body]);
        }
        self.writer.rule(self.symbols[production.head], &[pattern], body, Some(index));
        Some(())
    }

    /// The symbol with the one rule `skip_b (b :: w) -> w`.
    fn skip(&mut self, letter: Letter) -> Option<SymbolId> {
        if !self.skips.contains_key(&letter) {
            let writer = &mut *self.writer;
            let name = format!("skip_{}", writer.letter_name(letter)?);
            let pattern = writer.patterns(&Label::Word(vec![letter]), Some(self.w)).pop()?;
            let symbol = writer.symbol(&name, self.parser_type);
            writer.rule(symbol, &[pattern], writer.atom(self.w), None);
            self.skips.insert(letter, symbol);
        }
        self.skips.get(&letter).copied()
    }
}

fn letters(symbols: &[Symbol]) -> Label {
    Label::Word(symbols.iter().filter_map(|it| it.letter()).collect())
}
