//! The programs that are nondeterministic finite automata as they stand.
//!
//! ```text
//! f (a :: b :: w) -> g w      reads ab, and goes to g
//! f w -> g w                  goes there without reading
//! f [a] -> true               reads a, and accepts
//! ```
//!
//! Every finite automaton, linear grammar and expression is translated to such rules. They need no
//! evaluating, so `subsets` gets their automaton much sooner than the general constructions do.
//!
//! The crate `grammars` builds such automata too, arrow by arrow. Where a grammar looks ahead, it also
//! needs a [conjunction](Nfa::add_conjunction): a state that accepts only what two others both do.

use consfree_base::{distinct, spread};
use consfree_program::{ConstructorId, InstanceId, Query, Rule, TermId, TermKind, Typing};
use rustc_hash::FxHashMap;

/// What an arrow reads, beside the letters' own numbers.
pub(crate) const ANY_LETTER: u32 = u32::MAX - 1;
pub(crate) const NOTHING: u32 = u32::MAX;
/// Reads nothing, and is one of the two arrows of a [conjunction](Nfa::add_conjunction).
pub(crate) const BOTH: u32 = u32::MAX - 2;

#[derive(Clone, Copy)]
pub(crate) struct Arrow {
    pub from: u32,
    pub reads: u32,
    pub to: u32,
}

#[derive(Clone)]
pub struct Nfa {
    pub(crate) letters: usize,
    pub(crate) states: u32,
    pub(crate) initial: u32,
    pub(crate) accepting: u32,
    pub(crate) arrows: Vec<Arrow>,
}

impl Nfa {
    /// One with no arrows yet.
    pub fn new(letters: usize, states: u32, initial: u32, accepting: u32) -> Self {
        Self { letters, states, initial, accepting, arrows: Vec::new() }
    }

    /// Adds an arrow that reads this letter, or else any.
    pub fn add_letter(&mut self, from: u32, letter: Option<u32>, to: u32) {
        self.arrows.push(Arrow { from, reads: letter.unwrap_or(ANY_LETTER), to });
    }

    pub fn add_empty(&mut self, from: u32, to: u32) {
        self.arrows.push(Arrow { from, reads: NOTHING, to });
    }

    /// Adds a state that accepts whatever follows.
    pub fn add_any_rest(&mut self) -> u32 {
        let state = self.add_state();
        self.add_letter(state, None, state);
        self.add_empty(state, self.accepting);
        state
    }

    /// Lets `from` accept what both `targets` do. Subsets can then be built only from the right: there a
    /// set has all states that accept the letters so far, and so shows whether both do.
    ///
    /// ```text
    /// from ─NOTHING→ fork ─BOTH→ targets[0]
    ///                     ─BOTH→ targets[1]
    /// ```
    pub fn add_conjunction(&mut self, from: u32, targets: [u32; 2]) {
        let fork = self.add_state();
        self.add_empty(from, fork);
        self.arrows.extend(targets.map(|to| Arrow { from: fork, reads: BOTH, to }));
    }

    pub fn arrow_count(&self) -> usize {
        self.arrows.len()
    }

    /// That of the words on which `query` gives `true`, if all its rules have the forms above.
    pub(crate) fn of(query: &Query, letters: &[ConstructorId]) -> Option<Self> {
        // Each instance is the state of its own number.
        let accepting = query.instances().len() as u32;
        let mut this = Self::new(letters.len(), accepting + 1, InstanceId::GOAL.0, accepting);
        let numbers = FxHashMap::from_iter(letters.iter().copied().zip(0..));
        for instance in query.instances() {
            (!query.is_first_match(instance)).then_some(())?;
            for (rule, typing) in query.rules(instance) {
                this.add_rule(instance.0, rule, typing, &numbers)?;
            }
        }
        Some(this)
    }

    fn add_rule(
        &mut self,
        from: u32,
        rule: &Rule,
        typing: &Typing,
        numbers: &FxHashMap<ConstructorId, u32>,
    ) -> Option<()> {
        let (&[mut pattern], mut word) = (&rule.patterns[..], Vec::new()) else { return None };
        while rule[pattern].kind == TermKind::Constructor(ConstructorId::CONS) {
            let &[letter, rest] = rule.children(pattern) else { return None };
            word.push(if let TermKind::Constructor(id) = rule[letter].kind {
                *numbers.get(&id)?
            } else {
                ANY_LETTER
            });
            pattern = rest;
        }
        let (body, is_open) = (rule.body(), rule[pattern].kind.head().is_none());
        let is_rest = |argument: TermId| is_open && rule.pattern_of(argument) == Some(pattern);
        let to = match (rule[body].kind, rule.children(body)) {
            (TermKind::Constructor(ConstructorId::FALSE), _) => return Some(()),
            (TermKind::Constructor(ConstructorId::TRUE), _) if is_open => self.add_any_rest(),
            (TermKind::Constructor(ConstructorId::TRUE), _) => self.accepting,
            (kind, &[argument]) if matches!(kind, TermKind::Symbol(_)) && is_rest(argument) => {
                typing.callee(body).0
            }
            _ => return None,
        };
        let last = word.pop().unwrap_or(NOTHING);
        let from = word.into_iter().fold(from, |from, reads| {
            let to = self.add_state();
            self.arrows.push(Arrow { from, reads, to });
            to
        });
        self.arrows.push(Arrow { from, reads: last, to });
        Some(())
    }

    pub fn add_state(&mut self) -> u32 {
        self.states += 1;
        self.states - 1
    }

    /// Leaves out what would only tell sets apart that have the same future.
    ///
    /// In `.*a.*|.*b.*|…` each last `.*` is a state that accepts whatever follows, so a set would say which
    /// letters have occurred. All such states become the one that is returned. States that accept nothing go.
    pub(crate) fn simplify(&mut self) -> Option<u32> {
        let (mut before, mut silently_before) = (self.lists(), self.lists());
        for &Arrow { from, reads, to } in &self.arrows {
            before[to as usize].push(from as usize);
            silently_before[to as usize].extend((reads == NOTHING).then_some(from as usize));
        }
        let accepting = Vec::from_iter((0..self.states).map(|it| it == self.accepting));
        let can_accept = spread(accepting.clone(), &before);
        self.arrows.retain(|it| can_accept[it.to as usize]);

        let is_universal = self.universal(spread(accepting, &silently_before), &before);
        let kept = is_universal.iter().position(|&it| it)? as u32;
        let merged = |state: u32| if is_universal[state as usize] { kept } else { state };
        self.arrows.retain(|it| !is_universal[it.from as usize]);
        self.arrows.iter_mut().for_each(|it| it.to = merged(it.to));
        self.arrows.push(Arrow { from: kept, reads: ANY_LETTER, to: kept });
        (self.initial, self.accepting) = (merged(self.initial), merged(self.accepting));
        self.arrows.push(Arrow { from: kept, reads: NOTHING, to: self.accepting });
        Some(kept)
    }

    /// The most of the `candidates` from which each letter leads to another of them.
    fn universal(&self, mut candidates: Vec<bool>, before: &[Vec<usize>]) -> Vec<bool> {
        let mut leaving = self.lists();
        for arrow in &self.arrows {
            match arrow.reads {
                NOTHING => {}
                // Reversed, a fork is reached once two `BOTH` arrows into it were followed. So it
                // must not be merged with another: one arrow into each would then count as two.
                BOTH => candidates[arrow.to as usize] = false,
                _ => leaving[arrow.from as usize].push(arrow),
            }
        }
        let mut pending = Vec::from_iter(0..candidates.len());
        while let Some(state) = pending.pop() {
            if candidates[state] {
                let staying = leaving[state].iter().filter(|it| candidates[it.to as usize]);
                let read = distinct(staying.map(|it| it.reads).collect());
                candidates[state] = read.len() >= self.letters || read.last() == Some(&ANY_LETTER);
                pending.extend(before[state].iter().filter(|_| !candidates[state]));
            }
        }
        candidates
    }

    fn lists<T: Clone>(&self) -> Vec<Vec<T>> {
        vec![Vec::new(); self.states as usize]
    }

    /// That of the same words, read from the right. The fork of a conjunction is then reached if both its sources are.
    pub(crate) fn reversed(&self) -> Self {
        let arrows = self.arrows.iter().map(|&Arrow { from, reads, to }| Arrow {
            from: to,
            reads,
            to: from,
        });
        Self { initial: self.accepting, accepting: self.initial, arrows: arrows.collect(), ..*self }
    }
}
