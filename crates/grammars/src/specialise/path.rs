//! What one way through a rule has found out about the word, and the production that says so.
//!
//! The suffixes that it has met are *positions*. Each lies one letter after another, or is the result
//! of a call on another, so they form a tree:
//!
//! ```text
//! f w@(a :: r) | even w -> g r            0 ─ a ─ 1 ─ g ─ 2        f → Ahead(even) a g
//!                                         └ even
//! ```
//!
//! The production reads along the branch to the suffix that is returned, and looks ahead along the others.

use consfree_base::id;
use consfree_syntax::Span;

use super::expr::ExprId;
use crate::{Grammar, Item, LetterSet, NonterminalId};

/// A path is handed on to a nonterminal of its own after so many forks or positions, if it can be.
const MAX_FORKS: u32 = 6;
const MAX_POSITIONS: usize = 32;

id!(pub(super) PositionId);

impl PositionId {
    /// The suffix that the call was given.
    pub const FIRST: Self = Self(0);
}

#[derive(Clone)]
struct Position {
    /// What may come next there.
    next: LetterSet,
    /// The position one letter on. Nothing is known of it while the word may end here.
    after: Option<PositionId>,
}

#[derive(Clone, Copy, PartialEq)]
struct Call {
    from: PositionId,
    callee: NonterminalId,
    /// The suffix that it gave, if any.
    to: Option<PositionId>,
}

#[derive(Clone)]
pub(super) struct Path {
    anything: LetterSet,
    /// Each comes after the one that it lies behind.
    positions: Vec<Position>,
    calls: Vec<Call>,
    /// How often it was one of several ways on.
    pub forks: u32,
    /// The recursive calls with several suffixes that it has unfolded, each with all of those made one.
    pub unfolded: Vec<ExprId>,
    /// The first of the user's rules that it took.
    pub rule: Option<Span>,
}

/// What must come from a position on, as the items of a production with the last one first.
#[derive(Default)]
struct Branch {
    items: Vec<Item>,
    /// Whether it leads to the suffix that is returned. Otherwise it goes on to the end of the word.
    is_returned: bool,
}

impl Branch {
    fn behind(mut self, item: Item) -> Self {
        self.items.push(item);
        self
    }
}

impl Path {
    /// `anything` has all letters and the end.
    pub fn new(anything: LetterSet) -> Self {
        let positions = vec![Position { next: anything.clone(), after: None }];
        Self { anything, positions, calls: Vec::new(), forks: 0, unfolded: Vec::new(), rule: None }
    }

    pub fn size(&self) -> usize {
        self.positions.len() + self.calls.len() + self.unfolded.len()
    }

    pub fn is_long(&self) -> bool {
        self.forks >= MAX_FORKS || self.positions.len() >= MAX_POSITIONS
    }

    pub fn has_calls(&self) -> bool {
        !self.calls.is_empty()
    }

    pub fn next(&self, at: PositionId) -> &LetterSet {
        &self.positions[at.index()].next
    }

    /// A position at which the word is known to end.
    pub fn end(&self) -> Option<PositionId> {
        self.positions.iter().position(|it| it.next == LetterSet::end()).map(PositionId::new)
    }

    /// Whether one of `allowed` can come next. From now on, nothing else can.
    pub fn narrow(&mut self, at: PositionId, allowed: &LetterSet) -> bool {
        let next = &mut self.positions[at.index()].next;
        *next = next.and(allowed);
        !next.is_empty()
    }

    /// The position one letter on. It may be used once the end has been ruled out at `at`.
    pub fn after(&mut self, at: PositionId) -> PositionId {
        let after = self.positions[at.index()].after.unwrap_or_else(|| self.add_position());
        *self.positions[at.index()].after.insert(after)
    }

    fn add_position(&mut self) -> PositionId {
        self.positions.push(Position { next: self.anything.clone(), after: None });
        PositionId::new(self.positions.len() - 1)
    }

    /// Notes that `callee` holds from a position on, and gives the one where it ends, if it does.
    pub fn call(
        &mut self,
        from: PositionId,
        callee: NonterminalId,
        gives_suffix: bool,
    ) -> Option<PositionId> {
        let call = Call { from, callee, to: gives_suffix.then(|| self.add_position()) };
        if !self.calls.contains(&call) {
            self.calls.push(call);
        }
        call.to
    }

    /// Adds the path as a production of `head`. `any_word` is the nonterminal for all words.
    pub fn write(
        &self,
        (head, span): (NonterminalId, Span),
        returned: Option<PositionId>,
        any_word: NonterminalId,
        grammar: &mut Grammar,
    ) {
        let mut calls = self.calls.clone();
        calls.sort_by_key(|call| call.from);
        let any_rest = || Branch::default().behind(Item::Nonterminal(any_word));
        // By position: what comes from there on, unless anything may.
        let mut branches = Vec::from_iter(self.positions.iter().map(|_| None::<Branch>));
        for (at, Position { next, after }) in self.positions.iter().enumerate().rev() {
            let mut own = Vec::new();
            while let Some(Call { callee, to, .. }) = calls.pop_if(|it| it.from.index() == at) {
                let rest = to.map(|to| branches[to.index()].take().unwrap_or_else(any_rest));
                own.push(rest.unwrap_or_default().behind(Item::Nonterminal(callee)));
            }
            if returned == Some(PositionId::new(at)) {
                own.push(Branch { items: Vec::new(), is_returned: true });
            }
            let mut peek = None;
            match after.and_then(|it| branches[it.index()].take()) {
                Some(rest) => own.push(rest.behind(Item::Letter(next.clone()))),
                None if *next == self.anything => {}
                None if !own.is_empty() => peek = Some(Item::Next(next.clone())),
                None if *next == LetterSet::end() => own.push(Branch::default()),
                None if next.contains(LetterSet::END) => {
                    own.push(any_rest().behind(Item::Next(next.clone())))
                }
                None => own.push(any_rest().behind(Item::Letter(next.clone()))),
            }
            branches[at] = joined(own, (head, span), grammar)
                .map(|it| peek.into_iter().fold(it, Branch::behind));
        }
        let mut items = branches[0].take().unwrap_or_else(any_rest).items;
        items.reverse();
        grammar.add(head, items, span);
    }
}

/// One branch that is read, and looks ahead for the others.
fn joined(
    mut branches: Vec<Branch>,
    (head, span): (NonterminalId, Span),
    grammar: &mut Grammar,
) -> Option<Branch> {
    branches.sort_by_key(|it| it.is_returned);
    let mut read = branches.pop()?;
    let mut as_test = |mut items: Vec<Item>| {
        if let [Item::Nonterminal(only)] = items[..] {
            return only;
        }
        let test = grammar.add_test(grammar[head].name.part());
        items.reverse();
        grammar.add(test, items, span);
        test
    };
    // As one nonterminal, it can later change places with a look-ahead.
    if !read.is_returned && !branches.is_empty() {
        read.items = vec![Item::Nonterminal(as_test(read.items))];
    }
    Some(
        branches
            .into_iter()
            .fold(read, |read, other| read.behind(Item::Ahead(as_test(other.items)))),
    )
}
