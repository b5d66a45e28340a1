//! What a rule can find out about a word. An *observation* is some letters to pass, and then a test.
//!
//! ```text
//! f (true :: _ :: xs) -> g xs     -- pass `true`, pass any letter, ask `g`
//! ```
//!
//! A word one letter shorter than that of `f` must then answer "pass any letter, ask `g`", and the
//! next must answer "ask `g`". Those two are *recorded*: a word's state is the outcome of every
//! observation that a longer word could make of it. So it says which patterns match, and not what
//! the letters are.

use consfree_base::{Numbering, id};
use consfree_program::{InstanceId, ValueId};

id!(pub(crate) ObservationId);
id!(
    /// A call whose suffix, if it has one, is the word that it is asked of.
    pub(crate) QuestionId
);
id!(
    /// The letters between the start of a word and one of its suffixes, as far as they were tested.
    pub(crate) PathId
);

impl PathId {
    pub const EMPTY: Self = Self(0);
}

/// A graph that is applied to each result of a call, if there is one. See `then`.
pub(crate) type Then = Option<ValueId>;

/// A certain letter, or any.
pub(crate) type PathStep = Option<ValueId>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Observation {
    Pass(PathStep, ObservationId),
    /// It holds of every word.
    Anything,
    IsEmpty,
    Ask(QuestionId),
}

#[derive(Default)]
pub(crate) struct Observations {
    /// An observation comes after the one that it ends in.
    all: Numbering<Observation>,
    /// Those that are made of a proper suffix, and so are part of a state.
    pub recorded: Vec<ObservationId>,
    is_recorded: Vec<bool>,
    /// Each path but the empty one: the path before its last step, and that step.
    paths: Numbering<(PathId, PathStep)>,
    pub questions: Numbering<(InstanceId, Vec<ValueId>, Then)>,
}

impl Observations {
    pub fn get(&self, id: ObservationId) -> Observation {
        self.all.items[id.index()]
    }

    pub fn bytes(&self) -> usize {
        48 * (self.all.items.len() + self.paths.items.len()) + 128 * self.questions.items.len()
    }

    pub fn longer(&mut self, path: PathId, step: PathStep) -> PathId {
        PathId(self.paths.number((path, step)) + 1)
    }

    /// Its steps, the last first.
    pub fn steps(&self, path: PathId) -> impl Iterator<Item = PathStep> {
        let link = |path: PathId| path.0.checked_sub(1).map(|at| self.paths.items[at as usize]);
        std::iter::successors(link(path), move |&(before, _)| link(before)).map(|(_, step)| step)
    }

    /// Notes that a rule has made this test at the end of `path`.
    pub fn note(&mut self, path: PathId, test: Observation) {
        let mut observation = test;
        for step in Vec::from_iter(self.steps(path)) {
            let id = ObservationId(self.all.number(observation));
            self.is_recorded.resize(self.all.items.len(), false);
            if !std::mem::replace(&mut self.is_recorded[id.index()], true) {
                self.recorded.push(id);
            }
            observation = Observation::Pass(step, id);
        }
    }
}
