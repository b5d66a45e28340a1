//! A generated program's `start`, applied to one word.

use consfree_datalog::{Closures, Events, Plan};
use consfree_program::{Input, Program, Query};

use crate::dice::list_of;
use crate::subject::{Answer, budget, calls, checked};

pub struct OnWord {
    pub program: Program,
    term: String,
    /// The term and the program, for the message of a failure.
    pub shown: String,
}

impl OnWord {
    pub fn new(text: &str, word: &[bool]) -> Self {
        let term = format!("start {}", list_of(word));
        Self { program: checked(text), shown: format!("for {term} in\n{text}"), term }
    }

    pub fn query(&self) -> Query<'_> {
        Query::term(&self.program, &self.term).unwrap()
    }

    /// The answer, the events and the number of calls, if memos start with this capacity.
    pub fn solve_with(&self, first_capacity: usize) -> (Answer, Events, u64) {
        let query = self.query();
        let mut plan = Plan::new(&query, Closures::Auto, true);
        plan.first_capacity = first_capacity;
        let solution = plan.solve(Input::default(), &budget(1 << 20));
        (Answer::of_solution(&query, &solution), solution.stats().events, calls(&solution))
    }

    /// The answer and the number of calls with every call in a row. The reducer must agree.
    pub fn solve_plainly(&self) -> (Answer, u64) {
        let query = self.query();
        let plan = Plan::new(&query, Closures::Auto, false);
        let solution = plan.solve(Input::default(), &budget(1 << 20));
        let all = Answer::of_solution(&query, &solution);
        assert!(all.is_complete && Answer::by_reducer(&query).results.is_subset(&all.results));
        (all, calls(&solution))
    }
}
