//! Checks all words of one length at once, in three phases.
//!
//! 1. Find the variable order that suits the machine. The program makes the same sets of words as
//!    the machine at many times the cost, so the orders are raced on the machine alone.
//! 2. Run the program in that order, for the words on which it gives `false`, and `true`.
//! 3. Run the machine on the same diagrams, and pick the few words that the findings will name.

use consfree_base::portfolio::{Contender, Turn, Usage};
use consfree_base::{Budget, Unfinished};
use consfree_datalog::{Layout, Plan, Pruning, Symbolic};
use consfree_diagrams::{Shape, Word};
use consfree_program::Datum;

use super::tally::Tally;
use super::witnesses::Search;
use crate::machine::orders::OrderRace;

pub(super) struct AtOnce<'a> {
    plan: &'a Plan<'a>,
    /// `false` and `true`.
    verdicts: &'a [Datum; 2],
    blank: &'a Tally<'a>,
    budget: &'a Budget,
    phase: Phase<'a>,
    /// The fuel that the earlier phases have used.
    earlier_fuel: u64,
}

enum Phase<'a> {
    ChoosingOrder(OrderRace<'a>),
    RunningProgram(Box<Symbolic<'a>>),
    RunningMachine(Box<Search<'a>>),
    Retired,
}

impl<'a> AtOnce<'a> {
    /// For the length of a `blank` tally.
    pub fn new(
        plan: &'a Plan,
        verdicts: &'a [Datum; 2],
        blank: &'a Tally,
        budget: &'a Budget,
    ) -> Self {
        let shape = Shape { letters: blank.letters(), length: blank.length };
        let phase =
            Phase::ChoosingOrder(OrderRace::new(blank.pair.machine, shape, blank.allowed, budget));
        Self { plan, verdicts, blank, budget, phase, earlier_fuel: 0 }
    }
}

impl Contender for AtOnce<'_> {
    /// The words that give a blank tally the same findings as all words would.
    type Answer = Option<Vec<Word>>;

    fn advance(&mut self, _: Turn) -> Result<Self::Answer, Unfinished> {
        let next = match &mut self.phase {
            Phase::ChoosingOrder(race) => {
                let order = race.best_order()?;
                let letters = self.blank.pair.alphabet.constructors();
                let mut symbolic = Symbolic::new(self.plan, letters, self.verdicts, self.budget)
                    .only(Layout::Fixed(order), Pruning::None);
                symbolic.begin(self.blank.length, &[]);
                Phase::RunningProgram(symbolic.into())
            }
            Phase::RunningProgram(symbolic) => {
                Phase::RunningMachine(Search::new(self.blank, symbolic.turn()?)?.into())
            }
            Phase::RunningMachine(search) => return search.step().map(Some),
            Phase::Retired => unreachable!("it gets no more turns"),
        };
        (self.earlier_fuel, self.phase) = (self.usage().fuel, next);
        Err(Unfinished::TurnOver)
    }

    fn usage(&self) -> Usage {
        let own = match &self.phase {
            Phase::ChoosingOrder(race) => race.usage(),
            Phase::RunningProgram(symbolic) => symbolic.usage(),
            Phase::RunningMachine(search) => search.usage(),
            Phase::Retired => Usage::default(),
        };
        Usage { fuel: self.earlier_fuel + own.fuel, ..own }
    }

    fn retire(&mut self) {
        self.phase = Phase::Retired;
    }
}
