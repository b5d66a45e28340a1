//! A grammar that does not embed itself, as a finite network of states.
//!
//! Each nonterminal is copied for each state that follows it. A recursion that grows on the left
//! comes back to its own copy, and so is a loop. One that grows on the right is turned round: it gets a
//! state for "just after" each of its members.
//!
//! ```text
//! A → a A | b      then k:     A ─a→ A,   A ─b→ k
//! B → B a | b      then k:     B ─b→ after B,   after B ─a→ after B,   after B → k
//! ```

use consfree_automata::MAX_STATES;
use consfree_base::{Budget, Numbering, Unfinished};
use rustc_hash::FxHashMap;

use crate::recursion::Recursions;
use crate::{Grammar, Item, LetterSet, NonterminalId};

const BYTES_PER_ARROW: usize = 128;
const MAX_ARROWS: usize = 2 * MAX_STATES;

/// It accepts at the end of the word, and no arrow leaves it.
pub(crate) const ACCEPTING: u32 = 0;
pub(crate) const INITIAL: u32 = 1;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Label {
    Nothing,
    Letter(LetterSet),
    Next(LetterSet),
    /// Reads nothing, and holds if the rest of the word is accepted from this state too.
    Ahead(u32),
}

pub(crate) struct Network {
    pub letters: u32,
    /// By state: the label and the target of each arrow.
    pub arrows: Vec<Vec<(Label, u32)>>,
    arrow_count: usize,
}

impl Network {
    pub fn new(letters: u32) -> Self {
        Self { letters, arrows: vec![Vec::new(); 2], arrow_count: 0 }
    }

    pub fn add_state(&mut self) -> u32 {
        self.arrows.push(Vec::new());
        self.arrows.len() as u32 - 1
    }

    pub fn add(&mut self, from: u32, label: Label, to: u32) {
        self.arrow_count += 1;
        self.arrows[from as usize].push((label, to));
    }

    fn check(&self, budget: &Budget) -> Result<(), Unfinished> {
        if self.arrows.len() > MAX_STATES || self.arrow_count > MAX_ARROWS {
            return Err(Unfinished::TooManyStates);
        }
        Ok(budget.check(self.arrow_count * BYTES_PER_ARROW)?)
    }

    /// `grammar` must be trimmed, and must not embed itself.
    pub fn of(grammar: &Grammar, budget: &Budget) -> Result<Self, Unfinished> {
        let (copies, steps, pending) = Default::default();
        let (recursions, network) = (Recursions::of(grammar), Self::new(grammar.letters));
        let mut builder = Builder { grammar, recursions, network, copies, steps, pending };
        let start = builder.copy(NonterminalId::START, ACCEPTING);
        builder.network.add(INITIAL, Label::Nothing, start);
        while let Some((state, id, then)) = builder.pending.pop() {
            builder.network.check(budget)?;
            builder.expand(state, id, then);
        }
        Ok(builder.network)
    }

    /// The same without look-ahead, unless it has some for more than a letter. Each state is paired
    /// with what may come next.
    pub fn without_lookahead(&self, budget: &Budget) -> Result<Option<Self>, Unfinished> {
        let (anything, mut pairs) = (LetterSet::all_or_end(self.letters), Numbering::default());
        [(ACCEPTING, LetterSet::default()), (INITIAL, anything.clone())]
            .into_iter()
            .for_each(|it| _ = pairs.add(it));
        let mut plain = Self::new(self.letters);
        for from in INITIAL.. {
            let Some((state, allowed)) = pairs.items.get(from as usize).cloned() else { break };
            plain.check(budget)?;
            plain.arrows.resize_with(pairs.items.len(), Vec::new);
            if state == ACCEPTING && allowed.contains(LetterSet::END) {
                plain.add(from, Label::Nothing, ACCEPTING);
            }
            for (label, to) in &self.arrows[state as usize] {
                let (label, allowed) = match label {
                    Label::Ahead(_) => return Ok(None),
                    Label::Nothing => (Label::Nothing, allowed.clone()),
                    Label::Next(next) => (Label::Nothing, allowed.and(next)),
                    Label::Letter(read) => (Label::Letter(allowed.and(read)), anything.clone()),
                };
                if !allowed.is_empty() && !matches!(&label, Label::Letter(read) if read.is_empty())
                {
                    plain.add(from, label, pairs.number((*to, allowed)));
                }
            }
        }
        Ok(Some(plain))
    }
}

struct Builder<'g> {
    grammar: &'g Grammar,
    recursions: Recursions,
    network: Network,
    /// The state before a nonterminal, or before one arrow, by that and the state after it.
    copies: FxHashMap<(NonterminalId, u32), u32>,
    steps: FxHashMap<(Label, u32), u32>,
    /// The copies that have no arrows yet.
    pending: Vec<(u32, NonterminalId, u32)>,
}

impl Builder<'_> {
    fn copy(&mut self, id: NonterminalId, then: u32) -> u32 {
        *self.copies.entry((id, then)).or_insert_with(|| {
            let state = self.network.add_state();
            self.pending.push((state, id, then));
            state
        })
    }

    fn expand(&mut self, state: u32, id: NonterminalId, then: u32) {
        let grammar = self.grammar;
        if self.recursions.growth_of(id).right.is_none() {
            return grammar[id]
                .productions
                .iter()
                .for_each(|it| self.connect(state, &it.items, then));
        }
        let members = self.recursions.members_with(id).to_vec();
        let after = FxHashMap::from_iter(
            members.iter().map(|&it| (NonterminalId::new(it), self.network.add_state())),
        );
        self.network.add(after[&id], Label::Nothing, then);
        for member in members.into_iter().map(NonterminalId::new) {
            for items in grammar[member].productions.iter().map(|it| &it.items) {
                let inner =
                    |(at, item): (usize, &Item)| Some((*after.get(&item.nonterminal()?)?, at + 1));
                let (from, skipped) =
                    items.iter().enumerate().find_map(inner).unwrap_or((state, 0));
                self.connect(from, &items[skipped..], after[&member]);
            }
        }
    }

    fn connect(&mut self, from: u32, items: &[Item], then: u32) {
        let mut to = then;
        for item in items.iter().rev() {
            let label = match item {
                _ if !self.recursions.is_solid(item) => continue,
                Item::Nonterminal(id) => {
                    to = self.copy(*id, to);
                    continue;
                }
                Item::Letter(letters) => Label::Letter(letters.clone()),
                Item::Next(letters) => Label::Next(letters.clone()),
                Item::Ahead(test) => Label::Ahead(self.copy(*test, ACCEPTING)),
            };
            if std::ptr::eq(item, &items[0]) {
                return self.network.add(from, label, to);
            }
            to = *self.steps.entry((label, to)).or_insert_with_key(|(label, to)| {
                let state = self.network.add_state();
                self.network.add(state, label.clone(), *to);
                state
            });
        }
        self.network.add(from, Label::Nothing, to);
    }
}
