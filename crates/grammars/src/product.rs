//! The product of a grammar and a deterministic automaton.
//!
//! Its nonterminals are triples: `(p, A, q)` derives the words of `A` that lead the automaton from `p`
//! to `q`. Only the triples that can occur are made. A production is taken an item at a time, and what
//! it has read so far is a nonterminal too, so there are at most cubically many productions.

use std::collections::BTreeMap;

use consfree_automata::{Dfa, Language, Side};
use consfree_base::{Budget, Limit, Numbering};
use rustc_hash::FxHashMap;

use crate::grammar::{BYTES_PER_ITEM, Production};
use crate::{Grammar, Item, LetterSet, NonterminalId};

/// An automaton that runs along each derivation.
pub(crate) struct Guide<'a> {
    pub dfa: &'a Dfa,
    pub side: Side,
    /// Whether a word that leaves it in this state is kept.
    pub accepts: &'a dyn Fn(u32) -> bool,
    /// Whether a look-ahead holds in a state.
    pub holds: &'a dyn Fn(&Item, u32) -> bool,
}

/// A nonterminal, and the state in which the automaton comes to it.
type Entry = (NonterminalId, u32);

/// A production of an entry, of which the automaton has passed some items and is then in `state`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Progress {
    entry: u32,
    production: usize,
    passed: usize,
    state: u32,
}

#[derive(Default)]
struct Outcomes {
    /// Each state that it can lead to, and the triple for that.
    triples: Vec<(u32, NonterminalId)>,
    waiting: Vec<Progress>,
}

struct Product<'a> {
    grammar: &'a Grammar,
    guide: Guide<'a>,
    entries: Numbering<Entry>,
    outcomes: Vec<Outcomes>,
    triples: FxHashMap<(u32, u32), NonterminalId>,
    /// The nonterminal for the items that are passed, unless they are none.
    passed: FxHashMap<Progress, NonterminalId>,
    pending: Vec<Progress>,
    result: Grammar,
    size: usize,
}

impl Grammar {
    /// The grammar of its words that `language` has too. It must not look ahead.
    pub fn intersection(&self, language: &Language, budget: &Budget) -> Result<Self, Limit> {
        let (dfa, side) = (language.dfa(), language.side());
        let holds = &|_: &Item, _| unreachable!("it does not look ahead");
        self.product(
            Guide { dfa, side, accepts: &|state| dfa.accepting[state as usize], holds },
            budget,
        )
    }

    /// The result is trimmed, and does not look ahead.
    pub(crate) fn product(&self, guide: Guide, budget: &Budget) -> Result<Self, Limit> {
        let (entries, outcomes, triples, passed, pending) = Default::default();
        let mut result = Self::new(self.letters as usize);
        result.add_nonterminal(self[NonterminalId::START].name.clone());
        let mut product = Product {
            grammar: self,
            guide,
            entries,
            outcomes,
            triples,
            passed,
            pending,
            result,
            size: 0,
        };
        product.enter((NonterminalId::START, 0));
        while let Some(progress) = product.pending.pop() {
            budget.check(product.size * BYTES_PER_ITEM)?;
            product.go_on(progress);
        }
        let Product { mut result, outcomes, guide, .. } = product;
        for &(_, triple) in outcomes[0].triples.iter().filter(|it| (guide.accepts)(it.0)) {
            result.add(NonterminalId::START, vec![Item::Nonterminal(triple)], Default::default());
        }
        Ok(result.trimmed())
    }
}

impl<'a> Product<'a> {
    fn enter(&mut self, key @ (id, state): Entry) -> usize {
        let entry = self.entries.number(key);
        if entry as usize == self.outcomes.len() {
            self.outcomes.push(Outcomes::default());
            let productions = (0..self.grammar[id].productions.len()).rev();
            self.size += productions.len();
            self.pending.extend(productions.map(|production| Progress {
                entry,
                production,
                passed: 0,
                state,
            }));
        }
        entry as usize
    }

    fn production(&self, progress: Progress) -> (NonterminalId, &'a Production) {
        let (head, _) = self.entries.items[progress.entry as usize];
        (head, &self.grammar[head].productions[progress.production])
    }

    fn go_on(&mut self, progress @ Progress { passed, state, .. }: Progress) {
        let items = &self.production(progress).1.items;
        let next = match self.guide.side {
            Side::Left => items.get(passed),
            Side::Right => items.iter().nth_back(passed),
        };
        match next {
            None => self.pass(progress, None, state),
            Some(Item::Letter(letters)) => {
                let (row, mut by_target) =
                    (self.guide.dfa.row(state as usize), BTreeMap::<_, Vec<_>>::new());
                letters
                    .iter()
                    .for_each(|it| by_target.entry(row[it as usize]).or_default().push(it));
                for (target, letters) in by_target {
                    self.pass(progress, Some(Item::Letter(LetterSet::from_iter(letters))), target);
                }
            }
            Some(&Item::Nonterminal(id)) => {
                let entry = self.enter((id, state));
                self.outcomes[entry].waiting.push(progress);
                for (target, triple) in self.outcomes[entry].triples.clone() {
                    self.pass_triple(progress, triple, target);
                }
            }
            Some(lookahead) if (self.guide.holds)(lookahead, state) => {
                self.pass(progress, None, state)
            }
            Some(_) => {}
        }
    }

    fn pass_triple(&mut self, progress: Progress, triple: NonterminalId, target: u32) {
        consfree_base::deep(|| self.pass(progress, Some(Item::Nonterminal(triple)), target));
    }

    /// Takes one more item, which stands in the result as `item` and leads to `state`.
    fn pass(&mut self, before: Progress, item: Option<Item>, state: u32) {
        let (id, Production { items, span }) = self.production(before);
        let (after, name) =
            (Progress { passed: before.passed + 1, state, ..before }, &self.grammar[id].name);
        let mut is_new_triple = false;
        let head = if after.passed < items.len() {
            *self.passed.entry(after).or_insert_with(|| {
                self.pending.push(after);
                self.result.add_nonterminal(name.part())
            })
        } else {
            *self.triples.entry((before.entry, state)).or_insert_with(|| {
                is_new_triple = true;
                self.result.add_nonterminal(name.clone())
            })
        };
        let earlier = self.passed.get(&before).map(|&it| Item::Nonterminal(it));
        let mut items = Vec::from_iter(earlier.into_iter().chain(item));
        if self.guide.side == Side::Right {
            items.reverse();
        }
        self.size += 1 + items.len();
        self.result.add(head, items, *span);
        if is_new_triple {
            let outcomes = &mut self.outcomes[before.entry as usize];
            outcomes.triples.push((state, head));
            for caller in outcomes.waiting.clone() {
                self.pass_triple(caller, head, state);
            }
        }
    }
}
