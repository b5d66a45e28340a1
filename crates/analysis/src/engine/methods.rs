//! The race between the methods for one length: each word in turn, or all words at once.
//!
//! A thousand words take a millisecond one by one, and 2^64 take for ever. Diagrams may finish
//! either at once, or blow up. But the cost of enumeration can be told from a small part of it:
//!
//! ```text
//! 100 of 1,000,000 words took 5,000 fuel, so all will take about 50,000,000.
//! ```
//!
//! The symbolic method gets that much and no more. So the race costs about twice the better method
//! at worst, and little more than the symbolic method where that wins.
//!
//! A regular program has a third method, its automaton. That gets as much as the other two together.

use consfree_base::portfolio::{Contender, Portfolio, Standing, Turn, Usage};
use consfree_base::{Budget, Limit, Unfinished};
use consfree_datalog::WORK_PER_FUEL;

use super::options::Method;
use super::stop::Stop;

/// What enumeration may spend before the symbolic method starts: a fraction of a millisecond.
const HEAD_START: u64 = 1 << 12;
/// How far the symbolic method may lead, while the first inputs overstate the cost of the rest.
const MAX_LEAD: u64 = 8;
/// They are taken to overstate it by no more than this factor.
const MAX_OVERSTATEMENT: u64 = 1 << 10;

/// The contenders.
const ENUMERATION: usize = 0;
const SYMBOLIC: usize = 1;
const AUTOMATON: usize = 2;

/// The method that has won, or else has had most fuel.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Front {
    Enumeration,
    Symbolic,
    Automaton,
}

/// Decides the inputs of one length in turn.
pub(crate) trait Enumeration {
    type Answer;

    /// Decides up to `inputs` more, in `memory` bytes. After a stop it can be asked again.
    fn decide(&mut self, inputs: u64, memory: usize)
    -> Result<(Batch, Option<Self::Answer>), Stop>;

    /// Whether it is worth going on alone, if all inputs are forecast to take this much fuel.
    fn can_finish(&self, forecast: u64) -> bool;
}

/// Some inputs that were decided, and the demand engine's fuel for them on each thread.
pub(crate) struct Batch {
    pub inputs: u64,
    pub fuel: u64,
}

pub(crate) struct MethodRace<'b> {
    portfolio: Portfolio,
    budget: &'b Budget,
    method: Method,
    /// How many inputs there are. `None` if the reader may need only the first few.
    total: Option<u64>,
    decided: u64,
    has_fallen_back: bool,
    /// What the automaton may spend before the others have a turn.
    automaton_lead: u64,
}

impl<'b> MethodRace<'b> {
    pub fn new(method: Method, total: Option<u64>, budget: &'b Budget) -> Self {
        let mut portfolio = Portfolio::new(3, budget);
        portfolio.standings[ENUMERATION].is_out = method == Method::Symbolic;
        portfolio.standings[SYMBOLIC].is_out = method == Method::Enumerate;
        portfolio.standings[AUTOMATON].is_out = true;
        Self {
            portfolio,
            budget,
            method,
            total,
            decided: 0,
            has_fallen_back: false,
            automaton_lead: 0,
        }
    }

    /// Lets an automaton take part, which may spend `lead` before the others have a turn.
    pub fn admit_automaton(&mut self, lead: u64) {
        (self.portfolio.standings[AUTOMATON].is_out, self.automaton_lead) = (false, lead);
    }

    /// Runs the race up to its first answer.
    pub fn run<Answer>(
        mut self,
        enumeration: &mut dyn Enumeration<Answer = Answer>,
        mut symbolic: Option<impl Contender<Answer = Answer>>,
    ) -> Result<Answer, Stop> {
        loop {
            if let Some(answer) = self.turn(enumeration, symbolic.as_mut(), None)? {
                return Ok(answer);
            }
        }
    }

    /// Gives one method a turn. `symbolic` may be missing only under [`Method::Enumerate`], and
    /// `automaton` only if none was admitted.
    pub fn turn<Answer>(
        &mut self,
        enumeration: &mut dyn Enumeration<Answer = Answer>,
        symbolic: Option<&mut impl Contender<Answer = Answer>>,
        automaton: Option<&mut dyn Contender<Answer = Answer>>,
    ) -> Result<Option<Answer>, Stop> {
        let (next, fuel) = (self.next(), self.portfolio.standings[ENUMERATION].fuel);
        let mut sampled = Sampled { enumeration, decided: &mut self.decided, fuel, stop: None };
        let mut contenders: Vec<&mut dyn Contender<Answer = Answer>> = vec![&mut sampled];
        contenders.extend(symbolic.map(|it| it as &mut dyn Contender<Answer = Answer>));
        contenders.extend(automaton.map(|it| it as &mut dyn Contender<Answer = Answer>));
        let had_symbolic = !self.portfolio.standings[SYMBOLIC].is_out;
        let outcome = self.portfolio.turn::<dyn Contender<Answer = Answer>>(&mut contenders, next);
        if had_symbolic && self.portfolio.standings[SYMBOLIC].is_out {
            contenders[SYMBOLIC].retire();
            return self.fall_back(enumeration).map(|()| None);
        }
        match outcome {
            Ok(answer) => Ok(Some(answer)),
            Err(Unfinished::TurnOver) => Ok(None),
            Err(why) => Err(sampled.stop.unwrap_or(Stop::within(self.budget, why.limit()))),
        }
    }

    pub fn is_report_due(&mut self) -> bool {
        self.portfolio.is_report_due()
    }

    pub fn front(&self) -> Front {
        let fuel = |at: usize| self.portfolio.standings[at].fuel;
        let most = [AUTOMATON, SYMBOLIC, ENUMERATION].into_iter().max_by_key(|&at| fuel(at));
        match self.portfolio.winner.or(most.filter(|_| !self.has_fallen_back)) {
            Some(SYMBOLIC) => Front::Symbolic,
            Some(AUTOMATON) => Front::Automaton,
            _ => Front::Enumeration,
        }
    }

    pub fn automaton(&self) -> Standing {
        self.portfolio.standings[AUTOMATON]
    }

    /// The diagrams do not fit, so enumeration gets all the memory, even if it ran out of its part.
    fn fall_back<Answer>(
        &mut self,
        enumeration: &dyn Enumeration<Answer = Answer>,
    ) -> Result<(), Stop> {
        self.has_fallen_back =
            self.method == Method::Auto && enumeration.can_finish(self.forecast());
        self.portfolio.standings[ENUMERATION].is_out = !self.has_fallen_back;
        self.portfolio.running().next().map(drop).ok_or(Stop::within(self.budget, Limit::Memory))
    }

    fn next(&self) -> usize {
        let [enumeration, symbolic, automaton] =
            [ENUMERATION, SYMBOLIC, AUTOMATON].map(|at| self.portfolio.standings[at]);
        let of_others = (enumeration.fuel + symbolic.fuel).saturating_sub(HEAD_START);
        let is_alone = enumeration.is_out && symbolic.is_out;
        if !automaton.is_out && (is_alone || automaton.fuel < self.automaton_lead + of_others) {
            return AUTOMATON;
        }
        let allowance = match self.total {
            _ if enumeration.fuel < HEAD_START => 0,
            None => enumeration.fuel,
            Some(_) => {
                let forecast = self.forecast();
                forecast.min(enumeration.fuel * MAX_LEAD).max(forecast / MAX_OVERSTATEMENT)
            }
        };
        let is_owed = !symbolic.is_out && symbolic.fuel < allowance;
        if is_owed || enumeration.is_out { SYMBOLIC } else { ENUMERATION }
    }

    /// The fuel that enumeration needs in all, if the other inputs are like those so far.
    fn forecast(&self) -> u64 {
        let per_input =
            self.portfolio.standings[ENUMERATION].fuel as f64 / self.decided.max(1) as f64;
        (per_input * self.total.unwrap_or(u64::MAX) as f64) as u64
    }
}

/// An enumeration as a contender. Its turns are measured in inputs, as it cannot stop inside one.
struct Sampled<'a, Answer> {
    enumeration: &'a mut dyn Enumeration<Answer = Answer>,
    decided: &'a mut u64,
    fuel: u64,
    /// It can say more than the limit does, such as the size of a table that was refused.
    stop: Option<Stop>,
}

impl<Answer> Contender for Sampled<'_, Answer> {
    type Answer = Answer;

    fn advance(&mut self, turn: Turn) -> Result<Answer, Unfinished> {
        let decided = self.enumeration.decide((*self.decided / 2).max(1), turn.memory);
        let (batch, answer) = decided.map_err(|stop| self.stop.insert(stop).limit())?;
        *self.decided += batch.inputs;
        self.fuel += batch.fuel * WORK_PER_FUEL;
        answer.ok_or(Unfinished::TurnOver)
    }

    /// It holds nothing between turns.
    fn usage(&self) -> Usage {
        Usage { fuel: self.fuel, bytes: 0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const INPUTS: u64 = 1 << 20;
    const FUEL_PER_INPUT: u64 = 10;

    /// So many inputs are left.
    struct Inputs(u64);

    impl Enumeration for Inputs {
        type Answer = ();

        fn decide(&mut self, inputs: u64, _: usize) -> Result<(Batch, Option<()>), Stop> {
            let inputs = inputs.min(self.0);
            self.0 -= inputs;
            Ok((Batch { inputs, fuel: inputs * FUEL_PER_INPUT }, (self.0 == 0).then_some(())))
        }

        fn can_finish(&self, _: u64) -> bool {
            true
        }
    }

    /// It comes to this end once it has had `needs`.
    struct Diagrams {
        needs: u64,
        end: Result<(), Unfinished>,
        fuel: u64,
    }

    impl Contender for Diagrams {
        type Answer = ();

        fn advance(&mut self, turn: Turn) -> Result<(), Unfinished> {
            self.fuel = self.needs.min(self.fuel + turn.fuel);
            if self.fuel == self.needs { self.end } else { Err(Unfinished::TurnOver) }
        }

        fn usage(&self) -> Usage {
            Usage { fuel: self.fuel, bytes: 0 }
        }
    }

    /// The winner, and the fuel of both.
    fn race(total: Option<u64>, needs: u64, end: Result<(), Unfinished>) -> (usize, u64) {
        let (budget, mut inputs) = (Budget::default(), Inputs(INPUTS));
        let mut diagrams = Diagrams { needs, end, fuel: 0 };
        let mut race = MethodRace::new(Method::Auto, total, &budget);
        while race.turn(&mut inputs, Some(&mut diagrams), None).unwrap().is_none() {}
        (race.portfolio.winner.unwrap(), race.portfolio.usage().fuel)
    }

    #[test]
    fn a_race_costs_at_most_three_times_the_better_method() {
        let enumeration = INPUTS * FUEL_PER_INPUT * WORK_PER_FUEL;
        for total in [Some(INPUTS), None] {
            for symbolic in (16..40).map(|power| 1u64 << power) {
                assert!(
                    race(total, symbolic, Ok(())).1 <= 3 * symbolic.min(enumeration),
                    "{symbolic}"
                );
            }
        }
    }

    #[test]
    fn hopeless_enumeration_gets_next_to_nothing() {
        let symbolic = 1 << 24;
        assert!(race(Some(1 << 32), symbolic, Ok(())).1 < symbolic + 2 * HEAD_START);
    }

    #[test]
    fn enumeration_goes_on_when_the_diagrams_do_not_fit() {
        assert_eq!(race(Some(INPUTS), 1000, Ok(())).0, SYMBOLIC);
        assert_eq!(race(Some(INPUTS), 1000, Err(Limit::Memory.into())).0, ENUMERATION);
    }
}
