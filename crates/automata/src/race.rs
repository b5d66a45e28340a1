//! The race between the automaton that reads from the left and the one that reads from the right.
//!
//! Either can be exponentially larger than the other. "The 20th letter is 1" takes 22 states from
//! the left, and a million from the right.

use consfree_base::portfolio::{Contender, Portfolio, Turn, Usage};
use consfree_base::{Budget, Unfinished};
use consfree_program::{ConstructorId, Datum, Query, ValueId, Values};

use crate::construction::Construction;
use crate::dfa::Dfa;
use crate::from_left::FromLeft;
use crate::from_right::FromRight;
use crate::language::{Language, Side};
use crate::nfa::Nfa;
use crate::subsets::Subsets;
use crate::tables::Tables;

/// Subsets from the right must mostly be reversed again, which is worth it only if they are far fewer.
const RIGHT_HANDICAP: u64 = 8;

type AnyBuilder<'q> = Box<dyn Contender<Answer = Dfa> + 'q>;

/// The search for a language's automaton, from whichever of some sides is done first.
pub struct LanguageRace<'q> {
    builders: Vec<AnyBuilder<'q>>,
    sides: Vec<Side>,
    portfolio: Portfolio,
    budget: &'q Budget,
}

impl<'q> LanguageRace<'q> {
    /// For the words on which `wanted` is a result. `query` must take one word of `letters`, and its
    /// class must be REG.
    pub fn new(
        (query, letters): (&'q Query<'q>, &[ConstructorId]),
        wanted: &Datum,
        sides: &[Side],
        budget: &'q Budget,
    ) -> Self {
        let wants_true = wanted.intern(&mut Values::default()) == ValueId::TRUE;
        match wants_true.then(|| Nfa::of(query, letters)).flatten() {
            Some(nfa) => Self::of_nfa(nfa, sides, budget),
            None => Self::between(sides, budget, |side| {
                Box::new(Builder::new(Tables::new(query, letters, budget), wanted, side))
            }),
        }
    }

    /// `nfa` must have no conjunction, unless the only side is the right.
    pub fn of_nfa(nfa: Nfa, sides: &[Side], budget: &'q Budget) -> Self {
        Self::between(sides, budget, |side| match side {
            Side::Left => Box::new(Subsets::new(nfa.clone(), 1, budget)),
            Side::Right => Box::new(Subsets::new(nfa.reversed(), RIGHT_HANDICAP, budget)),
        })
    }

    /// For an `nfa` with conjunctions, which is read from the right. From the left, it takes a
    /// `query` of the class REG that gives `wanted` on the same words.
    pub fn of_alternating(
        nfa: &Nfa,
        query: &'q Query<'q>,
        wanted: &Datum,
        budget: &'q Budget,
    ) -> Self {
        Self::between(Side::BOTH, budget, |side| match side {
            Side::Left => {
                Box::new(Builder::new(Tables::new(query, query.letters(), budget), wanted, side))
            }
            Side::Right => Box::new(Subsets::new(nfa.reversed(), 1, budget)),
        })
    }

    fn between(sides: &[Side], budget: &'q Budget, start: impl Fn(Side) -> AnyBuilder<'q>) -> Self {
        Self {
            builders: sides.iter().copied().map(start).collect(),
            sides: sides.to_vec(),
            portfolio: Portfolio::new(sides.len(), budget),
            budget,
        }
    }

    /// Takes all turns.
    pub fn run(mut self) -> Result<Language, Unfinished> {
        loop {
            match self.turn() {
                Err(Unfinished::TurnOver) => {}
                end => return end,
            }
        }
    }

    pub fn turn(&mut self) -> Result<Language, Unfinished> {
        let next = self.portfolio.furthest_behind();
        let dfa = self.portfolio.turn::<dyn Contender<Answer = Dfa>>(&mut self.builders, next)?;
        self.builders.iter_mut().for_each(|it| it.retire());
        Ok(Language { dfa: dfa.minimal(self.budget)?, side: self.sides[next] })
    }

    pub fn usage(&self) -> Usage {
        self.portfolio.usage()
    }
}

/// One of the two general constructions.
struct Builder<'q> {
    /// `None` once it has retired.
    construction: Option<Box<dyn Construction<'q> + 'q>>,
    usage: Usage,
}

impl<'q> Builder<'q> {
    fn new(mut tables: Tables<'q>, wanted: &Datum, side: Side) -> Self {
        let wanted = wanted.intern(&mut tables.values);
        let construction: Box<dyn Construction> = match side {
            Side::Left => Box::new(FromLeft::new(tables, wanted)),
            Side::Right => Box::new(FromRight::new(tables, wanted)),
        };
        Self { construction: Some(construction), usage: Usage::default() }
    }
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
