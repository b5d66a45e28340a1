//! Functions from the unknowns of a word to numbers, as reduced and ordered decision diagrams.
//!
//! An operation gives `None` when its turn is over. What it has finished is remembered, so it is
//! simply started again.

use std::rc::Rc;

use consfree_base::{Numbering, deep, id};
use rustc_hash::FxHashMap;

use crate::guesses::Unknown;

id!(pub(crate) DecisionId);

pub(crate) type Cases = Rc<[DecisionId]>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Decision {
    Leaf(u32),
    /// Its cases test only greater unknowns.
    Test(Unknown, Cases),
}

/// The unknown that some functions test first, and how many cases it has.
type FirstTest = Option<(Unknown, usize)>;

#[derive(Default)]
pub(crate) struct Decisions {
    all: Numbering<Decision>,
    /// The cases of switches, and the first test of each list.
    lists: Numbering<Cases>,
    first_tests: Vec<FirstTest>,
    switches: FxHashMap<(DecisionId, u32), DecisionId>,
    /// Both the time and the memory that it has taken, in cases.
    pub steps: u64,
    pub last_step: u64,
}

impl Decisions {
    pub fn bytes(&self) -> usize {
        let entries = self.all.items.len() + self.lists.items.len();
        96 * entries + 24 * self.switches.len() + 4 * self.steps as usize
    }

    pub fn get(&self, id: DecisionId) -> Decision {
        self.all.items[id.index()].clone()
    }

    pub fn leaf(&mut self, number: u32) -> DecisionId {
        DecisionId(self.all.number(Decision::Leaf(number)))
    }

    /// Counts some work whose result is stored, and passes that on if the turn is not over.
    pub fn spend(&mut self, steps: usize, result: DecisionId) -> Option<DecisionId> {
        self.steps += steps as u64;
        (self.steps <= self.last_step).then_some(result)
    }

    /// The function that is `cases[i]` where the unknown has its case i.
    pub fn test(&mut self, unknown: Unknown, cases: Cases) -> Option<DecisionId> {
        if self.first_test(&cases).is_none_or(|(first, _)| unknown < first) {
            return Some(self.node(unknown, cases));
        }
        let numbers = (0..cases.len() as u32).map(|number| self.leaf(number)).collect();
        let selector = self.node(unknown, numbers);
        self.switch(selector, cases)
    }

    /// The function that is `cases[i]` where `selector` is i.
    pub fn switch(&mut self, selector: DecisionId, cases: Cases) -> Option<DecisionId> {
        if let Decision::Leaf(at) = self.all.items[selector.index()] {
            return Some(cases[at as usize]);
        } else if cases.iter().all(|&case| case == cases[0]) {
            return Some(cases[0]);
        }
        let list = self.lists.number(cases.clone());
        if list as usize == self.first_tests.len() {
            self.first_tests.push(self.first_test(&cases));
        }
        self.switch_to(selector, list)
    }

    /// It goes down the selector and the cases together. So where the cases are small, it soon
    /// comes to a list of leaves, for which the rest of the selector has been done before.
    fn switch_to(&mut self, selector: DecisionId, list: u32) -> Option<DecisionId> {
        if let Decision::Leaf(at) = self.all.items[selector.index()] {
            return Some(self.lists.items[list as usize][at as usize]);
        } else if let Some(&known) = self.switches.get(&(selector, list)) {
            return Some(known);
        }
        let (cases, in_cases) =
            (self.lists.items[list as usize].clone(), self.first_tests[list as usize]);
        let first = self.first_test(&[selector]).into_iter().chain(in_cases).min();
        let (unknown, width) = first.expect("the selector is no leaf");
        let mut steps = width;
        let results = (0..width).map(|at| {
            let selector = self.given(selector, unknown, at);
            if first != in_cases {
                return deep(|| self.switch_to(selector, list));
            } else if let Decision::Leaf(chosen) = self.all.items[selector.index()] {
                return Some(self.given(cases[chosen as usize], unknown, at));
            }
            steps += cases.len();
            let cases = cases.iter().map(|&case| self.given(case, unknown, at)).collect();
            deep(|| self.switch(selector, cases))
        });
        let results = results.collect::<Option<_>>()?;
        let result = self.node(unknown, results);
        self.switches.insert((selector, list), result);
        self.spend(steps, result)
    }

    /// The cases must test only greater unknowns.
    fn node(&mut self, unknown: Unknown, cases: Cases) -> DecisionId {
        if cases.iter().all(|&case| case == cases[0]) {
            return cases[0];
        }
        DecisionId(self.all.number(Decision::Test(unknown, cases)))
    }

    fn first_test(&self, functions: &[DecisionId]) -> FirstTest {
        let tests = functions.iter().filter_map(|it| match &self.all.items[it.index()] {
            Decision::Test(unknown, cases) => Some((*unknown, cases.len())),
            Decision::Leaf(_) => None,
        });
        tests.min()
    }

    /// The function in one case of an unknown that is not greater than any that it tests.
    fn given(&self, id: DecisionId, unknown: Unknown, case: usize) -> DecisionId {
        match &self.all.items[id.index()] {
            Decision::Test(own, cases) if *own == unknown => cases[case],
            _ => id,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::guesses::About;

    #[test]
    fn equal_functions_are_one_diagram_however_they_are_built() {
        let [x, y] = [0, 1].map(|depth| Unknown { depth, about: About::Letter });
        let mut all = Decisions { last_step: u64::MAX, ..Decisions::default() };
        let [no, yes] = [0, 1].map(|number| all.leaf(number));
        let [is_x, is_y] = [x, y].map(|it| all.test(it, [no, yes].into()).unwrap());
        let both = all.test(x, [no, is_y].into());
        assert_eq!(all.test(y, [no, is_x].into()), both);
        assert_eq!(all.switch(is_y, [no, is_x].into()), both);
        assert_eq!(all.test(x, [is_y, is_y].into()), Some(is_y));
        assert_eq!(all.test(x, [is_x, no].into()), Some(no));

        // With no steps left it is cut short, but keeps what it has done for the next try.
        all.last_step = all.steps;
        assert_eq!(all.test(y, [is_x, yes].into()), None);
        assert_eq!(all.test(y, [is_x, yes].into()), all.test(x, [is_y, yes].into()));
    }
}
