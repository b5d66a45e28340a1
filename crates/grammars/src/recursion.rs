//! On which side each recursion of a grammar grows. A *recursion* is a set of nonterminals that
//! derive each other; what they look ahead for does not count.
//!
//! ```text
//! A → a A | ε        grows on the left of A:  a loop of an automaton
//! B → B b | ε        grows on the right:      also a loop
//! S → a S b | ε      grows on both:           it embeds itself, and needs a stack
//! ```

use consfree_base::{Components, spread};
use consfree_syntax::Span;

use crate::{Grammar, Item, NonterminalId};

/// A production that makes a recursion grow, and its head.
pub(crate) type Witness = (Span, NonterminalId);

/// The first production that grows on the left, on the right, and on both sides at once.
#[derive(Clone, Copy, Default)]
pub(crate) struct Growth {
    pub left: Option<Witness>,
    pub right: Option<Witness>,
    both: Option<Witness>,
}

impl Growth {
    /// If it embeds itself: the productions that grow on each side, which may be one.
    pub fn embedding(self) -> Option<[Witness; 2]> {
        self.both.map(|it| [it; 2]).or(Some([self.left?, self.right?]))
    }
}

pub(crate) struct Recursions {
    components: Components,
    /// By component.
    pub growth: Vec<Growth>,
    /// By nonterminal.
    component: Vec<usize>,
    is_solid: Vec<bool>,
}

impl Grammar {
    /// Whether it has finitely many words. It must be trimmed, and must not look ahead.
    pub fn is_finite(&self) -> bool {
        Recursions::of(self).growth.iter().all(|it| it.left.is_none() && it.right.is_none())
    }
}

impl Recursions {
    /// `grammar` must be trimmed.
    pub fn of(grammar: &Grammar) -> Self {
        let count = grammar.nonterminals.len();
        let (mut uses, mut users) = (Vec::new(), vec![Vec::new(); count]);
        let mut is_solid = vec![false; count];
        for (head, production) in grammar.productions() {
            for item in &production.items {
                match item.nonterminal() {
                    Some(used) => uses.push((head.index(), used.index())),
                    None => is_solid[head.index()] = true,
                }
            }
        }
        uses.iter().for_each(|&(user, used)| users[used].push(user));
        let (components, mut component) = (Components::new(count, &uses), vec![0; count]);
        for (number, members) in components.members.iter().enumerate() {
            members.iter().for_each(|&member| component[member] = number);
        }
        let growth = vec![Growth::default(); components.members.len()];
        let mut this = Self { components, growth, component, is_solid: spread(is_solid, &users) };
        for (head, production) in grammar.productions() {
            this.note(head, &production.items, production.span);
        }
        this
    }

    fn note(&mut self, head: NonterminalId, items: &[Item], span: Span) {
        let solid = Vec::from_iter(items.iter().filter(|it| self.is_solid(it)));
        let recurses = |items: Option<(_, &[&Item])>| {
            items.is_some_and(|(_, others)| others.iter().any(|it| self.is_within(head, it)))
        };
        let (left, right) = (recurses(solid.split_first()), recurses(solid.split_last()));
        let growth = &mut self.growth[self.component[head.index()]];
        for (grows, first) in [
            (left, &mut growth.left),
            (right, &mut growth.right),
            (left && right, &mut growth.both),
        ] {
            *first = first.iter().copied().chain(grows.then_some((span, head))).min();
        }
    }

    pub fn growth_of(&self, id: NonterminalId) -> Growth {
        self.growth[self.component[id.index()]]
    }

    /// The nonterminals that it derives and that derive it, itself too.
    pub fn members_with(&self, id: NonterminalId) -> &[usize] {
        &self.components.members[self.component[id.index()]]
    }

    /// Whether it can read a letter or look ahead, unlike a nonterminal that only derives ε.
    pub fn is_solid(&self, item: &Item) -> bool {
        item.nonterminal().is_none_or(|it| self.is_solid[it.index()])
    }

    /// Whether the item is a nonterminal in the recursion of `head`.
    fn is_within(&self, head: NonterminalId, item: &Item) -> bool {
        item.nonterminal().is_some_and(|it| self.components.same(head.index(), it.index()))
    }
}
