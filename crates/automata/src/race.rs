//! The race between the automaton that reads from the left and the one that reads from the right.
//!
//! Either can be exponentially larger than the other. "The 20th letter is 1" takes 22 states from
//! the left, and a million from the right.

use consfree_base::portfolio::{Contender, Portfolio, Turn, Usage};
use consfree_base::{Budget, Unfinished};
use consfree_program::{ConstructorId, Datum, Query};

use crate::construction::Construction;
use crate::dfa::Dfa;
use crate::from_left::FromLeft;
use crate::from_right::FromRight;
use crate::language::{Language, Side};
use crate::tables::Tables;

/// The words on which `wanted` is a result, read from whichever of `sides` is done first. `query`
/// must take one word of `letters`, and its class must be REG.
pub fn language<'q>(
    (query, letters): (&'q Query<'q>, &[ConstructorId]),
    wanted: &Datum,
    sides: &[Side],
    budget: &'q Budget,
) -> Result<Language, Unfinished> {
    let start = |&side| {
        let mut tables = Tables::new(query, letters, budget);
        let wanted = wanted.intern(&mut tables.values);
        let construction: Box<dyn Construction> = match side {
            Side::Left => Box::new(FromLeft::new(tables, wanted)),
            Side::Right => Box::new(FromRight::new(tables, wanted)),
        };
        Builder { construction: Some(construction), usage: Usage::default() }
    };
    let mut portfolio = Portfolio::new(sides.len(), budget);
    let dfa = portfolio.run(&mut Vec::from_iter(sides.iter().map(start)))?;
    let side = sides[portfolio.winner.expect("there is an answer")];
    Ok(Language { dfa: dfa.minimal(budget)?, side })
}

struct Builder<'q> {
    /// `None` once it has retired.
    construction: Option<Box<dyn Construction<'q> + 'q>>,
    usage: Usage,
}

impl Contender for Builder<'_> {
    type Answer = Dfa;

    fn advance(&mut self, turn: Turn) -> Result<Dfa, Unfinished> {
        let construction = self.construction.as_mut().expect("it has not retired");
        let tables = construction.tables();
        tables.rival_bytes = tables.budget.memory() - turn.memory;
        let dfa = construction.advance();
        let tables = construction.tables();
        // A turn that runs out of memory cannot be taken again. So both keep some in reserve, and
        // the larger is dropped before the smaller comes to that.
        let reserve = if turn.has_rivals { tables.bytes() / 8 } else { 0 };
        self.usage = Usage { fuel: tables.steps, bytes: tables.bytes() + reserve };
        dfa?.ok_or(Unfinished::TurnOver)
    }

    fn usage(&self) -> Usage {
        self.usage
    }

    fn retire(&mut self) {
        self.construction = None;
    }
}
