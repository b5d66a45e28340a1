//! The letters of two languages together. They are matched by name.

use consfree_base::Numbering;
use consfree_syntax::{Code, Diagnostic, Span};

use crate::terms::{Spelling, listed};

pub(super) struct JointLetters<'a> {
    model: &'a Spelling,
    pub names: Vec<&'a String>,
    /// For the model answer and for the submission: its own number of each letter, if it has it.
    pub numbers: [Vec<Option<u32>>; 2],
}

impl<'a> JointLetters<'a> {
    /// Words are ordered as the model answer orders them. If that is by code points, as for every
    /// automaton or grammar, the other letters are sorted in; otherwise they come last.
    pub fn new(model: &'a Spelling, submission: &'a Spelling) -> Self {
        let sides = [model, submission].map(|spelling| {
            let mut side = Numbering::default();
            spelling.names().iter().for_each(|name| _ = side.add(name));
            side
        });
        let others = submission.names().iter().filter(|name| sides[0].find(name).is_none());
        let mut names = Vec::from_iter(model.names().iter().chain(others));
        let in_place = if model.names().is_sorted() { 0 } else { model.names().len() };
        names[in_place..].sort();
        let numbers = sides.map(|side| names.iter().map(|name| side.find(name)).collect());
        Self { model, names, numbers }
    }

    /// Letters that are not in the word have no say in its spacing, so a whole group spells it alike.
    pub fn spell(&self, word: &[u32]) -> String {
        let letters = word.iter().map(|&letter| self.names[letter as usize]);
        self.model.spell_with_others(letters)
    }

    /// What to tell a student whose language is wrong, if the letters may be the cause.
    pub fn warning(&self) -> Option<Diagnostic> {
        let missing_in = |side: usize| {
            let missing = self.names.iter().zip(&self.numbers[side]).filter(|it| it.1.is_none());
            Some(listed(missing.map(|it| it.0))).filter(|it| !it.is_empty())
        };
        let fault = match (missing_in(0), missing_in(1)) {
            (Some(foreign), _) => format!("this has {foreign} among its letters"),
            (None, lacking) => format!("this lacks {} among its letters", lacking?),
        };
        let message = format!("{fault}, but the exercise is over {}", listed(self.model.names()));
        let warning = Diagnostic::warning(Code::ForeignLetter, Span::default(), message);
        Some(warning.hint("letters are matched by name, so use those of the exercise"))
    }
}

#[test]
fn other_letters_are_sorted_in_unless_the_model_has_an_order_of_its_own() {
    let spelling = |names: &str| Spelling::new(names.split(' ').map(String::from).collect());
    let (sorted, own, submission) = (spelling("b d"), spelling("d b"), spelling("up b a"));
    let joint = JointLetters::new(&sorted, &submission);
    assert_eq!(joint.names, ["a", "b", "d", "up"]);
    assert_eq!(joint.numbers, [[None, Some(0), Some(1), None], [Some(2), Some(1), None, Some(0)]]);
    assert_eq!([joint.spell(&[0, 2]), joint.spell(&[2, 3])], ["ad", "d up"]);
    assert_eq!(JointLetters::new(&own, &submission).names, ["d", "b", "a", "up"]);
}
