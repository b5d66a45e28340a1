//! Checks all words of one length at once, in three phases.
//!
//! 1. Find the variable order that suits the machine. The program makes the same sets of words as
//!    the machine at many times the cost, so the orders are raced on the machine alone.
//! 2. Run the program in that order, for the words on which it gives `false`, and `true`.
//! 3. Run the machine on the same diagrams, and pick the few words that the findings will name.

use consfree_base::portfolio::{Contender, Portfolio, Turn, Usage};
use consfree_base::{Budget, Unfinished};
use consfree_datalog::{Layout, Plan, Pruning, Symbolic};
use consfree_diagrams::{Diagrams, Guard, Order, Shape, Word};
use consfree_machines::{AllWords, TuringMachine};
use consfree_program::Datum;

use super::tally::Tally;
use super::witnesses::Search;

/// A head meets the letters from left to right, so the last tested are those on the right.
const ORDERS: [Order; 5] = [
    Order::LEFT_TO_RIGHT,
    Order::OutsideIn,
    Order::LastTested,
    Order::Interleaved(2),
    Order::Interleaved(3),
];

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

pub(super) struct OrderRace<'a> {
    portfolio: Portfolio,
    trials: Vec<Trial<'a>>,
}

impl<'a> OrderRace<'a> {
    /// The machine may take `allowed` steps.
    pub fn new(machine: &'a TuringMachine, shape: Shape, allowed: u64, budget: &Budget) -> Self {
        let share = budget.shared_by(ORDERS.len());
        let trial = |order| Trial {
            machine,
            allowed,
            diagrams: Diagrams::new(shape, order, &share),
            all: None,
        };
        Self { portfolio: Portfolio::new(ORDERS.len(), budget), trials: ORDERS.map(trial).into() }
    }

    /// Takes one turn. The last order that is left in the race need not finish it.
    pub fn best_order(&mut self) -> Result<Order, Unfinished> {
        let next = self.portfolio.furthest_behind();
        if self.portfolio.running().count() > 1 {
            self.portfolio.turn(&mut self.trials, next)?;
        }
        Ok(ORDERS[next])
    }

    pub fn usage(&self) -> Usage {
        self.portfolio.usage()
    }
}

/// The machine, run up to its bound in one order.
struct Trial<'a> {
    machine: &'a TuringMachine,
    allowed: u64,
    diagrams: Diagrams,
    /// `None` until its first turn.
    all: Option<AllWords<'a>>,
}

impl Contender for Trial<'_> {
    type Answer = ();

    /// A turn is one step of the machine.
    fn advance(&mut self, _: Turn) -> Result<(), Unfinished> {
        match &mut self.all {
            None => self.all = Some(AllWords::new(self.machine, &mut self.diagrams)?),
            Some(all) if all.steps() > self.allowed || all.running() == Guard::NONE => {
                return Ok(());
            }
            Some(all) => drop(all.step(&mut self.diagrams, &[])?),
        }
        Err(Unfinished::TurnOver)
    }

    fn usage(&self) -> Usage {
        let fuel = self.all.as_ref().map_or(0, |all| all.work(&self.diagrams));
        Usage { fuel, bytes: self.diagrams.bytes() }
    }
}
