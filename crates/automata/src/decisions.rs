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

#[derive(Default)]
pub(crate) struct Decisions {
    all: Numbering<Decision>,
    tests: FxHashMap<(Unknown, Cases), DecisionId>,
    lists: Numbering<Cases>,
    switches: FxHashMap<(DecisionId, u32), DecisionId>,
    /// Both the time and the memory that it has taken, in cases.
    pub steps: u64,
    pub last_step: u64,
}

impl Decisions {
    pub fn bytes(&self) -> usize {
        let entries = self.all.items.len() + self.tests.len() + self.lists.items.len();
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
        if cases.iter().all(|&case| case == cases[0]) {
            return Some(cases[0]);
        }
        let tests = cases.iter().filter_map(|case| match &self.all.items[case.index()] {
            Decision::Test(inner, cases) => Some((*inner, cases.len())),
            Decision::Leaf(_) => None,
        });
        let Some((first, width)) = tests.min().filter(|&(first, _)| first <= unknown) else {
            return Some(DecisionId(self.all.number(Decision::Test(unknown, cases))));
        };
        if first == unknown {
            let own = cases.iter().enumerate().map(|(at, &case)| self.given(case, first, at));
            return self.test(unknown, own.collect());
        }
        if let Some(&known) = self.tests.get(&(unknown, cases.clone())) {
            return Some(known);
        }
        let outer = (0..width).map(|at| {
            let inner = cases.iter().map(|&case| self.given(case, first, at)).collect();
            deep(|| self.test(unknown, inner))
        });
        let outer = outer.collect::<Option<_>>()?;
        let (result, steps) = (self.test(first, outer)?, width * cases.len());
        self.tests.insert((unknown, cases), result);
        self.spend(steps, result)
    }

    /// The function that is `cases[i]` where `selector` is i.
    pub fn switch(&mut self, selector: DecisionId, cases: Cases) -> Option<DecisionId> {
        let list = self.lists.number(cases);
        self.switch_to(selector, list)
    }

    fn switch_to(&mut self, selector: DecisionId, list: u32) -> Option<DecisionId> {
        let (unknown, own) = match self.get(selector) {
            Decision::Leaf(at) => return Some(self.lists.items[list as usize][at as usize]),
            Decision::Test(unknown, own) => (unknown, own),
        };
        if let Some(&known) = self.switches.get(&(selector, list)) {
            return Some(known);
        }
        let cases = own.iter().map(|&case| deep(|| self.switch_to(case, list)));
        let cases = cases.collect::<Option<_>>()?;
        let result = self.test(unknown, cases)?;
        self.switches.insert((selector, list), result);
        self.spend(own.len(), result)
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
