//! Regular expressions over any atoms, and a matcher that works on sets of positions.

use std::collections::BTreeSet;

use crate::dice::Dice;

pub type Positions = BTreeSet<usize>;

#[derive(Clone, Debug)]
pub enum Regular<Atom> {
    Atom(Atom),
    Sequence(Vec<Self>),
    Choice(Vec<Self>),
    Repeat(Box<Self>, usize, Option<usize>),
}

impl<Atom> Regular<Atom> {
    /// `counts` has the least and the most of each kind of repetition.
    pub fn random(
        dice: &mut Dice,
        depth: usize,
        counts: &[(usize, Option<usize>)],
        atom: &impl Fn(&mut Dice) -> Atom,
    ) -> Self {
        let kind = if depth == 0 { 0 } else { dice.below(6) };
        let mut parts = |least, more| {
            Vec::from_iter(
                (0..least + dice.below(more)).map(|_| Self::random(dice, depth - 1, counts, atom)),
            )
        };
        match kind {
            0 => Self::Atom(atom(dice)),
            1 | 2 => Self::Sequence(parts(0, 4)),
            3 => Self::Choice(parts(2, 2)),
            _ => {
                let (part, (least, most)) = (parts(1, 1).remove(0), dice.pick(counts));
                Self::Repeat(part.into(), least, most)
            }
        }
    }

    /// Where a match can end that starts at one of `starts`. `atom` says the same of one atom and one start.
    pub fn ends(&self, starts: &Positions, atom: &impl Fn(&Atom, usize) -> Positions) -> Positions {
        match self {
            Self::Atom(it) => starts.iter().flat_map(|&start| atom(it, start)).collect(),
            Self::Sequence(parts) => {
                parts.iter().fold(starts.clone(), |at, part| part.ends(&at, atom))
            }
            Self::Choice(parts) => parts.iter().flat_map(|part| part.ends(starts, atom)).collect(),
            Self::Repeat(part, least, most) => {
                let mut ends = (0..*least).fold(starts.clone(), |at, _| part.ends(&at, atom));
                for _ in *least..most.unwrap_or(usize::MAX) {
                    let more = &ends | &part.ends(&ends, atom);
                    if std::mem::replace(&mut ends, more).len() == ends.len() {
                        break;
                    }
                }
                ends
            }
        }
    }
}
