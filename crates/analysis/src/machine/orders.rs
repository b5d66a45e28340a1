//! Runs a machine on all words of one length, in several variable orders at once.
//!
//! A machine for palindromes has small diagrams if the first letter is tested beside the last, and huge
//! ones from left to right. Its table does not show which, so the orders race.

use consfree_base::portfolio::{Contender, Portfolio, Turn, Usage};
use consfree_base::{Budget, Unfinished};
use consfree_diagrams::{Diagrams, Guard, Order, Shape, WordSet};
use consfree_machines::{AllWords, TuringMachine};

/// A head meets the letters from left to right, so the last tested are those on the right.
pub(super) const ORDERS: [Order; 5] = [
    Order::LEFT_TO_RIGHT,
    Order::OutsideIn,
    Order::LastTested,
    Order::Interleaved(2),
    Order::Interleaved(3),
];

pub(super) struct OrderRace<'a> {
    portfolio: Portfolio,
    trials: Vec<Trial<'a>>,
}

impl<'a> OrderRace<'a> {
    /// The machine may take `allowed` steps.
    pub fn new(machine: &'a TuringMachine, shape: Shape, allowed: u64, budget: &Budget) -> Self {
        let trials = Trial::in_each_order(machine, shape, allowed, budget);
        Self { portfolio: Portfolio::new(trials.len(), budget), trials }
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
pub(super) struct Trial<'a> {
    machine: &'a TuringMachine,
    allowed: u64,
    diagrams: Diagrams,
    /// `None` until its first turn.
    all: Option<AllWords<'a>>,
    accepted: Guard,
}

impl<'a> Trial<'a> {
    pub fn in_each_order(
        machine: &'a TuringMachine,
        shape: Shape,
        allowed: u64,
        budget: &Budget,
    ) -> Vec<Self> {
        let share = budget.shared_by(ORDERS.len());
        let diagrams = ORDERS.map(|order| Diagrams::new(shape, order, &share));
        diagrams
            .map(|diagrams| Self { machine, allowed, diagrams, all: None, accepted: Guard::NONE })
            .into()
    }

    /// Once it has won: the words that the machine has accepted, and those on which it is still running.
    pub fn into_sets(self) -> Result<[WordSet; 2], Unfinished> {
        let Self { mut diagrams, all, accepted, .. } = self;
        let running = all.expect("it has had a turn").running();
        Ok([WordSet::new(&mut diagrams, accepted)?, WordSet::new(&mut diagrams, running)?])
    }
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
            Some(all) => {
                let halts = all.step(&mut self.diagrams, &[self.accepted])?;
                self.accepted = self.diagrams.or(self.accepted, halts.accepted)?;
            }
        }
        Err(Unfinished::TurnOver)
    }

    fn usage(&self) -> Usage {
        let fuel = self.all.as_ref().map_or(0, |all| all.work(&self.diagrams));
        Usage { fuel, bytes: self.diagrams.bytes() }
    }
}
