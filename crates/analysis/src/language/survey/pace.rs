//! How the two methods share the time for one length. It goes by counted work, not by the clock.
//!
//! Enumeration's cost can be told from a small part of it. The symbolic method gets that much and
//! no more, so the race costs about twice the better one at worst, and little more than the
//! symbolic method where that wins.

use super::enumerator::Work;

/// The symbolic fuel that takes as long as one unit of the demand engine's.
const EXCHANGE_RATE: u64 = 2;
/// What enumeration may spend before the symbolic method starts: a fraction of a millisecond.
const HEAD_START: u64 = 1 << 12;
/// How far the symbolic method may lead, while the first inputs overstate the cost of the rest.
const MAX_LEAD: u64 = 8;

pub(super) struct Pace {
    /// How many inputs enumeration has to decide. `None` if the reader may need only the first few.
    total: Option<u64>,
    jobs: u64,
    decided: u64,
    /// Enumeration's time so far, in symbolic fuel.
    spent: u64,
}

impl Pace {
    pub fn new(total: Option<u64>, jobs: usize) -> Self {
        Self { total, jobs: jobs as u64, decided: 0, spent: 0 }
    }

    /// How many inputs enumeration takes on its next turn.
    pub fn turn(&self) -> u64 {
        (self.decided / 2).max(1)
    }

    pub fn add(&mut self, Work { inputs, fuel }: Work) {
        self.decided += inputs;
        self.spent += fuel * EXCHANGE_RATE / inputs.clamp(1, self.jobs);
    }

    /// The fuel that the symbolic method may have had by now.
    pub fn allowance(&self) -> u64 {
        match self.total {
            _ if self.spent < HEAD_START => 0,
            None => self.spent,
            Some(total) => {
                let expected =
                    u128::from(self.spent) * u128::from(total) / u128::from(self.decided);
                expected.min(u128::from(self.spent * MAX_LEAD)) as u64
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_race_costs_at_most_three_times_the_better_method() {
        const INPUTS: u64 = 1 << 20;
        let enumeration = INPUTS * 10 * EXCHANGE_RATE;
        for total in [Some(INPUTS), None] {
            for symbolic in (16..40).map(|power| 1u64 << power) {
                let (mut pace, mut given) = (Pace::new(total, 1), 0);
                while pace.decided < INPUTS && given < symbolic {
                    let inputs = pace.turn().min(INPUTS - pace.decided);
                    pace.add(Work { inputs, fuel: 10 * inputs });
                    given = pace.allowance().clamp(given, symbolic);
                }
                assert!(pace.spent + given <= 3 * symbolic.min(enumeration), "{symbolic}");
            }
        }
    }
}
