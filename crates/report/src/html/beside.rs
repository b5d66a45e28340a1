//! What stands beside a proof or a table, for `beside.js`.

use std::collections::BTreeMap;

use consfree_analysis::internal::{Legend, Tape};
use consfree_analysis::{Call, Value};
use serde::Serialize;

use super::frame::Frame;

/// The `Legend` of `beside.js`.
#[derive(Default, Serialize)]
pub(super) struct LegendData {
    /// The value of each name.
    pub names: BTreeMap<String, String>,
    pub tape: Option<Tape>,
}

impl LegendData {
    /// With the names that `legend` has given out so far.
    pub fn new(legend: Legend, frame: &Frame) -> Self {
        let names = std::iter::from_fn(|| legend.next_definition());
        let names = names.map(|(name, value)| (name, frame.without_folders(value))).collect();
        Self { names, tape: legend.tape }
    }
}

/// A position in the word, and the argument that points there, from 1; 0 is the result.
pub(super) type Mark = (usize, usize);

/// What a lambda has captured is not shown, so it is not counted.
pub(super) fn marks(legend: &Legend, call: &Call, result: Option<Value>) -> Vec<Mark> {
    let captured = call.helper().map_or(0, |helper| helper.captured.len());
    let arguments = call.arguments().into_iter().skip(captured).zip(1..);
    let mut marks = Vec::new();
    for (value, number) in arguments.chain(result.map(|it| (it, 0))) {
        marks.extend(legend.positions(&value).into_iter().map(|it| (it, number)));
    }
    marks
}
