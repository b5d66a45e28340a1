//! Decides all words of a length at once, by the symbolic fixpoint.

use std::ops::Range;

use consfree_base::Unfinished;
use consfree_base::portfolio::{Contender, Turn, Usage};
use consfree_datalog::{Decided, Plan, Stats, Symbolic};
use consfree_diagrams::{Diagrams, Guard, Order, Shape, WordSet};

use super::task::Task;
use super::window::Part;
use super::words::Words;

/// The fixpoints of one survey. Later lengths gain by the orders that earlier ones found.
pub(crate) struct AllAtOnce<'a> {
    task: Task<'a>,
    symbolic: Symbolic<'a>,
    length: usize,
}

impl<'a> AllAtOnce<'a> {
    pub fn new(plan: &'a Plan<'a>, task: Task<'a>) -> Self {
        let (letters, wanted) = (task.words.0.constructors(), std::slice::from_ref(task.wanted));
        Self { task, symbolic: Symbolic::new(plan, letters, wanted, task.budget), length: 0 }
    }

    pub fn begin(&mut self, length: usize) {
        self.length = length;
        self.symbolic.begin(length, &self.task.known(length));
    }

    /// The work on this length.
    pub fn stats(&self) -> Stats {
        self.symbolic.stats()
    }
}

impl Contender for AllAtOnce<'_> {
    type Answer = Part;

    /// Its turn is that of one of its own lanes.
    fn advance(&mut self, _: Turn) -> Result<Part, Unfinished> {
        let (length, Task { words: Words(alphabet), budget, .. }) = (self.length, &self.task);
        let decided = if self.task.share(length).is_empty() {
            let shape = Shape { letters: alphabet.size() as u32, length };
            Decided {
                diagrams: Diagrams::new(shape, Order::LEFT_TO_RIGHT, budget),
                reaches: vec![Guard::NONE],
            }
        } else {
            self.symbolic.turn()?
        };
        let set = self.task.members(decided)?;
        Ok(Part::Set { count: set.count()?, set })
    }

    fn usage(&self) -> Usage {
        self.symbolic.usage()
    }
}

impl Task<'_> {
    /// The shard has the words whose last letters, read backwards, have one of these ranks.
    fn share(&self, length: usize) -> Range<u64> {
        self.shard.of(self.words.0.words(self.words.sharding(length)))
    }

    /// The positions and letters that have this rank, from the end of a word backwards.
    fn ending(&self, length: usize, rank: u64) -> impl DoubleEndedIterator<Item = (usize, u32)> {
        (0..length).rev().zip(self.words.0.word(self.words.sharding(length), rank))
    }

    /// The letters that all words of the shard have.
    fn known(&self, length: usize) -> Vec<(usize, u32)> {
        let Range { start, end } = self.share(length);
        let borders = self.ending(length, start).zip(self.ending(length, end.saturating_sub(1)));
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
