//! Decides all words of a length at once, by the symbolic fixpoint.

use std::ops::Range;

use consfree_base::{Budget, Unfinished};
use consfree_datalog::{Decided, Plan, Stats, Symbolic};
use consfree_diagrams::{Diagrams, Guard, Order, Shape, WordSet};
use consfree_program::Datum;
use num_bigint::BigUint;

use super::shard::Shard;
use super::words::Words;

pub(crate) struct AllAtOnce<'a> {
    pub plan: &'a Plan<'a>,
    pub words: &'a Words,
    pub wanted: &'a Datum,
    /// Whether it looks for the words that do not reach `wanted`.
    pub rejected: bool,
    pub budget: &'a Budget,
    pub shard: Shard,
}

/// The fixpoints of one survey. Later lengths gain by the orders that earlier ones found.
pub(super) struct Solver<'a> {
    pub task: AllAtOnce<'a>,
    symbolic: Option<Symbolic<'a>>,
    /// The length that is under way.
    begun: Option<usize>,
    /// The work on earlier lengths.
    earlier: Stats,
}

impl<'a> Solver<'a> {
    pub fn new(task: AllAtOnce<'a>) -> Self {
        Self { task, symbolic: None, begun: None, earlier: Stats::default() }
    }

    /// Works on `length` until it has had `fuel` in all. Gives the words and their number, if it is done.
    pub fn reach(
        &mut self,
        length: usize,
        fuel: u64,
    ) -> Result<Option<(WordSet, BigUint)>, Unfinished> {
        let outcome = self.decide(length, fuel).and_then(|decided| {
            let set = decided.map(|decided| self.task.members(decided)).transpose()?;
            Ok(set.map(|set| set.count().map(|count| (set, count))).transpose()?)
        });
        if outcome.is_err() {
            // Enumeration may need the memory.
            (self.earlier, self.symbolic, self.begun) = (self.stats(), None, None);
        }
        outcome
    }

    fn decide(&mut self, length: usize, fuel: u64) -> Result<Option<Decided>, Unfinished> {
        let AllAtOnce { plan, words: Words(alphabet), wanted, budget, .. } = self.task;
        if self.task.share(length).is_empty() {
            let shape = Shape { letters: alphabet.size() as u32, length };
            let diagrams = Diagrams::new(shape, Order::LEFT_TO_RIGHT, budget);
            return Ok(Some(Decided { diagrams, reaches: vec![Guard::NONE] }));
        }
        let symbolic = self.symbolic.get_or_insert_with(|| {
            Symbolic::new(plan, alphabet.constructors(), std::slice::from_ref(wanted), budget)
        });
        if self.begun.replace(length) != Some(length) {
            self.earlier.add(&symbolic.stats());
            symbolic.begin(length, &self.task.known(length));
        }
        while symbolic.usage().fuel < fuel {
            match symbolic.turn() {
                Err(Unfinished::TurnOver) => {}
                end => return end.map(Some),
            }
        }
        Ok(None)
    }

    pub fn stats(&self) -> Stats {
        let mut stats = self.earlier.clone();
        self.symbolic.iter().for_each(|symbolic| stats.add(&symbolic.stats()));
        stats
    }

    pub fn bytes(&self) -> usize {
        let running = self.symbolic.as_ref().filter(|_| self.begun.is_some());
        running.map_or(0, |it| it.usage().bytes)
    }
}

impl AllAtOnce<'_> {
    /// The shard has the words whose last letters, read backwards, have one of these ranks.
    fn share(&self, length: usize) -> Range<u64> {
        self.shard.of(self.words.0.words(self.words.sharding(length)))
    }

    /// The positions and letters that have this rank, from the end of a word backwards.
    fn ending(&self, length: usize, rank: u64) -> impl DoubleEndedIterator<Item = (usize, u32)> {
        (0..length).rev().zip(self.words.0.word(self.words.sharding(length), rank))
    }

    /// The letters that all words of the shard have. It must not be empty.
    fn known(&self, length: usize) -> Vec<(usize, u32)> {
        let Range { start, end } = self.share(length);
        let borders = self.ending(length, start).zip(self.ending(length, end - 1));
        borders.map_while(|(first, last)| (first == last).then_some(first)).collect()
    }

    /// The words whose ending has a rank below `bound`.
    fn below(&self, diagrams: &mut Diagrams, bound: u64) -> Result<Guard, Unfinished> {
        let length = diagrams.shape().length;
        if bound == self.words.0.words(self.words.sharding(length)) {
            return Ok(Guard::ALL);
        }
        diagrams.before(self.ending(length, bound))
    }

    fn members(&self, Decided { mut diagrams, reaches }: Decided) -> Result<WordSet, Unfinished> {
        let Range { start, end } = self.share(diagrams.shape().length);
        let (before, up_to) = (self.below(&mut diagrams, start)?, self.below(&mut diagrams, end)?);
        let share = diagrams.and(!before, up_to)?;
        let members = diagrams.and(share, if self.rejected { !reaches[0] } else { reaches[0] })?;
        WordSet::new(&mut diagrams, members)
    }
}
