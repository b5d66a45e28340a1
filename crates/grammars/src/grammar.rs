//! Context-free grammars whose productions may look ahead.
//!
//! A program often tests the rest of the word without reading it. `dropWhile (\x -> x == a)` stops
//! only where no `a` comes next:
//!
//! ```text
//! D → a D | Next{b, end}
//! ```
//!
//! A nonterminal derives some letters *before a given rest*, and the look-ahead tests that rest. A
//! word is in the language if the start derives it before the empty rest.

use std::rc::Rc;

use consfree_base::{Implications, Numbering, id, index};
use consfree_syntax::Span;

use crate::LetterSet;

/// About what an item takes, with its share of its production and of the tables that work on it.
pub(crate) const BYTES_PER_ITEM: usize = 160;

id!(pub NonterminalId);

impl NonterminalId {
    pub const START: Self = Self(0);
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    /// Any one of these.
    Letter(LetterSet),
    Nonterminal(NonterminalId),
    /// Reads nothing, and holds if one of these comes next.
    Next(LetterSet),
    /// Reads nothing, and holds if this derives the whole rest of the word.
    Ahead(NonterminalId),
}

impl Item {
    /// The nonterminal that reads letters here.
    pub(crate) fn nonterminal(&self) -> Option<NonterminalId> {
        if let Self::Nonterminal(id) = self { Some(*id) } else { None }
    }

    /// The same, or the one that looks ahead.
    pub(crate) fn mention(&self) -> Option<NonterminalId> {
        if let Self::Nonterminal(id) | Self::Ahead(id) = self { Some(*id) } else { None }
    }

    pub(crate) fn is_lookahead(&self) -> bool {
        matches!(self, Self::Next(_) | Self::Ahead(_))
    }

    pub(crate) fn renamed(&self, mut new: impl FnMut(NonterminalId) -> NonterminalId) -> Self {
        match *self {
            Self::Nonterminal(id) => Self::Nonterminal(new(id)),
            Self::Ahead(id) => Self::Ahead(new(id)),
            Self::Letter(_) | Self::Next(_) => self.clone(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Production {
    pub items: Vec<Item>,
    /// The rule that it comes from.
    pub span: Span,
}

impl Production {
    pub fn mentions(&self) -> impl Iterator<Item = NonterminalId> {
        self.items.iter().filter_map(Item::mention)
    }
}

/// What a nonterminal is called.
#[derive(Clone, Debug, Default)]
pub struct Name {
    /// The symbol that it stands for, or lies in.
    pub stem: Rc<str>,
    /// Its arguments and its result, to tell it from others with that stem.
    pub detail: Rc<str>,
    pub standing: Standing,
}

/// How much a reader would miss a nonterminal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    /// A piece of a rule, or a combinator.
    #[default]
    Part,
    /// A symbol of the program.
    Symbol,
    /// A nonterminal in the user's own grammar.
    Written,
}

impl Name {
    pub(crate) fn part(&self) -> Self {
        Self { stem: self.stem.clone(), ..Self::default() }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Nonterminal {
    pub name: Name,
    pub productions: Vec<Production>,
    /// Whether nothing ever follows it, as it stands for a call that gives no suffix.
    pub is_test: bool,
}

#[derive(Clone, Debug)]
pub struct Grammar {
    /// The size of the alphabet.
    pub(crate) letters: u32,
    pub(crate) nonterminals: Vec<Nonterminal>,
}

index!(Grammar[NonterminalId]: Nonterminal = nonterminals);

impl Grammar {
    pub fn new(letters: usize) -> Self {
        Self { letters: letters as u32, nonterminals: Vec::new() }
    }

    /// The first is the start.
    pub fn add_nonterminal(&mut self, name: Name) -> NonterminalId {
        self.nonterminals.push(Nonterminal { name, ..Nonterminal::default() });
        NonterminalId::new(self.nonterminals.len() - 1)
    }

    pub(crate) fn add_test(&mut self, name: Name) -> NonterminalId {
        let id = self.add_nonterminal(name);
        self.nonterminals[id.index()].is_test = true;
        id
    }

    /// Adds a test that derives every word.
    pub(crate) fn add_any_word(&mut self) -> NonterminalId {
        let id = self.add_test(Name { stem: "anything".into(), ..Name::default() });
        self.add(id, Vec::new(), Span::default());
        if self.letters > 0 {
            let letter = Item::Letter(LetterSet::all(self.letters));
            self.add(id, vec![letter, Item::Nonterminal(id)], Span::default());
        }
        id
    }

    pub fn add(&mut self, head: NonterminalId, items: Vec<Item>, span: Span) {
        self.nonterminals[head.index()].productions.push(Production { items, span });
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = NonterminalId> + use<> {
        (0..self.nonterminals.len()).map(NonterminalId::new)
    }

    /// Each with its head.
    pub(crate) fn productions(&self) -> impl Iterator<Item = (NonterminalId, &Production)> {
        self.ids().flat_map(|id| self[id].productions.iter().map(move |it| (id, it)))
    }

    /// How many items, productions and nonterminals it has.
    pub fn size(&self) -> usize {
        self.nonterminals.len()
            + self.productions().map(|(_, it)| 1 + it.items.len()).sum::<usize>()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.size() * BYTES_PER_ITEM
    }

    /// Whether it has no word. It must be trimmed, and must not look ahead.
    pub fn is_empty(&self) -> bool {
        self[NonterminalId::START].productions.is_empty()
    }

    /// Without the productions that no derivation from the start can use. The nonterminals are
    /// numbered again, breadth first.
    pub(crate) fn trimmed(self) -> Self {
        self.started_at(NonterminalId::START)
    }

    /// The same, with another start.
    pub(crate) fn started_at(mut self, start: NonterminalId) -> Self {
        let mut clauses = Implications::new(self.nonterminals.len());
        for (head, production) in self.productions() {
            clauses.add(head.index(), production.mentions().map(NonterminalId::index));
        }
        let is_productive = clauses.least_model();
        let (mut numbers, mut kept) = (Numbering::default(), Vec::new());
        numbers.number(start);
        while let Some(id) = numbers.items.get(kept.len()) {
            let mut own = std::mem::take(&mut self.nonterminals[id.index()]);
            own.productions.retain(|it| it.mentions().all(|it| is_productive[it.index()]));
            own.productions.sort_by_key(|it| it.span);
            for item in own.productions.iter_mut().flat_map(|it| &mut it.items) {
                *item = item.renamed(|it| NonterminalId(numbers.number(it)));
            }
            kept.push(own);
        }
        Self { nonterminals: kept, ..self }
    }
}
