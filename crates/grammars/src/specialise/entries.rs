//! The table of specialised calls. An *entry* is a call, or the rest of a rule, that has at most one
//! suffix and otherwise only constants. Each of its results is a nonterminal:
//!
//! ```text
//! odd (x :: w) -> x /= odd w        (odd _, true)  → 0 (odd _, true) | 1 (odd _, false)
//! odd [] -> false                   (odd _, false) → 0 (odd _, false) | 1 (odd _, true) | ε
//! ```
//!
//! An entry is run once. Its callers wait, and go on with each result as it is found. One that has no
//! suffix is *constant*: it needs no nonterminal, and the word's entries get all its results at once.

use std::collections::BTreeMap;

use consfree_base::{Numbering, deep, id, index};
use consfree_program::{ConstructorId, Query, SymbolId, Type, TypeId};
use consfree_syntax::Span;
use rustc_hash::FxHashMap;

use super::expr::{ExprId, Kind, Suffixes};
use super::machine::{Machine, State, Step};
use super::path::{Path, PositionId};
use super::{Obstacle, term_count};
use crate::{LetterSet, Name, NonterminalId};

id!(pub(super) EntryId);

pub(super) struct Entry {
    pub is_constant: bool,
    pub name: Name,
    /// What waits for the value of its expression.
    pub stack: ExprId,
    /// The user's symbol that it is a call of or lies in, and a rule that leads to it.
    symbol: SymbolId,
    rule: Span,
    /// That of its results, if it is a call alone.
    ty: Option<TypeId>,
    /// A suffix in them is at the first position.
    pub results: Vec<ExprId>,
    /// Each caller, and the position that it gave.
    waiting: Vec<(State, Option<PositionId>)>,
}

pub(super) struct Entries {
    keys: Numbering<ExprId>,
    list: Vec<Entry>,
    /// For each result of each entry. That of a constant one has no meaning.
    pub nonterminals: FxHashMap<(EntryId, ExprId), NonterminalId>,
    /// Closures that lie deeper than the program is long were made by a loop.
    max_nesting: usize,
}

index!(Entries[EntryId]: Entry = list);

impl Entries {
    pub fn new(query: &Query) -> Self {
        let (keys, list, nonterminals) = Default::default();
        Self { keys, list, nonterminals, max_nesting: term_count(query) }
    }

    /// The symbol with the most entries, results and callers.
    pub fn busiest(&self) -> SymbolId {
        let mut sizes = BTreeMap::<_, usize>::new();
        for Entry { symbol, results, waiting, .. } in &self.list {
            *sizes.entry(*symbol).or_default() += 1 + results.len() + waiting.len();
        }
        sizes.into_iter().max_by_key(|it| it.1).expect("there is the first entry").0
    }
}

impl Machine<'_> {
    /// The rule that `state` is in, for a message or a production.
    pub fn rule_of(&self, state: &State) -> Span {
        state.path.rule.unwrap_or(self.entries[state.entry].rule)
    }

    /// The entry of `key`, an expression within a stack. `origin` is the symbol and the rule that need it.
    pub fn entry(
        &mut self,
        key: ExprId,
        (mut symbol, rule): (SymbolId, Span),
    ) -> Result<EntryId, Obstacle> {
        let entry = EntryId(self.entries.keys.number(key));
        if entry.index() < self.entries.list.len() {
            return Ok(entry);
        }
        let [expr, stack] = [0, 1].map(|at| self.exprs.parts(key)[at]);
        let head = (stack == ExprId::HOLE).then(|| self.exprs.kind(expr));
        let (query, mut ty) = (self.task.query, None);
        if let Some(Kind::Call(instance)) = head {
            symbol = self.own_symbol(instance).unwrap_or(symbol);
            ty = Some(query.types().after(query[instance].ty, query.arity(instance)));
        }
        let is_constant = self.exprs.summary(key).is_constant();
        let name =
            if is_constant { Name::default() } else { self.name(head.map(|_| expr), symbol) };
        self.entries.list.push(Entry {
            is_constant,
            name,
            stack,
            symbol,
            rule,
            ty,
            results: Vec::new(),
            waiting: Vec::new(),
        });
        self.check_nesting(key, entry)?;

        let state = State {
            entry,
            expr,
            stack,
            path: Path::new(LetterSet::all_or_end(self.grammar.letters)),
        };
        // The first step is taken here, since `call` and `compare` would only look up this entry again.
        match self.exprs.kind(expr) {
            Kind::Call(it) if head.is_some() || self.rules.is_wide_loop(it) => {
                self.unfold(state, it)
            }
            Kind::Equal(_) if head.is_some() => self.compare_first_letter(state),
            _ => self.choose(state, &[expr]),
        }?;
        Ok(entry)
    }

    fn check_nesting(&self, expr: ExprId, entry: EntryId) -> Step {
        let is_too_deep = self.exprs.summary(expr).nesting as usize > self.entries.max_nesting;
        if is_too_deep { Err(Obstacle::Nesting(self.entries[entry].symbol)) } else { Ok(()) }
    }

    fn origin(&self, state: &State) -> (SymbolId, Span) {
        (self.entries[state.entry].symbol, self.rule_of(state))
    }

    /// Goes on with each result of the state's own expression, as an entry.
    pub fn enter_alone(&mut self, state: State) -> Step {
        let key = self.exprs.intern(Kind::Within, &[state.expr, ExprId::HOLE]);
        self.enter(state, key)
    }

    /// Goes on with each result of `key`, which has at most one suffix.
    pub fn enter(&mut self, state: State, key: ExprId) -> Step {
        let at = match self.exprs.summary(key).suffixes {
            Suffixes::One(at) => Some(at),
            _ if self.entries[state.entry].is_constant => None,
            _ => return self.evaluate(state, key),
        };
        self.with_letters_known(state, key, |this, state, key| {
            let key = this.normalised(key, &state)?;
            let entry = this.entry(key, this.origin(&state))?;
            for result in this.entries[entry].results.clone() {
                this.resume(&state, at, entry, result)?;
            }
            this.entries.list[entry.index()].waiting.push((state, at));
            Ok(())
        })
    }

    /// An argument or a result, as it is kept in the table.
    fn normalised(&mut self, expr: ExprId, state: &State) -> Result<ExprId, Obstacle> {
        if self.entries[state.entry].is_constant {
            return Ok(expr);
        }
        let expr = self.exprs.moved(expr, PositionId::FIRST);
        self.with_exact_graphs(expr, self.origin(state))
    }

    /// The same as [`Self::enter`] for a key with no suffix. If it has one unknown letter, as in
    /// `isDigit x`, all letters with the same result go on together.
    fn evaluate(&mut self, state: State, key: ExprId) -> Step {
        let (key, origin) = (self.settled(key, &state.path), self.origin(&state));
        let Some(at) = self.exprs.summary(key).letter else {
            let results = self.constant_results(key, origin)?;
            return self.choose(state, &results);
        };
        let mut by_result = BTreeMap::<_, Vec<u32>>::new();
        for letter in state.path.next(at).clone().iter() {
            let constant = Kind::Data(self.task.letters[letter as usize]);
            let own =
                self.exprs.replace(key, &|it| if it == Kind::Letter(at) { constant } else { it });
            if self.exprs.summary(own).letter.is_some() {
                return self.for_each_letter(state, at);
            }
            for result in self.constant_results(own, origin)? {
                by_result.entry(result).or_default().push(letter);
            }
        }
        let ways = by_result.into_iter().map(|(result, it)| (LetterSet::from_iter(it), result));
        self.fork(state, at, ways.collect())
    }

    /// All results of a key that has nothing of the word. No constant entry may ask for this.
    pub fn constant_results(
        &mut self,
        key: ExprId,
        origin: (SymbolId, Span),
    ) -> Result<Vec<ExprId>, Obstacle> {
        let entry = self.entry(key, origin)?;
        self.drain(true)?;
        self.spend(1 + self.entries[entry].results.len())?;
        Ok(self.entries[entry].results.clone())
    }

    fn resume(
        &mut self,
        caller: &State,
        at: Option<PositionId>,
        entry: EntryId,
        result: ExprId,
    ) -> Step {
        let mut state = self.copy(caller)?;
        state.path.forks += 1;
        let gives_suffix = self.exprs.summary(result).suffixes != Suffixes::None;
        let to = at.and_then(|at| {
            state.path.call(at, self.entries.nonterminals[&(entry, result)], gives_suffix)
        });
        let value = to.map_or(result, |to| self.exprs.moved(result, to));
        self.go_on(state, value);
        Ok(())
    }

    /// `state` has come to a result of its entry.
    pub fn finish(&mut self, state: State) -> Step {
        let (entry, value) = (state.entry, self.ending_in_suffix(&state).unwrap_or(state.expr));
        let returned = match self.exprs.summary(value).suffixes {
            Suffixes::None => None,
            Suffixes::One(at) => Some(at),
            Suffixes::Several => {
                let (symbol, rule) = self.origin(&state);
                return Err(Obstacle::GivesTwoSuffixes { symbol, rule });
            }
        };
        self.with_letters_known(state, value, |this, state, value| {
            let result = this.normalised(value, &state)?;
            if !this.entries.nonterminals.contains_key(&(entry, result)) {
                this.add_result(entry, result)?;
            }
            if !this.entries[entry].is_constant {
                let head = (this.entries.nonterminals[&(entry, result)], this.rule_of(&state));
                state.path.write(head, returned, this.any_word, &mut this.grammar);
            }
            this.spend(state.path.size())
        })
    }

    /// `dropWhile _ [] -> []` gives a constant, but means the suffix that it was given. Saying so spares
    /// each caller a second set of nonterminals. Translated rules say what they mean.
    fn ending_in_suffix(&mut self, state: &State) -> Option<ExprId> {
        let is_meant = self.exprs.summary(state.expr).suffixes == Suffixes::None
            && !state.path.has_calls()
            && !self.task.query.program.is_generated();
        let (ty, end) = self.entries[state.entry].ty.filter(|_| is_meant).zip(state.path.end())?;
        self.with_end(state.expr, ty, end)
    }

    /// `value`, with the suffix at `end` for its last `[]` that has the type of the word.
    fn with_end(&mut self, value: ExprId, ty: TypeId, end: PositionId) -> Option<ExprId> {
        let query = self.task.query;
        match (self.exprs.kind(value), query.types()[ty], self.exprs.parts(value)) {
            (Kind::Data(ConstructorId::NIL), ..) if query.parameter_types().eq([ty]) => {
                Some(self.exprs.intern(Kind::Suffix(end), &[]))
            }
            (Kind::Pair, Type::Product(first, second), &[left, right]) => {
                let parts = match deep(|| self.with_end(right, second, end)) {
                    Some(right) => [left, right],
                    None => [deep(|| self.with_end(left, first, end))?, right],
                };
                Some(self.exprs.intern(Kind::Pair, &parts))
            }
            _ => None,
        }
    }

    fn add_result(&mut self, entry: EntryId, result: ExprId) -> Step {
        self.check_nesting(result, entry)?;
        let nonterminal = match self.exprs.summary(result).suffixes {
            _ if self.entries[entry].is_constant => NonterminalId::START,
            Suffixes::None => self.grammar.add_test(self.name_with_result(entry, result)),
            _ => self.grammar.add_nonterminal(self.name_with_result(entry, result)),
        };
        self.entries.nonterminals.insert((entry, result), nonterminal);
        self.entries.list[entry.index()].results.push(result);
        let waiting = std::mem::take(&mut self.entries.list[entry.index()].waiting);
        waiting.iter().try_for_each(|(caller, at)| self.resume(caller, *at, entry, result))?;
        self.entries.list[entry.index()].waiting = waiting;
        Ok(())
    }
}
