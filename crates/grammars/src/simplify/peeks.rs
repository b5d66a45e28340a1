//! Drops the look-ahead that says nothing new, which is nearly all in a recursive-descent parser.
//!
//! ```text
//! sum → term + sum | term Next(all but +)
//! ```
//!
//! If no `+` can follow a `sum` anywhere in the grammar, the second production need not look. What can
//! follow is found as for an LL(1) parser, with all look-ahead ignored, and so is never too little.

use consfree_base::Implications;

use crate::grammar::Production;
use crate::{Grammar, Item, LetterSet, NonterminalId};

/// By nonterminal.
struct Surroundings {
    is_nullable: Vec<bool>,
    first: Vec<LetterSet>,
    follow: Vec<LetterSet>,
}

impl Grammar {
    pub(super) fn with_fewer_peeks(mut self) -> Self {
        if !self.looks_ahead() {
            return self;
        }
        let (around, peeks) =
            (Surroundings::of(&self), Vec::from_iter(self.ids().map(|it| self.as_peek(it))));
        for (own, follow) in self.nonterminals.iter_mut().zip(&around.follow) {
            own.productions.retain_mut(|production| {
                // From the end, so that what can come next is known at each item.
                let (mut kept, mut next) = (Vec::new(), follow.clone());
                for item in production.items.drain(..).rev() {
                    let allowed = match &item {
                        Item::Next(allowed) => Some(allowed),
                        Item::Ahead(test) => peeks[test.index()].as_ref(),
                        Item::Letter(_) | Item::Nonterminal(_) => None,
                    };
                    let Some(allowed) = allowed else {
                        next = around.before(&item, &next);
                        kept.push(item);
                        continue;
                    };
                    if next.without(allowed).is_empty() {
                        continue;
                    }
                    next = next.and(allowed);
                    match kept.last_mut() {
                        _ if next.is_empty() => return false,
                        Some(Item::Letter(later) | Item::Next(later)) => {
                            *later = later.and(allowed)
                        }
                        _ => kept.push(Item::Next(allowed.clone())),
                    }
                }
                production.items.extend(kept.into_iter().rev());
                true
            });
        }
        self
    }

    /// What a test wants next, if it cares for nothing after that.
    fn as_peek(&self, test: NonterminalId) -> Option<LetterSet> {
        let is_any_word = |item: &Item| {
            item.nonterminal().is_some_and(|id| {
                let has = |items: &[Item]| self[id].productions.iter().any(|it| it.items == items);
                has(&[]) && has(&[Item::Letter(LetterSet::all(self.letters)), item.clone()])
            })
        };
        let wants = |production: &Production| match &production.items[..] {
            [] => Some(LetterSet::end()),
            [rest] if is_any_word(rest) => Some(LetterSet::all_or_end(self.letters)),
            [Item::Letter(next) | Item::Next(next), rest] if is_any_word(rest) => {
                Some(next.clone())
            }
            _ => None,
        };
        self[test]
            .productions
            .iter()
            .try_fold(LetterSet::default(), |all, it| Some(all.or(&wants(it)?)))
    }
}

impl Surroundings {
    fn of(grammar: &Grammar) -> Self {
        let count = grammar.nonterminals.len();
        let mut nullable = Implications::new(count);
        for (head, Production { items, .. }) in grammar.productions() {
            if !items.iter().any(|it| matches!(it, Item::Letter(_))) {
                nullable.add(
                    head.index(),
                    items.iter().filter_map(Item::nonterminal).map(NonterminalId::index),
                );
            }
        }
        let is_nullable = nullable.least_model();
        let is_skipped = |item: &Item| {
            item.is_lookahead() || item.nonterminal().is_some_and(|it| is_nullable[it.index()])
        };

        let mut first = Inclusions::new(count);
        for (head, Production { items, .. }) in grammar.productions() {
            for item in items.iter().take(1 + items.iter().take_while(|it| is_skipped(it)).count())
            {
                match item {
                    Item::Letter(letters) => first.add(head, letters),
                    Item::Nonterminal(id) => first.include(*id, head),
                    Item::Next(_) | Item::Ahead(_) => {}
                }
            }
        }
        let mut this =
            Self { first: first.solved(), is_nullable: is_nullable.clone(), follow: Vec::new() };

        let mut follow = Inclusions::new(count);
        follow.add(NonterminalId::START, &LetterSet::end());
        for (head, Production { items, .. }) in grammar.productions() {
            let (mut next, mut is_last) = (LetterSet::default(), true);
            for item in items.iter().rev() {
                match *item {
                    Item::Ahead(test) => follow.add(test, &LetterSet::end()),
                    Item::Nonterminal(id) => {
                        follow.add(id, &next);
                        if is_last {
                            follow.include(head, id);
                        }
                    }
                    Item::Letter(_) | Item::Next(_) => {}
                }
                (next, is_last) = (this.before(item, &next), is_last && is_skipped(item));
            }
        }
        this.follow = follow.solved();
        this
    }

    /// What can come next before an item, if `next` can after it.
    fn before(&self, item: &Item, next: &LetterSet) -> LetterSet {
        match item {
            Item::Letter(letters) => letters.clone(),
            Item::Nonterminal(id) if self.is_nullable[id.index()] => {
                self.first[id.index()].or(next)
            }
            Item::Nonterminal(id) => self.first[id.index()].clone(),
            Item::Next(_) | Item::Ahead(_) => next.clone(),
        }
    }
}

/// The least sets, one for each nonterminal, that have some letters and include some of the others.
struct Inclusions {
    sets: Vec<LetterSet>,
    supersets: Vec<Vec<usize>>,
}

impl Inclusions {
    fn new(count: usize) -> Self {
        Self { sets: vec![LetterSet::default(); count], supersets: vec![Vec::new(); count] }
    }

    fn add(&mut self, id: NonterminalId, letters: &LetterSet) {
        self.sets[id.index()] = self.sets[id.index()].or(letters);
    }

    fn include(&mut self, subset: NonterminalId, superset: NonterminalId) {
        self.supersets[subset.index()].push(superset.index());
    }

    fn solved(mut self) -> Vec<LetterSet> {
        let mut pending = Vec::from_iter(0..self.sets.len());
        while let Some(subset) = pending.pop() {
            for &superset in &self.supersets[subset] {
                let both = self.sets[superset].or(&self.sets[subset]);
                if std::mem::replace(&mut self.sets[superset], both) != self.sets[superset] {
                    pending.push(superset);
                }
            }
        }
        self.sets
    }
}
