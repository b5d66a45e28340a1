//! Why a query reaches a value, or why not.

use consfree_program::{
    Budget, Components, Datum, Input, Proof, Query, Stop, SymbolId, ValueId, Values,
};
use rustc_hash::FxHashMap;

use super::calls::CallId;
use super::plan::Plan;
use super::replay::replay;
use super::solution::Run;
use super::trace::Trace;
use crate::Closures;
use crate::lower::Representation;

/// Where closures may nest without bound, the search for dead ends stops at this size.
const DEAD_END_SEARCH_BYTES: usize = 128 << 20;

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
) -> Result<Explanation, Stop> {
    let plan = Plan::new(query, closures, false);
    let mut run: Run<Trace> = plan.race(input, wanted, budget);
    let wanted = wanted.map(|datum| datum.intern(&mut run.machine.values));
    let results: Vec<_> = run.machine.results_of(run.goal).collect();
    let result = match (wanted.filter(|wanted| results.contains(wanted)), run.stop, &results[..]) {
        (Some(wanted), ..) => wanted,
        (None, Some(stop), _) => return Err(stop),
        (None, None, &[only]) if or_only_result => only,
        (None, None, _) => {
            return Ok(Explanation::Unreached { values: run.machine.values, results });
        }
    };
    replay(run.machine, run.goal, result, budget).map(|proof| Explanation::Proved(Box::new(proof)))
}

/// A call that the query makes.
pub struct TracedCall {
    pub symbol: SymbolId,
    pub arguments: Vec<ValueId>,
    /// The index of the call that first made it; `None` if the query did.
    pub caller: Option<usize>,
}

/// The calls at which evaluation gets nowhere.
pub struct DeadEnds {
    pub values: Values,
    /// All calls, in the order in which they were first made.
    pub calls: Vec<TracedCall>,
    /// Those that match no rule.
    pub stuck: Vec<usize>,
    /// Those that have no result and lead back to themselves. Empty unless `is_complete`.
    pub looping: Vec<usize>,
    pub is_complete: bool,
}

/// Searches by name: graphs are also evaluated on arguments that the query never passes.
pub fn dead_ends(query: &Query, input: Input, budget: &Budget) -> DeadEnds {
    let mut budget = budget.clone();
    if Representation::where_needed(query).is_some() {
        budget.max_memory = budget.max_memory.min(DEAD_END_SEARCH_BYTES);
    }
    let plan = Plan::new(query, Closures::Name, false);
    let Run { machine, stop, .. } = plan.race::<Trace>(input, None, &budget);
    let trace = &machine.recorder;

    let (mut ids, mut calls) = (Vec::new(), Vec::new());
    let mut index_of: FxHashMap<CallId, usize> = FxHashMap::default();
    for &(caller, callee) in &trace.calls_made {
        let symbol = query[machine.code[machine.calls.function(callee)].instance].symbol;
        if let Some(symbol) = symbol.filter(|_| !index_of.contains_key(&callee)) {
            let (arguments, caller) =
                (machine.arguments_of(callee).collect(), index_of.get(&caller).copied());
            index_of.insert(callee, calls.len());
            calls.push(TracedCall { symbol, arguments, caller });
            ids.push(callee);
        }
    }
    let stuck =
        (0..ids.len()).filter(|&at| trace.has_matched.get(&ids[at]) == Some(&false)).collect();
    let if_barren = |call: CallId| {
        index_of
            .get(&call)
            .copied()
            .filter(|_| stop.is_none() && machine.results_of(call).next().is_none())
    };
    let waits: Vec<_> = trace
        .calls_made
        .iter()
        .filter_map(|&(caller, callee)| if_barren(caller).zip(if_barren(callee)))
        .collect();
    let components = Components::new(ids.len(), &waits);
    let looping = (0..ids.len()).filter(|&at| components.on_cycle(at)).collect();

    let mut values = Values::default();
    let mentioned = calls.iter().flat_map(|call: &TracedCall| call.arguments.iter().copied());
    let copies = values.import(&machine.values, mentioned, |head| query.source_head(head));
    calls.iter_mut().flat_map(|call| &mut call.arguments).for_each(|id| *id = copies[id.index()]);
    DeadEnds { values, calls, stuck, looping, is_complete: stop.is_none() }
}
