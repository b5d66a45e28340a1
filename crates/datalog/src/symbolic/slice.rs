//! The calls and results that can lead to a wanted result. No diagram is made for the others.
//!
//! ```text
//! start w -> same w (suffix w) && ...
//! ```
//!
//! If only `true` is wanted, it does not matter on which words `same` gives `false`. Nor does a call
//! matter at all if what follows it must fail, say because it has guessed a suffix of the wrong length.
//! Those are often the calls whose diagrams are large.
//!
//! A derivation on any one word is also one of the [rehearsal](super::rehearsal). So all its tuples are
//! in the slice, and leaving out the others loses no word.

use std::rc::Rc;

use consfree_diagrams::Guard;
use consfree_program::{ValueId, Values};
use rustc_hash::FxHashSet;

use super::calls::{CallId, Calls};
use crate::lower::FunctionId;
use crate::rows::Rows;

pub(super) struct Slice {
    /// Those of the rehearsal. The rows have its ids.
    values: Values,
    /// A function and its arguments.
    calls: Rows,
    /// The number of a call, and a value.
    results: Rows,
    /// The rehearsal has run some of their calls in place of reading their results, so it cannot
    /// tell which of those are needed.
    fused: FxHashSet<FunctionId>,
}

impl Slice {
    pub fn new(values: Values, rehearsed: &Calls, is_needed: impl Fn(Guard) -> bool) -> Self {
        let (mut calls, mut results, mut fused) =
            (Rows::default(), Rows::default(), FxHashSet::default());
        for call in rehearsed.all() {
            if rehearsed[call].continuation.is_some() {
                fused.insert(rehearsed.function(call));
                continue;
            }
            for result in rehearsed.results(call).filter(|it| is_needed(it.guard)) {
                let arguments = rehearsed.arguments(call).map(|it| it.0);
                let (number, _) =
                    calls.intern([rehearsed.function(call).0].into_iter().chain(arguments));
                results.intern([number as u32, result.value.0]);
            }
        }
        Self { values, calls, results, fused }
    }

    pub fn is_empty(&self) -> bool {
        self.calls.is_empty()
    }

    pub fn bytes(&self) -> usize {
        self.values.bytes() + self.calls.bytes() + self.results.bytes()
    }
}

/// Which results of a call are needed.
#[derive(Clone, Copy, PartialEq)]
enum Need {
    None,
    /// Those that the slice lists under this number.
    Listed(u32),
    All,
}

/// A slice, for a fixpoint that numbers its calls and values in its own way.
pub(super) struct Filter {
    slice: Rc<Slice>,
    /// By value, as far as they were asked for: its id in the slice.
    values: Vec<Option<ValueId>>,
    /// By call, likewise.
    needs: Vec<Need>,
}

impl Filter {
    pub fn new(slice: Rc<Slice>) -> Self {
        Self { slice, values: Vec::new(), needs: Vec::new() }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.values[..]) + size_of_val(&self.needs[..])
    }

    pub fn needs_call(&mut self, call: CallId, calls: &Calls, values: &Values) -> bool {
        self.need(call, calls, values) != Need::None
    }

    pub fn needs_result(
        &mut self,
        call: CallId,
        value: ValueId,
        calls: &Calls,
        values: &Values,
    ) -> bool {
        match self.need(call, calls, values) {
            Need::None => false,
            Need::Listed(number) => self
                .translate(value, values)
                .is_some_and(|value| self.slice.results.find(&[number, value.0]).is_some()),
            Need::All => true,
        }
    }

    fn need(&mut self, call: CallId, calls: &Calls, values: &Values) -> Need {
        for new in (self.needs.len()..=call.index()).map(CallId::new) {
            let function = calls.function(new);
            let need = if calls[new].continuation.is_some() || self.slice.fused.contains(&function)
            {
                Need::All
            } else {
                let arguments = calls.arguments(new).map(|it| Some(self.translate(it, values)?.0));
                let row: Option<Vec<_>> = [Some(function.0)].into_iter().chain(arguments).collect();
                let number = row.and_then(|row| self.slice.calls.find(&row));
                number.map_or(Need::None, |number| Need::Listed(number as u32))
            };
            self.needs.push(need);
        }
        self.needs[call.index()]
    }

    fn translate(&mut self, value: ValueId, values: &Values) -> Option<ValueId> {
        // A value's parts have smaller ids, so they are translated before it.
        for new in (self.values.len()..=value.index()).map(ValueId::new) {
            let parts: Option<Vec<_>> =
                values.parts(new).iter().map(|it| self.values[it.index()]).collect();
            self.values
                .push(parts.and_then(|parts| self.slice.values.find(values.head(new), &parts)));
        }
        self.values[value.index()]
    }
}
