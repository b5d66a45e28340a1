//! Operations on guards. Each counts its steps, and checks its limits while it runs.

use consfree_base::{Budget, Unfinished, deep};

use crate::nodes::{Guard, Nodes, filled, hash};
use crate::order::{Order, Ranks, Shape};

/// Limits are checked at least this often, in steps.
const CHECK_EVERY: u64 = 1 << 13;
/// The stack is checked once in this many levels of an operation.
const LEVELS_PER_STACK_CHECK: u32 = 128;
/// Below this many nodes, garbage costs less than collecting it.
const FIRST_COLLECTION: usize = 1 << 16;
/// A larger cache of operations misses the processor's more often than it saves work.
const MAX_CACHE: usize = 1 << 18;

/// In a larger table of nodes a step waits for memory. It counts as up to this many.
const MAX_STEP_COST: u64 = 4;

/// Two operands and their intersection.
type Cached = [Guard; 3];

/// All guards over one shape of words, in one order.
#[derive(Clone)]
pub struct Diagrams {
    shape: Shape,
    ranks: Ranks,
    pub(crate) nodes: Nodes,
    cache: Vec<Cached>,
    steps: u64,
    /// What one step adds to them.
    step_cost: u64,
    next_check: u64,
    collect_at: usize,
    /// An operation fails when this is spent. Its bound on memory is for these diagrams alone.
    pub budget: Budget,
    /// An operation ends with [`Unfinished::TurnOver`] soon after [`Self::steps`] passes this.
    pub max_steps: u64,
}

impl Diagrams {
    pub fn new(shape: Shape, order: Order, budget: &Budget) -> Self {
        let nodes = Nodes::new();
        Self {
            shape,
            ranks: Ranks::new(order, shape.length),
            cache: vec![[Guard::NONE; 3]; nodes.room()],
            nodes,
            steps: 0,
            step_cost: 1,
            next_check: 0,
            collect_at: FIRST_COLLECTION,
            budget: budget.clone(),
            max_steps: u64::MAX,
        }
    }

    /// In an order that starts with these positions. Any other goes below them when it is first tested.
    pub fn ordered(
        shape: Shape,
        positions: impl IntoIterator<Item = usize>,
        budget: &Budget,
    ) -> Self {
        let mut diagrams = Self::new(shape, Order::FirstTested, budget);
        positions.into_iter().for_each(|position| _ = diagrams.level(position));
        diagrams
    }

    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The work so far, in a unit that does not depend on timing.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    pub fn bytes(&self) -> usize {
        self.nodes.room() * Nodes::BYTES_PER_NODE + size_of_val(&self.cache[..])
    }

    /// The most nodes that it has held at once, with those that were yet to be collected.
    pub fn peak_nodes(&self) -> usize {
        self.nodes.peak()
    }

    /// Whether so many nodes are new that [`Self::collect`] would pay.
    pub fn wants_collection(&self) -> bool {
        self.nodes.count() >= self.collect_at
    }

    /// Forgets every guard but the `roots`.
    pub fn collect(&mut self, roots: impl IntoIterator<Item = Guard>) {
        let mut root_count = 0;
        self.nodes.retain(roots.into_iter().inspect(|_| root_count += 1));
        self.cache.fill([Guard::NONE; 3]);
        self.steps += (self.nodes.room() / 16) as u64;
        let least = FIRST_COLLECTION.max(self.nodes.room() / 8 * 7);
        self.collect_at = (2 * self.nodes.count() + root_count).max(least);
    }

    /// The level of the highest bit of the letter at `position`.
    pub(crate) fn level(&mut self, position: usize) -> u32 {
        self.ranks.of(position) * self.shape.bits()
    }

    /// Counts one step of an operation.
    #[inline]
    pub(crate) fn step(&mut self) -> Result<(), Unfinished> {
        self.steps += self.step_cost;
        if self.steps < self.next_check { Ok(()) } else { self.check() }
    }

    #[cold]
    fn check(&mut self) -> Result<(), Unfinished> {
        self.budget.check(self.bytes())?;
        if self.steps > self.max_steps {
            return Err(Unfinished::TurnOver);
        }
        self.next_check = self.steps + CHECK_EVERY;
        Ok(())
    }

    /// The guard that tests `level`, which is above both `sides`.
    #[inline]
    pub(crate) fn node(&mut self, level: u32, sides: [Guard; 2]) -> Result<Guard, Unfinished> {
        if self.nodes.count() == self.nodes.room() {
            self.grow()?;
        }
        Ok(self.nodes.intern(level, sides))
    }

    #[cold]
    fn grow(&mut self) -> Result<(), Unfinished> {
        self.budget.check(self.bytes() + self.nodes.room() * Nodes::BYTES_PER_NODE)?;
        self.nodes.grow()?;
        self.step_cost = 1
            + (self.nodes.room() / MAX_CACHE)
                .checked_ilog2()
                .map_or(0, u64::from)
                .min(MAX_STEP_COST - 1);
        if self.cache.len() < MAX_CACHE {
            self.cache = filled([Guard::NONE; 3], self.nodes.room())?;
        }
        Ok(())
    }

    /// The words that have `letter` at `position`.
    pub fn letter(&mut self, position: usize, letter: u32) -> Result<Guard, Unfinished> {
        self.by_bits(position, letter, Guard::ALL, Guard::NONE)
    }

    /// The rows of bits that have a number below `bound` at `position`.
    pub fn letter_below(&mut self, position: usize, bound: u32) -> Result<Guard, Unfinished> {
        if bound >> self.shape.bits() != 0 {
            return Ok(Guard::ALL);
        }
        self.by_bits(position, bound, Guard::NONE, Guard::ALL)
    }

    /// The words that come before these letters, when their positions are compared in this order.
    pub fn before(
        &mut self,
        mut letters: impl DoubleEndedIterator<Item = (usize, u32)>,
    ) -> Result<Guard, Unfinished> {
        letters.try_rfold(Guard::NONE, |by_the_rest, (position, letter)| {
            let less = self.letter_below(position, letter)?;
            let equal = self.letter(position, letter)?;
            let later = self.and(equal, by_the_rest)?;
            self.or(less, later)
        })
    }

    /// Compares the bits at `position` with `number`: the guard is `equal` or `less`, or else empty.
    fn by_bits(
        &mut self,
        position: usize,
        number: u32,
        equal: Guard,
        less: Guard,
    ) -> Result<Guard, Unfinished> {
        let (top, bits) = (self.level(position), self.shape.bits());
        (0..bits).try_fold(equal, |rest, place| {
            let sides = if number >> place & 1 == 1 { [less, rest] } else { [rest, Guard::NONE] };
            self.node(top + bits - 1 - place, sides)
        })
    }

    /// The words that have one letter at both positions.
    ///
    /// A number that is no letter counts as the last letter. If it counted as one more, a diagram
    /// over three letters would be as large as over four.
    pub fn same_letter(&mut self, first: usize, second: usize) -> Result<Guard, Unfinished> {
        let tops = [self.level(first), self.level(second)];
        let same_bits = (0..self.shape.bits()).rev().try_fold(Guard::ALL, |rest, place| {
            let [a, b] = tops.map(|top| self.node(top + place, [Guard::NONE, Guard::ALL]));
            let differ = self.xor(a?, b?)?;
            self.and(!differ, rest)
        })?;
        if self.shape.letters.is_power_of_two() {
            return Ok(same_bits);
        }
        let last = self.shape.letters.saturating_sub(1);
        let [a, b] = [first, second].map(|position| self.letter_below(position, last));
        let both_last = self.and(!a?, !b?)?;
        self.or(same_bits, both_last)
    }

    /// Each position after its level, from the top down. It ranks them all.
    pub(crate) fn levels(&mut self) -> Vec<(u32, usize)> {
        let mut levels: Vec<_> = (0..self.shape.length).map(|at| (self.level(at), at)).collect();
        levels.sort_unstable();
        levels
    }

    /// The rows of bits that are words. It ranks every position.
    pub fn words(&mut self) -> Result<Guard, Unfinished> {
        self.levels().into_iter().rev().try_fold(Guard::ALL, |rest, (_, position)| {
            let is_letter = self.letter_below(position, self.shape.letters)?;
            self.and(is_letter, rest)
        })
    }

    #[inline]
    pub fn and(&mut self, a: Guard, b: Guard) -> Result<Guard, Unfinished> {
        self.intersect(a, b, 0)
    }

    #[inline]
    pub fn or(&mut self, a: Guard, b: Guard) -> Result<Guard, Unfinished> {
        Ok(!self.and(!a, !b)?)
    }

    pub fn xor(&mut self, a: Guard, b: Guard) -> Result<Guard, Unfinished> {
        let (only_a, only_b) = (self.and(a, !b)?, self.and(!a, b)?);
        self.or(only_a, only_b)
    }

    #[inline]
    fn intersect(&mut self, a: Guard, b: Guard, depth: u32) -> Result<Guard, Unfinished> {
        match (a.min(b), a.max(b)) {
            (Guard::NONE, _) => Ok(Guard::NONE),
            (Guard::ALL, b) => Ok(b),
            (a, b) if a.node() == b.node() => Ok(if a == b { a } else { Guard::NONE }),
            (a, b) if (depth + 1).is_multiple_of(LEVELS_PER_STACK_CHECK) => {
                deep(|| self.split(a, b, depth))
            }
            (a, b) => self.split(a, b, depth),
        }
    }

    fn split(&mut self, a: Guard, b: Guard, depth: u32) -> Result<Guard, Unfinished> {
        let slot = hash(a.0, b.0, 0);
        let [cached_a, cached_b, known] = self.cache[slot & (self.cache.len() - 1)];
        if (cached_a, cached_b) == (a, b) {
            return Ok(known);
        }
        self.step()?;
        let ((a_level, a_sides), (b_level, b_sides)) = (self.nodes.top(a), self.nodes.top(b));
        let level = a_level.min(b_level);
        let of_a = if a_level == level { a_sides } else { [a; 2] };
        let of_b = if b_level == level { b_sides } else { [b; 2] };
        let sides = [
            self.intersect(of_a[0], of_b[0], depth + 1)?,
            self.intersect(of_a[1], of_b[1], depth + 1)?,
        ];
        let both = match sides {
            _ if a_level == level && sides == a_sides => a,
            _ if b_level == level && sides == b_sides => b,
            _ => self.node(level, sides)?,
        };
        let slot = slot & (self.cache.len() - 1);
        self.cache[slot] = [a, b, both];
        Ok(both)
    }
}

#[cfg(test)]
mod tests {
    use consfree_base::Limit;

    use super::*;

    fn palindromes(diagrams: &mut Diagrams) -> Result<Guard, Unfinished> {
        let length = diagrams.shape().length;
        (0..length / 2).try_fold(Guard::ALL, |so_far, at| {
            let same = diagrams.same_letter(at, length - 1 - at)?;
            diagrams.and(so_far, same)
        })
    }

    #[test]
    fn the_order_decides_the_size_and_collection_keeps_the_roots() {
        for (order, nodes) in
            [(Order::OutsideIn, 24), (Order::FirstTested, 24), (Order::LEFT_TO_RIGHT, 765)]
        {
            let mut diagrams =
                Diagrams::new(Shape { letters: 2, length: 16 }, order, &Budget::default());
            let guard = palindromes(&mut diagrams).unwrap();
            diagrams.collect([guard]);
            assert_eq!((diagrams.nodes.count(), palindromes(&mut diagrams)), (nodes, Ok(guard)));
        }
    }

    #[test]
    fn limits_hold_inside_an_operation() {
        let new =
            |budget| Diagrams::new(Shape { letters: 2, length: 80 }, Order::LEFT_TO_RIGHT, &budget);
        let mut small = new(Budget { max_memory: 1 << 20, ..Budget::default() });
        assert_eq!(
            (palindromes(&mut small), small.bytes() < 2 << 20),
            (Err(Limit::Memory.into()), true)
        );
        let mut brief = new(Budget::default());
        brief.max_steps = 100_000;
        assert_eq!(
            (palindromes(&mut brief), brief.steps() < 120_000),
            (Err(Unfinished::TurnOver), true)
        );
    }

    #[test]
    fn among_three_letters_no_four_are_all_different() {
        let mut diagrams = Diagrams::new(
            Shape { letters: 3, length: 4 },
            Order::LEFT_TO_RIGHT,
            &Budget::default(),
        );
        let mut pairs = (0..4).flat_map(|second| (0..second).map(move |first| (first, second)));
        let different = pairs.try_fold(Guard::ALL, |so_far, (first, second)| {
            let same = diagrams.same_letter(first, second)?;
            diagrams.and(so_far, !same)
        });
        assert_eq!(different, Ok(Guard::NONE));
    }

    #[test]
    fn three_letters_are_all_that_a_word_has() {
        let mut diagrams =
            Diagrams::new(Shape { letters: 3, length: 1 }, Order::LastTested, &Budget::default());
        let letters = [0, 1, 2].map(|letter| diagrams.letter(0, letter).unwrap());
        let any = letters.into_iter().try_fold(Guard::NONE, |a, b| diagrams.or(a, b));
        assert_eq!(any, diagrams.words());
    }
}
