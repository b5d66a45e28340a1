//! One contender in the symbolic race: a fixpoint with its own variable order.

use std::rc::Rc;

use consfree_base::portfolio::{Contender, Standing, Turn, Usage};
use consfree_base::{Budget, Unfinished};
use consfree_diagrams::{Diagrams, Order};
use consfree_program::Datum;

use super::fixpoint::{Decided, Fixpoint};
use super::guards::Guards;
use super::links::Linking;
use super::slice::Slice;
use super::state::{Pruning, SymbolicState};
use super::word::Words;
use crate::attempt::Attempt;
use crate::demand::Plan;
use crate::lower::Bytecode;
use crate::stats::Stats;

/// The most fuel in one turn, apart from an operation that is under way.
pub(super) const MAX_TURN: u64 = 1 << 14;
pub(super) const MIN_TURN: u64 = 1 << 8;
/// In steps on diagrams. Where those stay small, a job takes a few dozen.
const DEAR_JOB: u64 = 128;
/// In nodes.
const HUGE: usize = 1 << 20;
/// For each cell of the word, its unknown, and their entries in the tables.
const BYTES_PER_LETTER: usize = 128;

/// What all lanes of a race are asked.
#[derive(Clone)]
pub(super) struct Task<'p> {
    pub plan: &'p Plan<'p>,
    pub words: Words,
    pub wanted: Vec<Datum>,
    pub budget: Budget,
}

impl<'p> Task<'p> {
    /// The one at this place in [`Plan::codes`].
    pub fn code(&self, code: usize) -> &'p Bytecode {
        self.plan.codes().nth(code).expect("each mode has code")
    }

    pub fn start<G: Guards>(
        &self,
        code: usize,
        pruning: Pruning,
        budget: &Budget,
        guards: impl FnOnce() -> G,
    ) -> Result<Box<Fixpoint<'p, G>>, Unfinished> {
        budget.check(self.words.length.saturating_mul(BYTES_PER_LETTER))?;
        let state =
            SymbolicState::new(self.plan.query, self.code(code), pruning, &self.words, guards());
        Fixpoint::new(state).map(Box::new)
    }
}

/// How a fixpoint runs, apart from its variable order. Those of one mode do the same jobs in the
/// same sequence.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Mode {
    /// Its place in [`Plan::codes`], which says how closures are held.
    pub code: usize,
    pub pruning: Pruning,
}

/// Where a lane's variable order comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Fixed(Order),
    /// From the rehearsal, so the lane cannot start before that has ended.
    Derived(Linking),
}

/// How far a lane had come at the end of a turn.
#[derive(Clone, Copy, Default)]
pub(super) struct Milestone {
    jobs: u64,
    pub diagram_steps: u64,
}

pub(super) struct Lane<'p> {
    task: Rc<Task<'p>>,
    pub mode: Mode,
    pub layout: Layout,
    /// A derived order, once it is known.
    pub positions: Option<Rc<[usize]>>,
    /// It goes into the fixpoint at the next turn.
    pub slice: Option<Rc<Slice>>,
    /// `None` until its first turn, and after its last.
    fixpoint: Option<Box<Fixpoint<'p, Diagrams>>>,
    usage: Usage,
    milestones: Vec<Milestone>,
    peak_nodes: usize,
    /// The fixpoint's statistics, kept for when it has been freed.
    stats: Stats,
}

impl<'p> Lane<'p> {
    pub fn new(task: &Rc<Task<'p>>, mode: Mode, layout: Layout) -> Self {
        Self {
            task: task.clone(),
            mode,
            layout,
            positions: None,
            slice: None,
            fixpoint: None,
            usage: Usage::default(),
            milestones: Vec::new(),
            peak_nodes: 0,
            stats: Stats::default(),
        }
    }

    pub fn has_order(&self) -> bool {
        matches!(self.layout, Layout::Fixed(_)) || self.positions.is_some()
    }

    pub fn latest(&self) -> Milestone {
        self.milestones.last().copied().unwrap_or_default()
    }

    /// Whether its diagrams are huge, or make its jobs ever dearer. That is judged by the later half
    /// of its steps on them.
    pub fn is_struggling(&self) -> bool {
        let Milestone { jobs, diagram_steps: steps } = self.latest();
        let earlier = self.milestones.partition_point(|it| it.diagram_steps < steps / 2);
        let later_jobs = jobs - self.milestones[..earlier].last().map_or(0, |it| it.jobs);
        steps / 2 > DEAR_JOB * later_jobs || self.peak_nodes > HUGE
    }

    /// How much more of its fuel went into diagrams than into all else.
    pub fn excess_steps(&self) -> u64 {
        (2 * self.latest().diagram_steps).saturating_sub(self.usage.fuel)
    }

    /// Whether it needed clearly fewer steps on diagrams than `other`, which has the same mode, for
    /// the jobs that both have done.
    pub fn beats(&self, other: &Self) -> bool {
        let jobs = self.latest().jobs.min(other.latest().jobs);
        let at_most = self.milestones.get(self.milestones.partition_point(|it| it.jobs < jobs));
        let at_least =
            other.milestones[..other.milestones.partition_point(|it| it.jobs <= jobs)].last();
        at_most
            .zip(at_least)
            .is_some_and(|(own, others)| own.diagram_steps * 4 < others.diagram_steps * 3)
    }

    pub fn stats(&self) -> Stats {
        self.fixpoint.as_ref().map_or_else(|| self.stats.clone(), |fixpoint| fixpoint.stats())
    }

    pub fn attempt(&self, standing: Standing, has_won: bool) -> Attempt {
        let pruning = match self.mode.pruning {
            Pruning::None => "none",
            Pruning::Entry => "entry",
            Pruning::Exact => "exact",
        };
        let order = match self.layout {
            Layout::Fixed(order) => order.name(),
            Layout::Derived(Linking::Compared) => "compared".to_owned(),
            Layout::Derived(Linking::Remembered) => "remembered".to_owned(),
        };
        Attempt {
            method: "symbolic",
            order: Some(order),
            pruning: Some(pruning),
            work: standing.fuel,
            peak_nodes: self.peak_nodes,
            ..Attempt::new(self.task.code(self.mode.code), standing, has_won)
        }
    }

    /// Like [`Contender::retire`], but it spares the time for its statistics.
    pub fn discard(&mut self) {
        self.fixpoint = None;
    }

    fn start(&self, memory: usize) -> Result<Box<Fixpoint<'p, Diagrams>>, Unfinished> {
        let (words, Mode { code, pruning }) = (&self.task.words, self.mode);
        let budget = Budget { max_memory: memory, ..self.task.budget.clone() };
        let shape = words.shape();
        self.task.start(code, pruning, &budget, || match self.layout {
            Layout::Fixed(order) => Diagrams::new(shape, order, &budget),
            Layout::Derived(_) => {
                let positions = self.positions.as_deref().expect("it has waited for its order");
                Diagrams::ordered(shape, positions.iter().copied(), &budget)
            }
        })
    }
}

impl Contender for Lane<'_> {
    type Answer = Decided;

    fn advance(&mut self, turn: Turn) -> Result<Decided, Unfinished> {
        let mut fixpoint = self.fixpoint.take().map_or_else(|| self.start(turn.memory), Ok)?;
        if let Some(slice) = self.slice.take() {
            fixpoint.state.keep_to(slice);
        }
        let memory = turn.memory.saturating_sub(fixpoint.state.table_bytes());
        let diagrams = &mut fixpoint.state.guards;
        diagrams.budget.max_memory = memory;
        // An operation that overruns is begun again in a later turn, which may be longer.
        diagrams.max_steps = diagrams.steps() + MAX_TURN + self.usage.fuel / 2;
        let reached = fixpoint.advance(turn.fuel.clamp(MIN_TURN, MAX_TURN));
        let reaches = reached.and_then(|()| {
            let asked = self.task.words.guard(&mut fixpoint.state.guards)?;
            let reaches = |wanted| {
                let words = fixpoint.reaches(wanted)?;
                fixpoint.state.guards.and(words, asked)
            };
            self.task.wanted.iter().map(reaches).collect()
        });

        self.usage = Usage { fuel: fixpoint.fuel(), bytes: fixpoint.bytes() };
        let SymbolicState { progress, guards: diagrams, .. } = &fixpoint.state;
        self.peak_nodes = diagrams.peak_nodes();
        self.milestones.push(Milestone { jobs: *progress, diagram_steps: diagrams.steps() });
        let reaches = match reaches {
            Ok(reaches) => reaches,
            Err(why) => {
                self.fixpoint = Some(fixpoint);
                return Err(why);
            }
        };
        self.stats = fixpoint.stats();
        let mut diagrams = fixpoint.state.guards;
        (diagrams.budget, diagrams.max_steps) = (self.task.budget.clone(), u64::MAX);
        Ok(Decided { diagrams, reaches })
    }

    fn usage(&self) -> Usage {
        self.usage
    }

    fn retire(&mut self) {
        self.stats = self.stats();
        self.discard();
    }

    /// A job stores a guard only after all the work that follows from it, so it can be done again.
    fn can_resume(&self) -> bool {
        true
    }
}
