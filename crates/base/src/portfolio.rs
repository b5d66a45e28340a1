//! The one scheduler: several ways to the same answer take turns, until one has it.
//!
//! Often nobody can tell beforehand which way is fast. Palindromes of 64 bits need a decision
//! diagram of 96 nodes if the letters are tested from the outside in, and of billions from left to
//! right; other languages need the opposite. So all ways run, a little at a time:
//!
//! ```text
//! left to right   64 .. 128 .. 192 ..
//! outside in         64 .. 128 ..    done
//! ```
//!
//! Turns are measured in *fuel*, which is counted work and not time, so the same way wins in every
//! run. A race is a list of [`Contender`]s and a policy, which says whose turn is next. The
//! [`Portfolio`] gives the turns, drops a contender when memory is short, and keeps the accounts.

use std::borrow::BorrowMut;

use crate::budget::{Budget, Limit, Unfinished};

/// A turn is a quarter of what its contender has had, so that short races stay short and long ones
/// switch seldom. This is the least.
const MIN_TURN: u64 = 64;
/// The fuel from which a race is worth reporting on while it runs: a few tenths of a second.
const FIRST_REPORT: u64 = 1 << 22;

/// One way to the answer.
pub trait Contender {
    type Answer;

    /// Takes a turn. [`Unfinished::TurnOver`] asks for another.
    fn advance(&mut self, turn: Turn) -> Result<Self::Answer, Unfinished>;

    fn usage(&self) -> Usage;

    /// Frees its memory, as it gets no more turns.
    fn retire(&mut self) {}

    /// Whether it can take a turn again in which its memory ran out.
    fn can_resume(&self) -> bool {
        false
    }
}

/// What a contender is offered.
#[derive(Clone, Copy)]
pub struct Turn {
    /// It may use less, or end a step of its own with more. The policy evens that out.
    pub fuel: u64,
    /// The bytes that its rivals leave it.
    pub memory: usize,
    pub has_rivals: bool,
}

/// All the fuel that a contender has used, and the bytes that it holds now.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub fuel: u64,
    pub bytes: usize,
}

/// The account of one contender, as of its last turn.
#[derive(Clone, Copy, Default)]
pub struct Standing {
    pub fuel: u64,
    pub bytes: usize,
    pub peak_bytes: usize,
    /// Whether it gets no more turns.
    pub is_out: bool,
}

/// The accounts of one race. Its owner keeps the contenders, and hands them in for each turn.
pub struct Portfolio {
    /// In the order of the contenders.
    pub standings: Vec<Standing>,
    /// The contender that gave the answer.
    pub winner: Option<usize>,
    /// The most that all held together.
    pub peak_bytes: usize,
    budget: Budget,
    next_report: u64,
}

impl Portfolio {
    pub fn new(contenders: usize, budget: &Budget) -> Self {
        let standings = vec![Standing::default(); contenders];
        Self {
            standings,
            winner: None,
            peak_bytes: 0,
            budget: budget.clone(),
            next_report: FIRST_REPORT,
        }
    }

    /// The contenders that are still in the race.
    pub fn running(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.standings.len()).filter(|&at| !self.standings[at].is_out)
    }

    pub fn usage(&self) -> Usage {
        let fuel = self.standings.iter().map(|it| it.fuel).sum();
        Usage { fuel, bytes: self.running().map(|at| self.standings[at].bytes).sum() }
    }

    /// True once the race is long, and then each time that its fuel has doubled.
    pub fn is_report_due(&mut self) -> bool {
        let fuel = self.usage().fuel;
        let is_due = fuel >= self.next_report;
        if is_due {
            self.next_report = fuel.saturating_mul(2);
        }
        is_due
    }

    /// The plain policy, of equal shares: the first contender that has had the least.
    pub fn furthest_behind(&self) -> usize {
        self.running().min_by_key(|&at| self.standings[at].fuel).expect("a race has a contender")
    }

    /// Runs the whole race, with equal shares.
    pub fn run<C: Contender>(&mut self, contenders: &mut [C]) -> Result<C::Answer, Unfinished> {
        loop {
            match self.turn(contenders, self.furthest_behind()) {
                Err(Unfinished::TurnOver) => {}
                end => return end,
            }
        }
    }

    /// Gives one turn to the contender `at`. Anything but [`Unfinished::TurnOver`] ends the race.
    pub fn turn<C: Contender + ?Sized>(
        &mut self,
        contenders: &mut [impl BorrowMut<C>],
        at: usize,
    ) -> Result<C::Answer, Unfinished> {
        let contender = contenders[at].borrow_mut();
        let outcome = contender.advance(self.offer(at));
        self.record(at, contender.usage());
        let Err(why) = outcome else {
            self.winner = Some(at);
            return outcome;
        };
        let (loser, why) = self.loser(at, why, contender.can_resume())?;
        self.standings[loser].is_out = true;
        // The last one keeps its tables, as they hold what is confirmed.
        if self.running().next().is_none() {
            return Err(why);
        }
        contenders[loser].borrow_mut().retire();
        Err(Unfinished::TurnOver)
    }

    fn offer(&self, at: usize) -> Turn {
        let own = self.standings[at];
        Turn {
            fuel: (own.fuel / 4).max(MIN_TURN),
            memory: self.budget.memory().saturating_sub(self.usage().bytes - own.bytes),
            has_rivals: self.running().count() > 1,
        }
    }

    fn record(&mut self, at: usize, Usage { fuel, bytes }: Usage) {
        let own = &mut self.standings[at];
        *own = Standing { fuel, bytes, peak_bytes: own.peak_bytes.max(bytes), ..*own };
        self.peak_bytes = self.peak_bytes.max(self.usage().bytes);
    }

    /// The turn of `at` has ended without an answer, for the reason `why`. Gives the contender that
    /// must now leave for lack of room, and its reason. If none must, the error is the turn's
    /// outcome: `TurnOver`, or a limit that ends the whole race.
    fn loser(
        &self,
        at: usize,
        why: Unfinished,
        can_resume: bool,
    ) -> Result<(usize, Unfinished), Unfinished> {
        const MEMORY: Unfinished = Unfinished::Limit(Limit::Memory);
        if matches!(why, Unfinished::Limit(limit) if limit != Limit::Memory) {
            return Err(why);
        }
        self.budget.check(0)?;
        let largest = self.running().max_by_key(|&at| self.standings[at].bytes).unwrap_or(at);
        match why {
            Unfinished::TurnOver if self.usage().bytes <= self.budget.memory() => Err(why),
            Unfinished::TurnOver => Ok((largest, MEMORY)),
            MEMORY if can_resume => Ok((largest, MEMORY)),
            _ => Ok((at, why)),
        }
    }
}

/// Races `ways` whose work cannot be put aside. Each turn starts one afresh, with an allowance that
/// is `first`, and then four times its last. So the attempts that fail add a third to the last one.
pub fn race_by_restarts<Way, Answer>(
    ways: &[Way],
    first: u64,
    budget: &Budget,
    attempt: impl Fn(&Way, u64) -> Result<Answer, Unfinished>,
) -> Result<Answer, Unfinished> {
    let restarting = |way| Restarting { attempt: &attempt, way, allowance: first };
    Portfolio::new(ways.len(), budget).run(&mut Vec::from_iter(ways.iter().map(restarting)))
}

struct Restarting<'a, Way, Answer> {
    attempt: &'a dyn Fn(&Way, u64) -> Result<Answer, Unfinished>,
    way: &'a Way,
    allowance: u64,
}

impl<Way, Answer> Contender for Restarting<'_, Way, Answer> {
    type Answer = Answer;

    fn advance(&mut self, _: Turn) -> Result<Answer, Unfinished> {
        let outcome = (self.attempt)(self.way, self.allowance);
        self.allowance = self.allowance.saturating_mul(4);
        outcome
    }

    fn usage(&self) -> Usage {
        Usage { fuel: self.allowance / 4, bytes: 0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// It needs so much fuel, and holds so many bytes for each unit that it has had.
    struct Job {
        needs: u64,
        bytes_per_fuel: usize,
        usage: Usage,
    }

    impl Contender for Job {
        type Answer = ();

        fn advance(&mut self, turn: Turn) -> Result<(), Unfinished> {
            let fuel = self.needs.min(self.usage.fuel + turn.fuel);
            self.usage = Usage { fuel, bytes: fuel as usize * self.bytes_per_fuel };
            if fuel == self.needs { Ok(()) } else { Err(Unfinished::TurnOver) }
        }

        fn usage(&self) -> Usage {
            self.usage
        }
    }

    fn race(jobs: [(u64, usize); 2], budget: &Budget) -> (Result<(), Unfinished>, Portfolio) {
        let job = |(needs, bytes_per_fuel)| Job { needs, bytes_per_fuel, usage: Usage::default() };
        let mut portfolio = Portfolio::new(2, budget);
        (portfolio.run(&mut jobs.map(job)), portfolio)
    }

    #[test]
    fn the_loser_costs_about_as_much_as_the_winner() {
        let (_, portfolio) = race([(u64::MAX, 0), (100_000, 0)], &Budget::default());
        assert_eq!(portfolio.winner, Some(1));
        assert!((80_000..=125_000).contains(&portfolio.standings[0].fuel));
    }

    #[test]
    fn the_largest_leaves_when_memory_is_short_and_the_last_ends_the_race() {
        let budget = Budget { max_memory: 1 << 20, ..Budget::default() };
        let (_, portfolio) = race([(20_000, 100), (900_000, 1)], &budget);
        assert_eq!((portfolio.winner, portfolio.standings[0].is_out), (Some(1), true));
        assert_eq!(race([(20_000, 100), (9_000_000, 1)], &budget).0, Err(Limit::Memory.into()));
    }

    #[test]
    fn a_signal_ends_the_race_with_nobody_dropped() {
        let budget = Budget::default();
        budget.signal.get_or_init(|| Limit::Memory);
        let (end, portfolio) = race([(1000, 0); 2], &budget);
        assert_eq!((end, portfolio.running().count()), (Err(Limit::Memory.into()), 2));
    }

    #[test]
    fn restarts_go_on_past_a_way_that_fails() {
        let attempt = |&needs: &Option<u64>, allowance| match needs.ok_or(Limit::Memory)? {
            needs if needs <= allowance => Ok((needs, allowance)),
            _ => Err(Unfinished::TurnOver),
        };
        let ways = [None, Some(5000), Some(100)];
        assert_eq!(race_by_restarts(&ways, 2, &Budget::default(), attempt), Ok((100, 128)));
    }
}
