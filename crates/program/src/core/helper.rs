//! The symbols that stand for lambdas, `case`, `let` and guards, and what messages call them.
//!
//! The core has only rules, so each of these forms becomes a *helper*: a symbol that takes the
//! variables which the form uses, and then its own arguments.
//!
//! ```text
//! f y w -> any (\x -> x == y) w        f y w -> any (f.lambda1 y) w
//!                                      f.lambda1 y x -> x == y
//! ```

use std::borrow::Cow;
use std::sync::Arc;

use consfree_syntax::{FileId, Sources, Span, quote_name};
use rustc_hash::FxHashMap;

use crate::{Program, Symbol, SymbolId};

/// What the user wrote.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    Lambda,
    /// Its rules are the alternatives. Only the first that matches counts.
    Case,
    /// One binding of a `let` or a `where`.
    Let,
    /// What is left when no guard holds. It has no rules.
    Guards,
}

impl Form {
    pub fn name(self) -> &'static str {
        match self {
            Self::Lambda => "lambda",
            Self::Case => "case",
            Self::Let => "let",
            Self::Guards => "guards",
        }
    }
}

/// A helper is mentioned once, by its owner or by an earlier helper of its owner.
#[derive(Clone, Copy, Debug)]
pub struct Helper {
    pub form: Form,
    /// How many of its first arguments come from the patterns around it.
    pub captured: usize,
    /// The symbol in whose rule it was written; `None` in a query.
    pub owner: Option<SymbolId>,
    /// Whether its label needs a column to tell it from another.
    pub(crate) shares_line: bool,
}

impl Symbol {
    pub fn form(&self) -> Option<Form> {
        self.helper.map(|helper| helper.form)
    }

    pub fn captured(&self) -> usize {
        self.helper.map_or(0, |helper| helper.captured)
    }

    pub fn is_first_match(&self) -> bool {
        self.form() == Some(Form::Case)
    }

    /// Whether it is a helper that is called where it is mentioned, and so is part of that rule.
    pub fn is_local(&self) -> bool {
        self.form().is_some_and(|form| form != Form::Lambda)
    }

    pub fn is_from_prelude(&self) -> bool {
        self.span.file == FileId::PRELUDE
    }
}

impl Program {
    /// The symbol itself, unless it is a helper of another.
    pub fn owner(&self, symbol: SymbolId) -> SymbolId {
        self[symbol].helper.and_then(|helper| helper.owner).unwrap_or(symbol)
    }

    /// Keeps the texts that the program was read from, so that labels can name lines.
    pub fn set_sources(&mut self, sources: Sources) {
        let line = |it: &Symbol| (it.span.file, sources[it.span.file].line(it.span), it.form());
        let mut counts: FxHashMap<_, usize> = FxHashMap::default();
        for symbol in self.symbols.iter().filter(|symbol| symbol.helper.is_some()) {
            *counts.entry(line(symbol)).or_default() += 1;
        }
        for symbol in self.symbols.iter_mut().filter(|symbol| symbol.helper.is_some()) {
            let shares_line = counts[&line(symbol)] > 1;
            if let Some(helper) = symbol.helper.filter(|it| it.shares_line != shares_line) {
                Arc::make_mut(symbol).helper = Some(Helper { shares_line, ..helper });
            }
        }
        self.sources = Some(sources);
    }

    /// Where `span` starts, as in "line 7", and its text. `None` if the sources were not kept.
    pub fn excerpt(&self, span: Span) -> Option<(String, &str)> {
        let source = &self.sources.as_ref().filter(|_| span.file != FileId::QUERY)?[span.file];
        let line = format!("line {}{}", source.line(span), source.suffix(span.file));
        Some((line, source.text().get(span.range())?))
    }

    /// A symbol as a reader knows it: by its name, or as "the lambda on line 7".
    pub fn label(&self, id: SymbolId) -> Cow<'_, str> {
        let symbol = &self[id];
        let (Some(helper), Some(sources)) = (symbol.helper, &self.sources) else {
            return quote_name(&symbol.name);
        };
        let what = match helper.form {
            Form::Guards => "end of the guards",
            Form::Let => "binding",
            form => form.name(),
        };
        let source = &sources[symbol.span.file];
        let mut label = format!("the {what} on line {}", source.line(symbol.span));
        if helper.shares_line {
            label += &format!(":{}", source.position(symbol.span).column);
        }
        (label + &source.suffix(symbol.span.file)).into()
    }
}
