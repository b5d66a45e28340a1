//! The words that a machine accepts within a bound, for one length after another.
//!
//! Running it by sweeps is quick, and settles a length if the bound has room to spare. Only otherwise is
//! it run step by step. Either way the variable orders race.

use std::cell::Cell;

use consfree_base::portfolio::{Contender, Portfolio, Turn, Usage};
use consfree_base::{Budget, Unfinished};
use consfree_diagrams::{Diagrams, Shape, Word, WordSet};
use consfree_machines::{Sweeps, TuringMachine};

use super::orders::{ORDERS, Trial};

/// The order that won at the length before gets this many times the fuel of each other.
const FAVOUR: u64 = 16;

/// The orders that won last, by their places in [`ORDERS`].
#[derive(Default)]
pub(crate) struct ByLength {
    by_sweeps: Cell<usize>,
    by_steps: Cell<usize>,
}

impl ByLength {
    /// The words that are accepted in `allowed` steps, and the first on which it is then still running.
    pub fn accepted(
        &self,
        machine: &TuringMachine,
        shape: Shape,
        allowed: u64,
        budget: &Budget,
    ) -> Result<(WordSet, Option<Word>), Unfinished> {
        let share = &budget.shared_by(ORDERS.len());
        let by_sweeps = ORDERS.into_iter().map(|order| {
            let mut diagrams = Diagrams::new(shape, order, share);
            Ok(SweepTrial { sweeps: Sweeps::new(machine, &mut diagrams)?, allowed, diagrams })
        });
        let by_sweeps = by_sweeps.collect::<Result<_, Unfinished>>()?;
        if let (_, Some(accepted)) = race(by_sweeps, &self.by_sweeps, budget)? {
            return Ok((accepted, None));
        }
        let (winner, ()) =
            race(Trial::in_each_order(machine, shape, allowed, budget), &self.by_steps, budget)?;
        let [accepted, running] = winner.into_sets()?;
        Ok((accepted, running.first()?))
    }
}

/// Gives the winner with its answer, and makes it the `favourite`.
fn race<C: Contender>(
    mut contenders: Vec<C>,
    favourite: &Cell<usize>,
    budget: &Budget,
) -> Result<(C, C::Answer), Unfinished> {
    let mut portfolio = Portfolio::new(contenders.len(), budget);
    loop {
        let weight = |at| if at == favourite.get() { 1 } else { FAVOUR };
        let next = portfolio.running().min_by_key(|&at| portfolio.standings[at].fuel * weight(at));
        let next = next.expect("a race has a contender");
        match portfolio.turn(&mut contenders, next) {
            Err(Unfinished::TurnOver) => {}
            Err(why) => return Err(why),
            Ok(answer) => {
                favourite.set(next);
                return Ok((contenders.swap_remove(next), answer));
            }
        }
    }
}

struct SweepTrial<'a> {
    sweeps: Sweeps<'a>,
    allowed: u64,
    diagrams: Diagrams,
}

impl Contender for SweepTrial<'_> {
    /// `None` if some word may need more steps than are allowed.
    type Answer = Option<WordSet>;

    fn advance(&mut self, _: Turn) -> Result<Self::Answer, Unfinished> {
        match self.sweeps.step(&mut self.diagrams)? {
            _ if self.sweeps.most_steps() > self.allowed => Ok(None),
            Some(accepted) => WordSet::new(&mut self.diagrams, accepted).map(Some),
            None => Err(Unfinished::TurnOver),
        }
    }

    fn usage(&self) -> Usage {
        Usage { fuel: self.sweeps.work(&self.diagrams), bytes: self.diagrams.bytes() }
    }
}
