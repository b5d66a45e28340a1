//! The accepting run of an automaton.

use std::ops::Range;

use consfree_notations::model::Model;

use super::Accepted;
use crate::diagnostics::Place;
use crate::proof::Proof;

/// A pushdown automaton can need exponentially many moves on the empty word, with a short proof.
/// A run is written out if it is at most this much longer than its proof.
const MAX_EXTRA_STEPS: usize = 1_000_000;

/// How an automaton accepts a word.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AutomatonRun {
    /// The initial state.
    pub state: String,
    /// Where that is declared.
    pub place: Place,
    /// For a pushdown automaton, the symbol that its stack starts with.
    pub stack: Option<String>,
    /// In their order.
    pub moves: Vec<Move>,
}

/// One transition of an [`AutomatonRun`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Move {
    /// The positions of the letters that it reads.
    pub letters: Range<usize>,
    /// The state that it leads to.
    pub state: String,
    /// The symbols that it pops, the topmost first.
    pub pops: Vec<String>,
    /// Those that it pushes, in the same order.
    pub pushes: Vec<String>,
    /// The transition; or in an expression, the part that matches those letters.
    pub place: Place,
}

impl Proof {
    /// The run, if it proves that an automaton or an expression accepts a word. The states of an
    /// expression are those of its translation. There is none if the run would have over a million
    /// moves more than the proof has steps.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Options, Program, Query};
    ///
    /// let program = Program::load("re:[ab]*c")?;
    /// let proof = program.explain(&Query::word("bc"), None, &Options::default())?.proof.unwrap();
    /// let moves = proof.run().unwrap().moves;
    /// let reading = moves.iter().filter(|it| !it.letters.is_empty());
    /// assert_eq!(Vec::from_iter(reading.map(|it| it.place.text())), ["[ab]", "c"]);
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn run(&self) -> Option<AutomatonRun> {
        let program = self.store.program();
        let (Model::Automaton(automaton) | Model::Expression(automaton)) = program.model()? else {
            return None;
        };
        let accepted = Accepted::new(self)?;
        let symbols = automaton.stack.as_ref().map_or(&[][..], |it| &it.symbols);
        let names = |row: &[usize]| row.iter().map(|&it| symbols[it].clone()).collect();
        let steps = accepted.in_order(self.steps.count() + MAX_EXTRA_STEPS)?;
        let moves = steps.into_iter().map(|(step, origin)| {
            let (transition, start) =
                (&automaton.transitions[origin], accepted.positions.of_call(step.arguments));
            Move {
                letters: start..start + transition.reads.length(),
                state: automaton.states[transition.to].name.clone(),
                pops: names(&transition.pops),
                pushes: names(&transition.pushes),
                place: program.place(transition.span),
            }
        });
        let initial = &automaton.states[automaton.initial];
        Some(AutomatonRun {
            state: initial.name.clone(),
            place: program.place(initial.span),
            stack: symbols.first().cloned(),
            moves: moves.collect(),
        })
    }
}
