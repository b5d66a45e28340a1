//! A generated program, as text and with its meaning.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::generator::{self, Generated};
use super::tree::{Program, Term};
use super::{layout, meaning};
use crate::dice::{Coverage, Dice};

/// A program in all the forms.
pub fn any_text(dice: &mut Dice) -> String {
    Case::new(generator::program, dice, &mut Coverage::default()).text
}

pub struct Case {
    program: Program,
    pub text: String,
}

impl Case {
    pub fn new(make: fn(&mut Dice) -> Generated, dice: &mut Dice, coverage: &mut Coverage) -> Self {
        // Drawn first, since a large program may use up the dice.
        let mut layout_dice = dice.split_off(300);
        let Generated { program, features } = make(dice);
        features.iter().for_each(|feature| coverage.note(feature, true));
        Self { text: layout::text(&program, &mut layout_dice), program }
    }

    pub fn in_another_layout(&self, dice: &mut Dice) -> String {
        layout::text(&self.program, dice)
    }

    /// The results of `start` on `word`, unless they take too many steps.
    pub fn results(&self, word: &[bool]) -> Option<BTreeSet<String>> {
        let list = word.iter().rfold(Term::Constructor("[]", Vec::new()), |rest, &bit| {
            let bit = Term::Constructor(if bit { "true" } else { "false" }, Vec::new());
            Term::Constructor("::", vec![bit, rest])
        });
        meaning::results(&self.program, &Term::Apply(Rc::new(Term::Name("start")), vec![list]))
    }
}
