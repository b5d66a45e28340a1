//! A run with the guards ignored, which shows how the real ones can be made cheap.
//!
//! It has the same rules, on a [circuit](super::circuit) in place of diagrams. So it takes polynomial
//! time wherever a run on one word does, however large the diagrams would be. It gives no answer, but
//! a [slice](super::slice) of the tuples that matter, and variable orders from their
//! [links](super::links).

use std::rc::Rc;

use consfree_base::portfolio::{Contender, Standing, Turn, Usage};
use consfree_base::{Budget, Unfinished};
use consfree_diagrams::Guard;

use super::circuit::Circuit;
use super::cubes::impossible;
use super::fixpoint::{Decided, Fixpoint};
use super::lane::{MAX_TURN, MIN_TURN, Task};
use super::links::{Linking, links};
use super::slice::Slice;
use super::state::{Pruning, SymbolicState};
use crate::attempt::Attempt;

pub(super) struct Findings {
    pub slice: Rc<Slice>,
    pub orders: [(Linking, Rc<[usize]>); 2],
    /// The order that a lane finds for itself, if it ranks each position at its first test.
    pub first_tested: Vec<usize>,
}

pub(super) struct Rehearsal<'p> {
    task: Rc<Task<'p>>,
    /// Its place in the plan's codes. `None` if there is to be no rehearsal, or no more of it.
    pub code: Option<usize>,
    fixpoint: Option<Box<Fixpoint<'p, Circuit>>>,
    usage: Usage,
    /// Once it has ended, and until they are taken.
    pub findings: Option<Findings>,
}

impl<'p> Rehearsal<'p> {
    pub fn new(task: &Rc<Task<'p>>, code: Option<usize>) -> Self {
        Self { task: task.clone(), code, fixpoint: None, usage: Usage::default(), findings: None }
    }

    pub fn attempt(&self, code: usize, standing: Standing) -> Attempt {
        Attempt {
            method: "symbolic",
            order: Some("rehearsal".to_owned()),
            pruning: Some("none"),
            work: standing.fuel,
            ..Attempt::new(self.task.code(code), standing, false)
        }
    }

    fn start(&self, budget: &Budget) -> Result<Box<Fixpoint<'p, Circuit>>, Unfinished> {
        let code = self.code.expect("it gets no turn after its end");
        self.task.start(code, Pruning::None, budget, Circuit::default)
    }

    fn conclude(
        &self,
        mut fixpoint: Fixpoint<Circuit>,
        budget: &Budget,
    ) -> Result<Findings, Unfinished> {
        let roots = self.task.wanted.iter().map(|wanted| fixpoint.reaches(wanted));
        let roots = roots.collect::<Result<Vec<_>, _>>()?;
        let SymbolicState { guards: circuit, calls, values, .. } = fixpoint.state;
        let impossible = impossible(&circuit, &roots, self.task.words.shape(), budget)?;
        let needed = circuit.within(roots, &impossible, budget)?;
        let is_needed = |guard: Guard| guard.number().is_some_and(|gate| needed[gate]);
        let [compared, remembered] = links(&circuit, &needed, &calls).map(|it| it.order().into());
        Ok(Findings {
            slice: Slice::new(values, &calls, is_needed).into(),
            orders: [(Linking::Compared, compared), (Linking::Remembered, remembered)],
            first_tested: circuit.first_tested(),
        })
    }
}

/// It takes turns among the lanes, but never wins.
impl Contender for Rehearsal<'_> {
    type Answer = Decided;

    fn advance(&mut self, turn: Turn) -> Result<Decided, Unfinished> {
        let budget = Budget { max_memory: turn.memory, ..self.task.budget.clone() };
        let mut fixpoint = self.fixpoint.take().map_or_else(|| self.start(&budget), Ok)?;
        let reached = fixpoint.advance(turn.fuel.clamp(MIN_TURN, MAX_TURN));
        self.usage = Usage { fuel: fixpoint.fuel(), bytes: fixpoint.bytes() };
        if let Err(why) = reached {
            self.fixpoint = Some(fixpoint);
            return Err(why);
        }
        let findings = self.conclude(*fixpoint, &budget)?;
        self.usage.bytes = findings.slice.bytes();
        (self.code, self.findings) = (None, Some(findings));
        Err(Unfinished::TurnOver)
    }

    fn usage(&self) -> Usage {
        self.usage
    }

    fn retire(&mut self) {
        (self.code, self.fixpoint) = (None, None);
    }
}
