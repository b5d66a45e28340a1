//! The classes, and the order in which the rules are tried.

use std::cmp::Ordering;
use std::fmt;

use rustc_hash::FxHashSet;

use super::degree::degree;
use super::levels::Levels;
use super::recursion::{Mention, Recursions};
use super::regular::{Irregular, irregular};
use crate::measure::classify::highest;
use crate::measure::reach::Reach;
use crate::{Overlap, Program, Query, SymbolId, Witness};

/// A complexity class. It displays as its name, and each is contained in those that are greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Class {
    /// `REG`, the regular languages.
    Regular,
    /// Deterministic logarithmic space.
    L,
    /// Non-deterministic logarithmic space.
    NL,
    /// Time that is a tower of this many exponentials: `P` for 0, then `EXPTIME`, `EXP^2TIME`, ...
    Time(u32),
    /// The same for space: `PSPACE` for 0, then `EXPSPACE`, `EXP^2SPACE`, ...
    Space(u32),
}

impl Class {
    fn rank(self) -> u64 {
        match self {
            Self::Regular => 0,
            Self::L => 1,
            Self::NL => 2,
            Self::Time(height) => 3 + 2 * u64::from(height),
            Self::Space(height) => 4 + 2 * u64::from(height),
        }
    }

    /// The next class down.
    pub fn below(self) -> Option<Self> {
        match self {
            Self::Regular => None,
            Self::L => Some(Self::Regular),
            Self::NL => Some(Self::L),
            Self::Time(0) => Some(Self::NL),
            Self::Time(height) => Some(Self::Space(height - 1)),
            Self::Space(height) => Some(Self::Time(height)),
        }
    }
}

impl Ord for Class {
    fn cmp(&self, other: &Self) -> Ordering {
        self.rank().cmp(&other.rank())
    }
}

impl PartialOrd for Class {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Regular => write!(f, "REG"),
            Self::L => write!(f, "L"),
            Self::NL => write!(f, "NL"),
            Self::Time(0) => write!(f, "P"),
            Self::Space(0) => write!(f, "PSPACE"),
            Self::Time(1) => write!(f, "EXPTIME"),
            Self::Space(1) => write!(f, "EXPSPACE"),
            Self::Time(height) => write!(f, "EXP^{height}TIME"),
            Self::Space(height) => write!(f, "EXP^{height}SPACE"),
        }
    }
}

/// What keeps a program out of the next class down.
#[derive(Clone, Debug)]
pub enum Obstacle {
    Irregular(Irregular),
    Choice(Overlap),
    Recursion(Mention),
    /// A variable whose type has a tower of this many exponentials of values.
    Variable(Witness, u32),
}

#[derive(Clone, Debug)]
pub struct ClassBound {
    pub class: Class,
    /// `None` for [`Class::Regular`].
    pub obstacle: Option<Obstacle>,
    /// What keeps it from being regular, however far from that it is.
    pub irregular: Option<Irregular>,
    /// With a symbol that has it; or else a variable whose type is a function that varies.
    pub degree: Result<(usize, Option<SymbolId>), Witness>,
}

/// `entry` applies the entry to its input; without one, every symbol is an entry. `time_level` is
/// that of the whole program.
pub fn tightest_class(program: &Program, entry: Option<&Query>, time_level: u32) -> ClassBound {
    let reach = Reach::new(program, entry);
    let choice = choice(reach);
    let levels = Levels::new(reach, choice.is_some());
    let irregular = irregular(reach, &levels);
    let (class, obstacle) = match irregular {
        None => (Class::Regular, None),
        Some(irregular) => {
            let (class, obstacle) = by_levels(reach, &levels, choice, time_level);
            (class, Some(obstacle.unwrap_or(Obstacle::Irregular(irregular))))
        }
    };
    let degree = match highest(reach, |ty| u32::from(levels.holds_varying_function(ty))) {
        Some((witness, _)) => Err(witness),
        None => Ok(degree(reach, &levels, choice.is_some())),
    };
    ClassBound { class, obstacle, irregular, degree }
}

/// Whether [`tightest_class`] is REG for this entry.
pub fn is_regular(entry: &Query) -> bool {
    let reach = Reach::new(entry.program, Some(entry));
    irregular(reach, &Levels::new(reach, choice(reach).is_some())).is_none()
}

fn by_levels(
    reach: Reach,
    levels: &Levels,
    choice: Option<Overlap>,
    time_level: u32,
) -> (Class, Option<Obstacle>) {
    let recursions = Recursions::new(reach);
    let Some((variable, level)) = highest(reach, |ty| levels.of(ty).unwrap_or(0)) else {
        return match (recursions.obstacle(false), choice) {
            (Some(mention), _) => (Class::Time(0), Some(Obstacle::Recursion(mention))),
            (None, Some(overlap)) => (Class::NL, Some(Obstacle::Choice(overlap))),
            (None, None) => (Class::L, None),
        };
    };
    match recursions.obstacle(true) {
        Some(mention) => (Class::Time(level.min(time_level)), Some(Obstacle::Recursion(mention))),
        None => {
            let class = Class::Space(level - 1).min(Class::Time(time_level));
            (class, Some(Obstacle::Variable(variable, level)))
        }
    }
}

fn choice(reach: Reach) -> Option<Overlap> {
    let mut seen = FxHashSet::default();
    let symbols = reach.copies().map(|id| reach.symbol_id(id)).filter(|&id| seen.insert(id));
    symbols.filter_map(|id| Overlap::of(reach.program, id)).min_by_key(|overlap| overlap.rules)
}
