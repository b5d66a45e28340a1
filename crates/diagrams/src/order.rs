//! Which bit of which letter each level of a diagram tests.

/// The words that a diagram ranges over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// The size of the alphabet, whose letters are numbered from 0.
    pub letters: u32,
    pub length: usize,
}

impl Shape {
    /// A letter's number takes this many levels, its highest bit first.
    pub fn bits(self) -> u32 {
        self.letters.next_power_of_two().ilog2()
    }
}

/// The order of a word's positions, from the root of a diagram down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// A position goes below all others when it is first tested.
    FirstTested,
    /// It goes above them.
    LastTested,
    /// The word is cut into this many parts, which are read side by side.
    Interleaved(usize),
    /// The first, the last, the second, ...
    OutsideIn,
}

impl Order {
    pub const LEFT_TO_RIGHT: Self = Self::Interleaved(1);

    /// What statistics call it.
    pub fn name(self) -> String {
        match self {
            Self::FirstTested => "first-tested".to_owned(),
            Self::LastTested => "last-tested".to_owned(),
            Self::LEFT_TO_RIGHT => "left-to-right".to_owned(),
            Self::Interleaved(parts) => format!("interleaved-{parts}"),
            Self::OutsideIn => "outside-in".to_owned(),
        }
    }
}

/// The rank of each position that has one so far.
#[derive(Clone, Debug)]
pub(crate) struct Ranks {
    is_upward: bool,
    by_position: Vec<Option<u32>>,
    ranked: u32,
}

impl Ranks {
    pub fn new(order: Order, length: usize) -> Self {
        let is_upward = order == Order::LastTested;
        let mut ranks = Self { is_upward, by_position: vec![None; length], ranked: 0 };
        let mut positions: Vec<_> = (0..length).collect();
        match order {
            Order::FirstTested | Order::LastTested => return ranks,
            Order::Interleaved(parts) => positions.sort_by_key(|at| at % length.div_ceil(parts)),
            Order::OutsideIn => positions.sort_by_key(|&at| at.min(length - 1 - at)),
        }
        for position in positions {
            ranks.of(position);
        }
        ranks
    }

    /// Ranks the position now, if this is its first test.
    pub fn of(&mut self, position: usize) -> u32 {
        let last = self.by_position.len() as u32 - 1;
        *self.by_position[position].get_or_insert_with(|| {
            self.ranked += 1;
            if self.is_upward { last - (self.ranked - 1) } else { self.ranked - 1 }
        })
    }
}
