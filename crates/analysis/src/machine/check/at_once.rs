//! Runs the program on all words of one length at once, in the order that suits the machine.

use consfree_base::{Budget, Limit, Unfinished};
use consfree_datalog::{Plan, Pruning, Symbolic};
use consfree_diagrams::{Diagrams, Guard, Order, Shape, Word};
use consfree_machines::AllWords;
use consfree_program::Datum;

use super::tally::Tally;
use super::witnesses::witnesses;

/// A head meets the letters from left to right, so the last tested are those on the right.
const ORDERS: [Order; 5] = [
    Order::LEFT_TO_RIGHT,
    Order::OutsideIn,
    Order::LastTested,
    Order::Interleaved(2),
    Order::Interleaved(3),
];

pub(super) struct AtOnce<'a> {
    pub plan: &'a Plan<'a>,
    /// `false` and `true`.
    pub verdicts: [Datum; 2],
    pub budget: Budget,
}

/// The machine, run in one order.
struct Trial<'m> {
    order: Order,
    diagrams: Diagrams,
    all: AllWords<'m>,
}

impl AtOnce<'_> {
    /// The [`witnesses`] of a `blank` tally's length. `pay` is told of the work as it is done.
    pub fn witnesses<E: From<Unfinished>>(
        &self,
        blank: &Tally,
        mut pay: impl FnMut(u64) -> Result<(), E>,
    ) -> Result<Vec<Word>, E> {
        let order = self.best_order(blank, &mut pay)?;
        let letters = blank.pair.alphabet.constructors();
        let mut symbolic = Symbolic::new(self.plan, letters, &self.verdicts, &self.budget)
            .only(order, Pruning::None);
        symbolic.begin(blank.length, &[]);
        loop {
            let before = symbolic.usage().fuel;
            match symbolic.turn() {
                Err(Unfinished::TurnOver) => pay(symbolic.usage().fuel - before)?,
                decided => return witnesses(blank, decided?, pay),
            }
        }
    }

    /// The order in which the machine reaches its bound with least work. The program makes the
    /// same sets of words at many times the cost, so the orders are not raced on it.
    fn best_order<E: From<Unfinished>>(
        &self,
        tally: &Tally,
        pay: &mut impl FnMut(u64) -> Result<(), E>,
    ) -> Result<Order, E> {
        let shape = Shape { letters: tally.letters(), length: tally.length };
        let mut trials = Vec::new();
        for order in ORDERS {
            let mut diagrams = Diagrams::new(shape, order, &self.budget.shared_by(ORDERS.len()));
            let all = AllWords::new(tally.pair.machine, &mut diagrams)?;
            trials.push(Trial { order, diagrams, all });
        }
        loop {
            let cheapest = (0..trials.len()).min_by_key(|&at| trials[at].work()).unwrap_or(0);
            let is_last = trials.len() == 1;
            let trial = &mut trials[cheapest];
            if is_last || trial.all.steps() > tally.allowed || trial.all.running() == Guard::NONE {
                return Ok(trial.order);
            }
            let before = trial.work();
            match trial.all.step(&mut trial.diagrams, &[]) {
                Ok(_) => pay(trial.work() - before)?,
                Err(Unfinished::Limit(Limit::Memory)) => drop(trials.remove(cheapest)),
                Err(limit) => return Err(limit.into()),
            }
        }
    }
}

impl Trial<'_> {
    fn work(&self) -> u64 {
        self.all.work(&self.diagrams)
    }
}
