//! Finds the rules that may match a call, without looking at each of them.
//!
//! A rule is a row of tests, each for a constructor at some place in the arguments. Rules that begin
//! with the same tests share them in a trie, so a call among 3,000 keywords takes a step a letter:
//!
//! ```text
//! f "if" -> ..      first letter?   i -> second letter?   f -> the end? -> rule 0
//! f "in" -> ..                                            n -> the end? -> rule 1
//! f "do" -> ..                      d -> ...
//! ```
//!
//! On the unknown word each test is a guess, and splits the cases. So tests are made lazily, and only
//! those that the earliest rule which is still possible would make.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use consfree_base::Numbering;
use consfree_program::{ConstructorId, Head, Rule, TermId, ValueId};
use rustc_hash::FxHashMap;

use crate::observations::PathId;
use crate::tables::{Tables, WordId};

const NIL: Head = Head::Constructor(ConstructorId::NIL);
const CONS: Head = Head::Constructor(ConstructorId::CONS);

/// The argument with this number, or the part with this number of what is at another place.
type Place = (Option<u32>, usize);

/// What follows some tests that have passed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Next {
    /// A rule has passed all its tests.
    Rule,
    /// The test with this number.
    Test(u32),
}

/// What follows, after the number of the earliest rule that it leads to.
type Lead = Reverse<(usize, Next)>;

#[derive(Default)]
pub(crate) struct RuleIndex {
    places: Numbering<Place>,
    /// By node. Node 0 is the root.
    leads: Vec<Vec<Lead>>,
    /// A node, and the place that is tested there.
    tests: Numbering<(usize, u32)>,
    /// The node that a test leads to, if it finds this constructor.
    outcomes: FxHashMap<(u32, Head), usize>,
}

impl RuleIndex {
    pub fn new<'q>(rules: impl Iterator<Item = &'q Rule>, tests_lists: bool) -> Self {
        let mut index = Self { leads: vec![Vec::new()], ..Self::default() };
        for (number, rule) in rules.enumerate() {
            let tests = index.tests_of(rule, tests_lists);
            let end = tests.into_iter().fold(0, |node, (place, head)| {
                let known = index.tests.items.len();
                let test = index.tests.number((node, place));
                index.leads[node].extend(
                    (test as usize == known).then_some(Reverse((number, Next::Test(test)))),
                );
                *index.outcomes.entry((test, head)).or_insert_with(|| {
                    index.leads.push(Vec::new());
                    index.leads.len() - 1
                })
            });
            index.leads[end].push(Reverse((number, Next::Rule)));
        }
        index
    }

    /// Lists come last, so that nothing is guessed of the word for a rule that fails anyway.
    fn tests_of(&mut self, rule: &Rule, tests_lists: bool) -> Vec<(u32, Head)> {
        let numbered = |parent, patterns: &[TermId]| {
            Vec::from_iter(patterns.iter().enumerate().rev().map(|(at, &it)| ((parent, at), it)))
        };
        let (mut pending, mut lists, mut tests) =
            (numbered(None, &rule.patterns), Vec::new(), Vec::new());
        for is_among_lists in [false, true] {
            while let Some((place, pattern)) = pending.pop() {
                match rule[pattern].kind.head() {
                    None => {}
                    Some(NIL | CONS) if !is_among_lists => lists.push((place, pattern)),
                    Some(head) => {
                        let place = self.places.number(place);
                        tests.push((place, head));
                        pending.extend(numbered(Some(place), rule.children(pattern)));
                    }
                }
            }
            pending.extend(lists.drain(..).rev().filter(|_| tests_lists));
        }
        tests
    }

    /// The rules that may match, for a call on `word`.
    pub fn candidates<'a>(&'a self, word: WordId, arguments: &'a [ValueId]) -> Candidates<'a> {
        let leads = self.leads[0].iter().copied().collect();
        Candidates { index: self, word, arguments, leads, found: FxHashMap::default() }
    }
}

/// What is at a place.
#[derive(Clone, Copy)]
enum Found {
    Value(ValueId),
    Suffix(WordId),
}

pub(crate) struct Candidates<'a> {
    index: &'a RuleIndex,
    word: WordId,
    arguments: &'a [ValueId],
    leads: BinaryHeap<Lead>,
    /// By the places that were tested.
    found: FxHashMap<u32, Found>,
}

impl Candidates<'_> {
    /// The number of the next rule, in their order.
    pub fn next(&mut self, tables: &mut Tables) -> Option<usize> {
        loop {
            let test = match self.leads.pop()?.0 {
                (rule, Next::Rule) => return Some(rule),
                (_, Next::Test(test)) => test,
            };
            let head = match self.find(self.index.tests.items[test as usize].1, tables) {
                Found::Value(value) => tables.values.head(value),
                Found::Suffix(word) => tables.rest(word).map_or(NIL, |_| CONS),
            };
            if let Some(&node) = self.index.outcomes.get(&(test, head)) {
                self.leads.extend(&self.index.leads[node]);
            }
        }
    }

    /// The place that this one is a part of has been tested before.
    fn find(&mut self, place: u32, tables: &mut Tables) -> Found {
        let (parent, at) = self.index.places.items[place as usize];
        let mut found = match parent.map(|parent| self.found[&parent]) {
            None => Found::Value(self.arguments[at]),
            Some(Found::Value(value)) => Found::Value(tables.values.parts(value)[at]),
            Some(Found::Suffix(word)) if at == 0 => Found::Value(tables.first(word)),
            Some(Found::Suffix(word)) => Found::Suffix(tables.rest(word).expect("it has a letter")),
        };
        if let Found::Value(value) = found
            && let Head::Suffix(path) = tables.values.head(value)
        {
            found = Found::Suffix(tables.follow(self.word, PathId(path)));
        }
        self.found.insert(place, found);
        found
    }
}
