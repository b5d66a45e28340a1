//! Why a query does not reach a value: the calls at which evaluation gets nowhere.

use consfree_base::{Budget, Components, distinct};
use consfree_program::{Form, Input, Query, SymbolId, ValueId, Values};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::demand::call_id::CallId;
use crate::demand::plan::{Closures, Plan};
use crate::demand::recorder::Recorder;
use crate::demand::solution::Solution;
use crate::lower::{Purpose, Representation};

/// Where closures may nest without bound, the search for dead ends stops at this size.
const DEAD_END_SEARCH_BYTES: usize = 128 << 20;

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

/// Who made which call. A single-valued call with a result has no dead end in it, and is not seen.
#[derive(Default)]
struct CallGraph {
    /// For each call that has started: whether a rule matched it.
    has_matched: FxHashMap<CallId, bool>,
    /// (caller, callee), in order, where the callee had no result yet.
    waits: Vec<(CallId, CallId)>,
    seen: FxHashSet<(CallId, CallId)>,
}

impl Recorder for CallGraph {
    const FOLLOWS_FAILURES: bool = true;

    fn entered(&mut self, call: CallId) {
        self.has_matched.insert(call, false);
    }

    fn matched(&mut self, call: CallId, _: u32) {
        self.has_matched.insert(call, true);
    }

    fn called(&mut self, caller: CallId, callee: CallId, has_results: bool) {
        if !has_results && self.seen.insert((caller, callee)) {
            self.waits.push((caller, callee));
        }
    }

    fn bytes(&self) -> usize {
        24 * self.has_matched.len() + 32 * self.waits.len()
    }
}

/// Searches by name: graphs are also evaluated on arguments that the query never passes.
pub fn dead_ends(query: &Query, input: Input, budget: &Budget) -> DeadEnds {
    let mut budget = budget.clone();
    if Representation::where_needed(query).is_some() {
        budget.max_memory = budget.max_memory.min(DEAD_END_SEARCH_BYTES);
    }
    let plan = Plan::for_purpose(query, Closures::Name, Purpose::Explanation);
    let Solution { state, stop, .. } = plan.race::<CallGraph>(input, None, &budget);
    let graph = &state.recorder;

    let (mut calls, mut stuck) = (Vec::new(), Vec::new());
    let mut index_of: FxHashMap<CallId, usize> = FxHashMap::default();
    // One call may have several rows.
    let mut known = FxHashMap::default();
    for &(caller, callee) in &graph.waits {
        let function = state.calls.function(callee);
        let Some(symbol) = query[state.code[function].instance].symbol else { continue };
        let arguments: Vec<_> = state.arguments_of(callee).collect();
        let caller = index_of.get(&caller).copied();
        // The end of some guards has no arguments, so only its caller tells one from another.
        let told_apart_by = caller.filter(|_| query.program[symbol].form() == Some(Form::Guards));
        let index =
            *known.entry((function, arguments.clone(), told_apart_by)).or_insert_with(|| {
                calls.push(TracedCall { symbol, arguments, caller });
                calls.len() - 1
            });
        index_of.entry(callee).or_insert(index);
        stuck.extend((graph.has_matched.get(&callee) == Some(&false)).then_some(index));
    }
    let if_without_result = |call: CallId| {
        let has_no_result = stop.is_none() && state.results_of(call).next().is_none();
        index_of.get(&call).copied().filter(|_| has_no_result)
    };
    let waits = graph
        .waits
        .iter()
        .filter_map(|&(caller, callee)| if_without_result(caller).zip(if_without_result(callee)));
    let components = Components::new(calls.len(), &waits.collect::<Vec<_>>());
    let looping = (0..calls.len()).filter(|&at| components.on_cycle(at)).collect();

    let mut values = Values::default();
    let mentioned = calls.iter().flat_map(|call: &TracedCall| call.arguments.iter().copied());
    let copies = values.import(&state.values, mentioned, |head| query.source_head(head));
    calls.iter_mut().flat_map(|call| &mut call.arguments).for_each(|id| *id = copies[id.index()]);
    DeadEnds { values, calls, stuck: distinct(stuck), looping, is_complete: stop.is_none() }
}
