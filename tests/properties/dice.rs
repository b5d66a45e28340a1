//! Generators draw their choices from a row of bytes. proptest shrinks that row towards zeros,
//! so the first alternative of each choice should be its simplest.

use std::cell::RefCell;
use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner, contextualize_config};

pub struct Dice(std::vec::IntoIter<u8>);

impl Dice {
    pub fn below(&mut self, bound: usize) -> usize {
        let mut byte = || usize::from(self.0.next().unwrap_or(0));
        let number = if bound > 64 { byte() << 8 | byte() } else { byte() };
        number % bound
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|last| items.swap(last, last - self.below(last + 1)));
    }

    /// Dice of their own, which last for `count` choices however many these go on to make.
    pub fn split_off(&mut self, count: usize) -> Self {
        Self(Vec::from_iter(self.0.by_ref().take(count)).into_iter())
    }

    pub fn word(&mut self, max_length: usize) -> Vec<bool> {
        (0..self.below(max_length + 1)).map(|_| self.one_in(2)).collect()
    }
}

/// How often the cases reached each feature.
#[derive(Debug, Default)]
pub struct Coverage {
    pub cases: usize,
    reached: BTreeMap<&'static str, usize>,
}

impl Coverage {
    pub fn note(&mut self, feature: &'static str, is_reached: bool) {
        *self.reached.entry(feature).or_default() += usize::from(is_reached);
    }

    /// Fails unless each feature was reached in its percentage of the cases.
    pub fn require(&self, percentages: &[(&str, usize)]) {
        println!("{self:?}");
        for &(feature, percentage) in percentages {
            let count = self.reached.get(feature).copied().unwrap_or(0);
            assert!(100 * count >= percentage * self.cases, "too little `{feature}`: {self:?}");
        }
    }
}

/// Runs a property that panics if it fails.
pub fn for_all(cases: u32, property: impl Fn(&mut Dice, &mut Coverage)) -> Coverage {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 4000,
        ..Config::default()
    };
    let coverage = RefCell::new(Coverage::default());
    let rows = prop::collection::vec(any::<u8>(), 1000);
    let outcome = TestRunner::new(contextualize_config(config)).run(&rows, |row| {
        let mut coverage = coverage.borrow_mut();
        coverage.cases += 1;
        property(&mut Dice(row.into_iter()), &mut coverage);
        Ok(())
    });
    if let Err(failure) = outcome {
        let report = failure.to_string();
        panic!("{}", report.split("minimal failing input").next().unwrap_or_default());
    }
    coverage.into_inner()
}

pub fn list_of(word: &[bool]) -> String {
    format!("{word:?}")
}
