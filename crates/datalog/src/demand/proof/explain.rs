//! Why a query reaches a value.

use consfree_base::{Budget, Limit};
use consfree_program::{Datum, Input, Proof, Query, ValueId, Values};

use super::replay::replay;
use super::trace::Trace;
use crate::demand::plan::{Closures, Plan};
use crate::demand::solution::Solution;
use crate::lower::Purpose;

pub enum Explanation {
    Proved(Box<Proof>),
    /// All the results are known, and there is none to prove.
    Unreached {
        values: Values,
        results: Vec<ValueId>,
    },
}

/// Proves that the query reaches `wanted`. Failing that, with `or_only_result`, it proves the
/// query's one result if there is just one.
pub fn explain(
    query: &Query,
    input: Input,
    closures: Closures,
    wanted: Option<&Datum>,
    or_only_result: bool,
    budget: &Budget,
) -> Result<Explanation, Limit> {
    let plan = Plan::for_purpose(query, closures, Purpose::Explanation);
    let mut run: Solution<Trace> = plan.race(input, wanted, budget);
    let wanted = wanted.map(|datum| datum.intern(&mut run.state.values));
    let results: Vec<_> = run.state.results_of(run.goal).collect();
    let result = match (wanted.filter(|wanted| results.contains(wanted)), run.stop, &results[..]) {
        (Some(wanted), ..) => wanted,
        (None, Some(stop), _) => return Err(stop),
        (None, None, &[only]) if or_only_result => only,
        (None, None, _) => {
            return Ok(Explanation::Unreached { values: run.state.values, results });
        }
    };
    replay(run.state, run.goal, result, budget).map(|proof| Explanation::Proved(Box::new(proof)))
}
