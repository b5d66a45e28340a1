//! A uniform sample of a survey's members, drawn one length at a time.
//!
//! A sample of 3 from 10 short words and 90 long ones should have 2.7 long ones on average. But the
//! short ones are gone by the time that the long ones are counted. So after each length, the sample is
//! drawn anew from all members so far, and the picks that fall on earlier lengths are taken from the old
//! sample. Only ranks are drawn, so the sample depends on the seed and on each length's count alone.

use std::collections::BTreeSet;

use consfree_base::{Budget, Limit};
use consfree_diagrams::WordSet;
use num_bigint::BigUint;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::space::Space;
use super::window::Window;
use crate::terms::Alphabet;

/// What a drawn member takes, apart from the digits of its rank.
const BYTES_PER_PICK: usize = 160;

/// The members of one length.
enum Members {
    Windows(Vec<Window>),
    Set(WordSet),
}

pub(crate) struct Sample<'a> {
    size: u64,
    random: Xoshiro256PlusPlus,
    budget: &'a Budget,
    /// How many members the finished lengths have.
    total: BigUint,
    /// The lengths that have a member in the sample, in order, with the ranks of those.
    picks: Vec<(Members, Vec<BigUint>)>,
    /// The windows of the length that is under way.
    windows: Vec<Window>,
}

/// The names of a sample's members, in order.
pub(crate) type Drawn<'a> = Box<dyn Iterator<Item = Result<String, Limit>> + 'a>;

impl Members {
    fn bytes(&self) -> usize {
        match self {
            Self::Windows(windows) => bytes_of(windows),
            Self::Set(set) => set.bytes(),
        }
    }
}

fn bytes_of(windows: &[Window]) -> usize {
    windows.iter().map(|window| size_of_val(&window.members[..])).sum()
}

impl<'a> Sample<'a> {
    pub fn new(size: u64, seed: u64, budget: &'a Budget) -> Self {
        let random = Xoshiro256PlusPlus::seed_from_u64(seed);
        Self { size, random, budget, total: BigUint::ZERO, picks: Vec::new(), windows: Vec::new() }
    }

    pub fn add_window(&mut self, window: Window, is_last: bool) -> Result<(), Limit> {
        self.windows.extend((window.count() > 0).then_some(window));
        if !is_last {
            return self.budget.check(self.bytes());
        }
        let windows = std::mem::take(&mut self.windows);
        let count = windows.iter().map(Window::count).sum::<u64>();
        self.add(Members::Windows(windows), &count.into())
    }

    pub fn add_set(&mut self, set: WordSet, count: &BigUint) -> Result<(), Limit> {
        self.windows.clear();
        self.add(Members::Set(set), count)
    }

    fn bytes(&self) -> usize {
        bytes_of(&self.windows) + self.picks.iter().map(|it| it.0.bytes()).sum::<usize>()
    }

    /// Draws from all members so far. The picks that fall on earlier lengths are then drawn from
    /// the old sample in their place, which is as uniform.
    fn add(&mut self, members: Members, count: &BigUint) -> Result<(), Limit> {
        if *count == BigUint::ZERO {
            return Ok(());
        }
        let total = &self.total + count;
        let size = u64::try_from(&total).map_or(self.size, |total| total.min(self.size));
        let picks = (size as usize).saturating_mul(BYTES_PER_PICK + total.bits() as usize / 4);
        self.budget.check(picks.saturating_add(self.bytes() + members.bytes()))?;
        let mut earlier = self.distinct(size, &total)?;
        let own = earlier.split_off(&self.total);
        let old: usize = self.picks.iter().map(|(_, ranks)| ranks.len()).sum();
        let kept = self.distinct(earlier.len() as u64, &old.into())?;
        let mut is_kept = (0..old).map(|index| kept.contains(&index.into()));
        for (_, ranks) in &mut self.picks {
            ranks.retain(|_| is_kept.next() == Some(true));
        }
        self.picks.push((members, own.into_iter().map(|rank| rank - &self.total).collect()));
        self.picks.retain(|(_, ranks)| !ranks.is_empty());
        self.total = total;
        Ok(())
    }

    /// `size` different numbers below `bound`, by Floyd's algorithm.
    fn distinct(&mut self, size: u64, bound: &BigUint) -> Result<BTreeSet<BigUint>, Limit> {
        let mut drawn = BTreeSet::new();
        for left in (1..=size).rev() {
            self.budget.check(0)?;
            let greatest = bound - left;
            if !drawn.insert(self.up_to(&greatest)) {
                drawn.insert(greatest);
            }
        }
        Ok(drawn)
    }

    fn up_to(&mut self, greatest: &BigUint) -> BigUint {
        let digits = greatest.bits().div_ceil(32);
        loop {
            let drawn = BigUint::new((0..digits).map(|_| self.random.next_u32()).collect());
            let drawn = drawn >> (32 * digits - greatest.bits());
            if drawn <= *greatest {
                return drawn;
            }
        }
    }

    pub fn names(self, space: &'a dyn Space, alphabet: &'a Alphabet) -> Drawn<'a> {
        Box::new(self.picks.into_iter().flat_map(move |(members, ranks)| -> Drawn<'a> {
            match members {
                Members::Set(set) => Box::new(ranks.into_iter().map(move |rank| {
                    Ok(alphabet.spell(&set.unrank(&rank)?.expect("a rank is below its count")))
                })),
                Members::Windows(windows) => {
                    let length = windows[0].stretch.length;
                    let mut wanted = ranks.iter().flat_map(u64::try_from).peekable();
                    let members = (0..).zip(windows.iter().flat_map(Window::ranks));
                    let picked = members.filter(|(rank, _)| wanted.next_if_eq(rank).is_some());
                    let picked: Vec<_> = picked.collect();
                    Box::new(picked.into_iter().map(move |(_, at)| Ok(space.name(length, at))))
                }
            }
        }))
    }
}
