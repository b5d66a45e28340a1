//! What an engine derived, in the source's terms: the copies of a symbol are merged again.

use consfree_base::{Limit, distinct};
use consfree_program::{InstanceId, Query, SymbolId, ValueId, Values};

use crate::domain::data_subterms;

/// A symbol with as many arguments as its arity, and the results confirmed for it.
#[derive(Debug)]
pub struct CallFact {
    pub symbol: SymbolId,
    pub arguments: Vec<ValueId>,
    pub results: Vec<ValueId>,
}

#[derive(Debug)]
pub struct Facts {
    pub values: Values,
    /// The paper's set B.
    pub domain: Vec<ValueId>,
    /// Sorted by symbol, then by arguments.
    pub calls: Vec<CallFact>,
    pub results: Vec<ValueId>,
    pub stop: Option<Limit>,
}

impl Facts {
    /// Copies an engine's facts, and the values that they mention, out of its `store`. Each row is a
    /// call: an instance, its arguments and its results. One row must be the goal's, whose arguments
    /// are the input and whose results are the query's. The values in `also` are copied even if no
    /// row mentions them.
    pub(crate) fn export(
        query: &Query,
        store: &Values,
        also: impl Iterator<Item = ValueId>,
        mut rows: Vec<(InstanceId, Vec<ValueId>, Vec<ValueId>)>,
        stop: Option<Limit>,
    ) -> Self {
        let mut values = Values::default();
        let mentioned =
            rows.iter().flat_map(|(_, arguments, results)| arguments.iter().chain(results));
        let copies =
            values.import(store, mentioned.copied().chain(also), |head| query.source_head(head));
        for (_, arguments, results) in &mut rows {
            arguments.iter_mut().chain(results).for_each(|id| *id = copies[id.index()]);
        }
        let (mut input, mut query_results, mut calls) =
            (Vec::new(), Vec::new(), Vec::with_capacity(rows.len()));
        for (instance, arguments, results) in rows {
            match query[instance].symbol {
                Some(symbol) => calls.push(CallFact { symbol, arguments, results }),
                None => (input, query_results) = (arguments, results),
            }
        }
        calls.sort_unstable_by(|a, b| (a.symbol, &a.arguments).cmp(&(b.symbol, &b.arguments)));
        calls.dedup_by(|later, kept| {
            let same = (later.symbol, &later.arguments) == (kept.symbol, &kept.arguments);
            if same {
                kept.results.append(&mut later.results);
            }
            same
        });
        for results in calls.iter_mut().map(|call| &mut call.results).chain([&mut query_results]) {
            *results = distinct(std::mem::take(results));
        }
        let domain = data_subterms(query, &mut values, &input);
        Self { values, domain, calls, results: query_results, stop }
    }
}
