//! One program on each engine. Limits count bytes and steps, so no verdict depends on timing.

use std::collections::BTreeSet;

use consfree_base::{Budget, Limit};
use consfree_datalog::exhaustive::{Exhaustive, not_unary};
use consfree_datalog::{Closures, Explanation, Plan, Solution, explain};
pub use consfree_program::testing::checked;
use consfree_program::{ConstructorId, Head, Input, Program, Proof, Query, ValueId, Values};
use consfree_reducer::{Bounds, Verdict, reduce, verify};
use consfree_syntax::parse_module;
use consfree_syntax::tree::Module;

pub fn budget(kibibytes: usize) -> Budget {
    Budget { max_memory: kibibytes << 10, ..Budget::default() }
}

pub fn intern_bits(bits: &[bool], values: &mut Values) -> ValueId {
    let cons = Head::Constructor(ConstructorId::CONS);
    bits.iter()
        .rfold(ValueId::NIL, |rest, &bit| values.intern(cons, &[ValueId::from_bit(bit), rest]))
}

pub fn parsed(text: &str) -> Module {
    let (module, errors) = parse_module(text);
    assert_eq!(errors, [], "in\n{text}");
    module
}

/// The proof that `query` reaches `result`. There must be one, and it must be valid.
pub fn verified_proof(query: &Query, result: &str, budget: &Budget, case: &str) -> Box<Proof> {
    let wanted = query.result_value(result).unwrap();
    let found = explain(query, Input::default(), Closures::Auto, Some(&wanted), false, budget);
    let Ok(Explanation::Proved(proof)) = found else { panic!("no proof of {result} {case}") };
    assert_eq!(verify(query, &proof, budget), Ok(Verdict::Valid), "{result} {case}");
    proof
}

/// How many calls it evaluated.
pub fn calls(solution: &Solution) -> u64 {
    solution.stats().symbols.values().map(|work| work.calls).sum()
}

#[derive(Debug, PartialEq)]
pub struct Answer {
    pub results: BTreeSet<String>,
    pub is_complete: bool,
}

impl Answer {
    fn new(query: &Query, values: &Values, results: &[ValueId], stop: Option<Limit>) -> Self {
        let results = results.iter().map(|&id| values.print(query.program, id)).collect();
        Self { results, is_complete: stop.is_none() }
    }

    pub fn by_demand(query: &Query, closures: Closures, optimise: bool, budget: &Budget) -> Self {
        let plan = Plan::new(query, closures, optimise);
        Self::of_solution(query, &plan.solve(Input::default(), budget))
    }

    /// Tables start so small that even a short word has tail calls without rows.
    pub fn by_search(query: &Query, closures: Closures, budget: &Budget) -> Self {
        let mut plan = Plan::new(query, closures, true);
        plan.first_capacity = 64;
        Self::of_solution(query, &plan.solve(Input::default(), budget))
    }

    pub fn of_solution(query: &Query, solution: &Solution) -> Self {
        Self::new(query, solution.values(), &Vec::from_iter(solution.results()), solution.stop)
    }

    pub fn by_reducer(query: &Query) -> Self {
        let bounds = Bounds { depth: 32, steps: Some(20_000) };
        let reduction = reduce(query, Input::default(), None, bounds, &Budget::default());
        Self::new(query, &reduction.values, &reduction.results, reduction.stop)
    }

    /// `None` if Algorithm 1 does not cover the query, or its table is too large.
    pub fn by_exhaustion(query: &Query) -> Option<Self> {
        let budget = budget(4096);
        let noted = not_unary(query)
            .is_none()
            .then(|| Exhaustive::new(query, Input::default(), false, &budget));
        let table = noted?.ok()?.confirm(&budget);
        Some(Self::new(query, table.values(), &table.results(), table.stop()))
    }

    /// All results of a term, by the default engine.
    pub fn of(program: &Program, term: &str) -> BTreeSet<String> {
        let query =
            Query::term(program, term).unwrap_or_else(|errors| panic!("{term}: {errors:?}"));
        let answer = Self::by_demand(&query, Closures::Auto, true, &budget(1 << 20));
        assert!(answer.is_complete, "{term}");
        answer.results
    }
}
