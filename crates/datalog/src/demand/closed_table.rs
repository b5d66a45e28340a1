//! A finished fixpoint as the table of a certificate.
//!
//! By name, that is its calls with their results. By graph, a closure has had several snapshots, of
//! which only the last is the whole function:
//!
//! ```text
//! not:   {}    then {false -> true}    then {false -> true, true -> false}
//! ```
//!
//! So each last snapshot becomes a function of the model, and all that mentions an earlier one is
//! left out. The rest is still closed, since every user of a closure has run with its last snapshot.

use consfree_base::{Numbering, deep};
use consfree_program::{
    Applied, ClosedTable, Head, InstanceId, ModelFunction, Query, Row, TypeId, ValueId, Values,
};
use rustc_hash::FxHashMap;

use super::call_id::CallId;
use super::solution::Solution;
use super::state::DemandState;
use crate::lower::Stage;

impl Solution<'_> {
    /// The run must be complete, and its plan one for facts, which tables every call.
    pub fn closed_table(mut self) -> ClosedTable {
        assert!(self.is_complete(), "only a fixpoint is closed");
        let values = std::mem::take(&mut self.state.values);
        let state @ DemandState { query, code, calls, graphs, .. } = &self.state;
        let all = || calls.all(code).map(|call| (call, code[calls.function(call)]));
        let last_snapshot = |call: CallId| calls.results(call).only().expect("it has a snapshot");

        let (functions, known) = Default::default();
        let mut model = Modelling { query, values, functions, known };
        for (call, function) in all() {
            if let Stage::Graph(ty) = function.stage {
                model.functions.number((ty, last_snapshot(call)));
            }
        }
        let mut table = ClosedTable::default();
        for (ty, graph) in model.functions.items.clone() {
            let applications = model.applications(ty, graph, graphs.domain(ty));
            table.model.push(ModelFunction { closures: Vec::new(), applications });
        }
        for (call, function) in all().filter(|(_, it)| it.instance != InstanceId::GOAL) {
            let copy = function.instance;
            let Some(arguments) = model.arguments(copy, state.arguments_of(call)) else { continue };
            let applied = Applied { copy, arguments };
            if let Stage::Graph(ty) = function.stage {
                let number = model.functions.number((ty, last_snapshot(call)));
                table.model[number as usize].closures.push(applied);
            } else {
                let ty = query.types().after(query[copy].ty, applied.arguments.len());
                let results = state.results_of(call).filter_map(|it| model.value(it, ty)).collect();
                table.rows.push(Row { call: applied, results });
            }
        }
        table.take_values_from(&model.values);
        table
    }
}

/// Replaces graphs by the functions of the model.
struct Modelling<'q> {
    query: &'q Query<'q>,
    values: Values,
    /// The last snapshots. Graphs of two types can be one value, as the empty one is.
    functions: Numbering<(TypeId, ValueId)>,
    known: FxHashMap<(TypeId, ValueId), Option<ValueId>>,
}

impl Modelling<'_> {
    /// `None` if it holds a snapshot that is not a last one.
    fn value(&mut self, value: ValueId, ty: TypeId) -> Option<ValueId> {
        if self.functions.items.is_empty() || self.query.types().order(ty) == 0 {
            return Some(value);
        } else if let Some(&known) = self.known.get(&(ty, value)) {
            return known;
        }
        let modelled = deep(|| self.function_or_pair(value, ty));
        self.known.insert((ty, value), modelled);
        modelled
    }

    fn function_or_pair(&mut self, value: ValueId, ty: TypeId) -> Option<ValueId> {
        let head = self.values.head(value);
        if head == Head::Graph {
            let number = self.functions.find(&(ty, value))?;
            return Some(self.values.intern(Head::Model(number), &[]));
        }
        let parts = self.values.parts(value).to_vec().into_iter();
        let parts: Vec<_> = if let Head::InstanceClosure(copy) = head {
            self.arguments(copy, parts)?
        } else {
            let typed = parts.zip(self.query.types()[ty].parts());
            typed.map(|(part, ty)| self.value(part, ty)).collect::<Option<_>>()?
        };
        Some(self.values.intern(head, &parts))
    }

    fn arguments(
        &mut self,
        copy: InstanceId,
        arguments: impl Iterator<Item = ValueId>,
    ) -> Option<Vec<ValueId>> {
        let typed = arguments.zip(self.query.types().arrows(self.query[copy].ty));
        typed.map(|(argument, (ty, _))| self.value(argument, ty)).collect()
    }

    /// A graph lists only the arguments that have results. The model lists its whole domain.
    fn applications(
        &mut self,
        ty: TypeId,
        graph: ValueId,
        domain: &[ValueId],
    ) -> Vec<(ValueId, Vec<ValueId>)> {
        let (from, to) = self.query.types().arrows(ty).next().expect("a graph is a function");
        let application = |&argument: &ValueId| {
            let results = Vec::from_iter(self.values.results_in(graph, argument)).into_iter();
            Some((
                self.value(argument, from)?,
                results.filter_map(|it| self.value(it, to)).collect(),
            ))
        };
        domain.iter().filter_map(application).collect()
    }
}
