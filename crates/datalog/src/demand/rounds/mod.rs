//! The round in which Algorithm 1 would confirm each statement of a run.
//!
//! The engine goes depth first, so the order in which it finds statements means nothing. A
//! statement's round is one more than that of the latest one that it needs, in its best derivation:
//!
//! ```text
//! f x -> g x          g true ≈ true    round 0
//! f x -> x            f true ≈ true    round 0 by the second rule, though the first is tried first
//! g x -> x
//! ```
//!
//! So the run keeps all [`inferences`], also those that give nothing new. [`earliest`] then goes
//! through them breadth first.

mod earliest;
mod inferences;

use consfree_base::{Budget, Limit, Numbering};
use consfree_program::{Input, Query, SymbolId, ValueId};

use self::earliest::{Confirmed, earliest};
use self::inferences::{Inferences, Node, NodeId};
use super::plan::{Closures, Plan};
use super::solution::Solution;
use crate::exhaustive::{Statement, Subject};
use crate::facts::Facts;
use crate::lower::Purpose;
use crate::rounds::{Confirmations, Reason};

/// The facts of a query, and each of their statements with its round. A closure by graph has a
/// statement for each of its snapshots.
pub fn rounds(
    query: &Query,
    input: Input,
    closures: Closures,
    budget: &Budget,
) -> Result<(Facts, Confirmations<'static>), Limit> {
    let plan = Plan::for_purpose(query, closures, Purpose::Plain);
    let mut run: Solution<Inferences> = plan.race(input, None, budget);
    if let Some(limit) = run.stop {
        return Err(limit);
    }
    let mut inferences = std::mem::take(&mut run.state.recorder);
    let (mut facts, state) = (run.facts(), &run.state);
    let mentioned = inferences
        .statements()
        .flat_map(|(_, call, result)| state.arguments_of(call).chain([result]));
    let copies = facts.values.import(&state.values, mentioned, |head| query.source_head(head));

    // The copies of a symbol are one again, as in the facts. The goal has no symbol, and is dropped.
    let mut merged: Numbering<(SymbolId, Vec<ValueId>, ValueId)> = Numbering::default();
    let mut statement_of = vec![None; inferences.node_count()];
    for (node, call, result) in inferences.statements() {
        let copy = state.code[state.calls.function(call)].instance;
        let arguments = state.arguments_of(call).map(|it| copies[it.index()]).collect();
        let key = query[copy].symbol.map(|symbol| (symbol, arguments, copies[result.index()]));
        statement_of[node.index()] = key.map(|key| merged.number(key));
    }
    let order = |node: NodeId| statement_of[node.index()].map(|it| &merged.items[it as usize]);
    inferences.merge(|node| statement_of[node.index()]);

    let mut indices = vec![0; inferences.node_count()];
    let mut confirmations = Vec::new();
    for Confirmed { node, round, grounds } in earliest(&inferences, order, budget)? {
        let (symbol, arguments, result) = order(node).expect("it is a statement").clone();
        let mut reason = Reason::default();
        for ground in grounds {
            match inferences[ground] {
                Node::Start { rule } => reason.rule = rule.map(|it| it as usize),
                _ => reason.premises.push(indices[ground.index()]),
            }
        }
        indices[node.index()] = confirmations.len();
        let subject = Subject::Call(arguments);
        confirmations.push((Statement { symbol, subject, result, round }, reason));
    }
    Ok((facts, confirmations))
}
