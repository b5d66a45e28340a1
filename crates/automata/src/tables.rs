//! The words that stand for states, and the results of the calls that were asked of each.

use consfree_base::{Budget, Limit, Numbering, deep, id};
use consfree_program::{ConstructorId, Head, InstanceId, Query, Type, TypeId, ValueId, Values};
use rustc_hash::FxHashMap;

use crate::guesses::{About, Guesses};
use crate::observations::{Observation, Observations, PathId, QuestionId};

/// A type with more values than this has them added to its domain as they are met.
const MAX_LISTED: usize = 4096;

id!(pub(crate) WordId);

impl WordId {
    /// Stands in for the word of a call that has no suffix of the input.
    pub const NONE: Self = Self(0);
    pub const EMPTY: Self = Self(1);
    /// The word that is guessed at. Its suffixes follow it.
    pub const UNKNOWN: Self = Self(1 << 31);

    /// For a suffix of the unknown word: how many letters come before it.
    pub fn depth(self) -> Option<u32> {
        self.0.checked_sub(Self::UNKNOWN.0)
    }
}

#[derive(Default)]
pub(crate) struct KnownResults {
    /// Sorted.
    pub results: Vec<ValueId>,
    pub is_complete: bool,
    /// The round in which it was last evaluated.
    pub round: u64,
}

pub(crate) struct Tables<'q> {
    pub query: &'q Query<'q>,
    pub budget: &'q Budget,
    /// A suffix of the word at hand is the value `Head::Suffix` of its path.
    pub values: Values,
    pub observations: Observations,
    /// Each word but the first two: its first letter, and the rest.
    words: Numbering<(ValueId, WordId)>,
    pub letters: Vec<ValueId>,
    pub guesses: Guesses,
    entries: FxHashMap<(WordId, QuestionId), KnownResults>,
    /// Those of the unknown word, which hold only under the present guesses.
    pub guessed_entries: FxHashMap<(WordId, QuestionId), KnownResults>,
    /// By type: the arguments on which a function's graph is taken.
    domains: FxHashMap<TypeId, Numbering<ValueId>>,
    /// Whether a domain has grown since graphs were taken, which leaves them incomplete.
    pub are_stale: bool,
    pub rounds: u64,
    /// What the construction holds beside these tables, and what its rival holds.
    pub other_bytes: usize,
    pub rival_bytes: usize,
    pub steps: u64,
    next_check: u64,
}

impl<'q> Tables<'q> {
    pub fn new(query: &'q Query<'q>, letters: &[ConstructorId], budget: &'q Budget) -> Self {
        let mut values = Values::default();
        let letters = letters.iter().map(|&it| values.intern(Head::Constructor(it), &[])).collect();
        Self {
            query,
            budget,
            values,
            observations: Observations::default(),
            words: Numbering::default(),
            letters,
            guesses: Guesses::default(),
            entries: FxHashMap::default(),
            guessed_entries: FxHashMap::default(),
            domains: FxHashMap::default(),
            are_stale: false,
            rounds: 0,
            other_bytes: 0,
            rival_bytes: 0,
            steps: 0,
            next_check: 0,
        }
    }

    /// Forgets all that rests on graphs.
    pub fn start_again(&mut self) {
        (self.observations, self.guesses, self.entries, self.are_stale) = Default::default();
    }

    pub fn bytes(&self) -> usize {
        let entries = self.entries.len() + self.guessed_entries.len();
        let own = 112 * entries + 32 * self.words.items.len() + self.observations.bytes();
        own + self.values.bytes() + self.other_bytes
    }

    pub fn step(&mut self) -> Result<(), Limit> {
        self.steps += 1;
        if self.steps < self.next_check {
            return Ok(());
        }
        self.next_check = self.steps + 1024;
        self.budget.check(self.bytes() + self.rival_bytes)
    }

    pub fn entry(&mut self, word: WordId, question: QuestionId) -> &mut KnownResults {
        let entries =
            if word == WordId::UNKNOWN { &mut self.guessed_entries } else { &mut self.entries };
        entries.entry((word, question)).or_default()
    }

    /// The entry's call. The query only passes its word on, and would need the same tree again.
    pub fn goal(&mut self) -> QuestionId {
        let whole = self.suffix(PathId::EMPTY);
        let (rule, typing) = self.query.rules(InstanceId::GOAL).next().expect("it has one");
        QuestionId(self.observations.questions.number((
            typing.callee(rule.body()),
            vec![whole],
            None,
        )))
    }

    pub fn prepend(&mut self, letter: ValueId, rest: WordId) -> WordId {
        WordId(self.words.number((letter, rest)) + 2)
    }

    /// All but the first letter, if there is one.
    pub fn rest(&mut self, word: WordId) -> Option<WordId> {
        match word.depth() {
            Some(depth) => {
                (self.guesses.case(depth, About::HasLetter) == 1).then_some(WordId(word.0 + 1))
            }
            None => word.0.checked_sub(2).map(|at| self.words.items[at as usize].1),
        }
    }

    /// The first letter of a word that has one.
    pub fn first(&mut self, word: WordId) -> ValueId {
        match word.depth() {
            Some(depth) => self.letters[self.guesses.case(depth, About::Letter)],
            None => self.words.items[word.index() - 2].0,
        }
    }

    /// The suffix of `word` at the end of `path`, which it has.
    pub fn follow(&mut self, word: WordId, path: PathId) -> WordId {
        let steps = 0..self.observations.steps(path).count();
        steps.fold(word, |word, _| self.rest(word).expect("the path was matched"))
    }

    /// Notes a test at the end of `path`. On the unknown word, the guesses have done so.
    pub fn note(&mut self, word: WordId, path: PathId, test: Observation) {
        if word != WordId::UNKNOWN {
            self.observations.note(path, test);
        }
    }

    pub fn suffix(&mut self, path: PathId) -> ValueId {
        self.values.intern(Head::Suffix(path.0), &[])
    }

    pub fn domain(&mut self, ty: TypeId) -> &mut Numbering<ValueId> {
        if !self.domains.contains_key(&ty) {
            let mut listed = Numbering::default();
            self.all_values(ty).into_iter().flatten().for_each(|value| _ = listed.number(value));
            self.domains.insert(ty, listed);
        }
        self.domains.entry(ty).or_default()
    }

    /// All values of a type that is made of constants, if they are few.
    fn all_values(&mut self, ty: TypeId) -> Option<Vec<ValueId>> {
        let (program, types) = (self.query.program, self.query.types());
        match types[ty] {
            Type::Sort(sort) => {
                let constants =
                    program[sort].constructors.iter().filter(|&&it| program[it].fields.is_empty());
                Some(constants.map(|&it| self.values.intern(Head::Constructor(it), &[])).collect())
            }
            Type::Product(a, b) => {
                let [left, right] = [a, b].map(|it| deep(|| self.all_values(it)));
                let (left, right) = (left?, right?);
                (left.len() * right.len() <= MAX_LISTED).then(|| self.values.pairs(&left, &right))
            }
            _ => None,
        }
    }
}
