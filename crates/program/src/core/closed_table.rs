//! A table of calls that is claimed to hold all their results: the content of a certificate.

use crate::{InstanceId, ValueId, Values};

/// Its values are data, pairs, closures by name ([`crate::Head::InstanceClosure`]) and the
/// functions of its model ([`crate::Head::Model`]).
#[derive(Clone, Debug, Default)]
pub struct ClosedTable {
    pub values: Values,
    pub rows: Vec<Row>,
    /// By number. Empty if all closures go by name.
    pub model: Vec<ModelFunction>,
}

/// A copy of a symbol with some arguments: a call if it has all of them, and else a closure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Applied {
    pub copy: InstanceId,
    pub arguments: Vec<ValueId>,
}

/// The call, which has as many arguments as its arity, reaches nothing but these results.
#[derive(Clone, Debug)]
pub struct Row {
    pub call: Applied,
    pub results: Vec<ValueId>,
}

/// One value that stands for several closures, and so for all those that are built like them.
#[derive(Clone, Debug, Default)]
pub struct ModelFunction {
    pub closures: Vec<Applied>,
    /// Each argument that it may be applied to, and all that it can give there.
    pub applications: Vec<(ValueId, Vec<ValueId>)>,
}

impl ClosedTable {
    /// For a table whose ids still point into the engine's `store`: copies just the values that it
    /// mentions into `self.values`, and changes the ids to match.
    pub fn take_values_from(&mut self, store: &Values) {
        let mut values = Values::default();
        let copies = values.import(store, self.mentions().map(|it| *it), |head| head);
        self.mentions().for_each(|it| *it = copies[it.index()]);
        self.values = values;
    }

    fn mentions(&mut self) -> impl Iterator<Item = &mut ValueId> {
        let in_rows = self.rows.iter_mut();
        let in_rows = in_rows.flat_map(|it| it.call.arguments.iter_mut().chain(&mut it.results));
        in_rows.chain(self.model.iter_mut().flat_map(|ModelFunction { closures, applications }| {
            let applications = applications.iter_mut();
            let in_closures = closures.iter_mut().flat_map(|it| &mut it.arguments);
            in_closures.chain(applications.flat_map(|(from, to)| [from].into_iter().chain(to)))
        }))
    }
}
