//! The measures of a program.

use consfree_program as typed;

use super::translated::Textbook;
use crate::load::Program;

/// What [`Program::classify`] decides. The accepted language lies within each bound, and may
/// lie lower.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Classification {
    /// At most one rule applies to any call. An automaton is so in the textbook's sense.
    pub deterministic: bool,
    /// The greatest order among the types of its variables.
    pub data_order: u32,
    /// The deepest nesting of arrows, on either side, in the type of any rule variable.
    pub arrow_depth: u32,
    /// Each variable is data, or a function that gives data for one argument.
    pub unary_variables: bool,
    /// The time class.
    pub time_bound: TimeBound,
    /// The space class, if the program has data order 0 and only recurses by tail calls.
    pub space_bound: Option<SpaceBound>,
}

/// A class of the hierarchy P, EXPTIME, EXP^2TIME, ... It displays as that name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, derive_more::Display)]
#[display("{}", typed::Class::Time(*level))]
#[non_exhaustive]
pub struct TimeBound {
    /// The height of the tower of exponentials: 0 for P.
    pub level: u32,
}

/// A space class. It displays as `L` or `NL`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, derive_more::Display)]
#[non_exhaustive]
pub enum SpaceBound {
    /// Deterministic logarithmic space.
    L,
    /// Non-deterministic logarithmic space.
    NL,
}

impl Classification {
    pub(super) fn new(measured: &typed::Classification, textbook: Option<&Textbook>) -> Self {
        let of_rules = Self::of_rules(measured);
        textbook.map_or(of_rules.clone(), |it| it.classification(of_rules))
    }

    fn of_rules(measured: &typed::Classification) -> Self {
        let deterministic = measured.overlap.is_none();
        Self {
            deterministic,
            data_order: measured.data_order,
            arrow_depth: measured.arrow_depth,
            unary_variables: measured.not_unary.is_none(),
            time_bound: TimeBound { level: measured.time_level() },
            space_bound: measured.in_log_space().then_some(if deterministic {
                SpaceBound::L
            } else {
                SpaceBound::NL
            }),
        }
    }
}

impl Program {
    /// The measures of the program, and the complexity class that follows from them.
    pub fn classify(&self) -> Classification {
        let measured = typed::classify(&self.checked);
        Classification::new(&measured, self.textbook(&measured).as_ref())
    }
}
