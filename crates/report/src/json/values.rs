//! The table of values that `facts` and proofs share.

use consfree_analysis::{self as analysis, ValueKind};
use schemars::JsonSchema;
use serde::Serialize;

use super::lazy::Stream;

/// One value. It has exactly one of `constructor`, `pair`, `closure` and `graph`, and refers only to earlier values.
#[derive(Default, Serialize, JsonSchema)]
pub struct Value {
    /// Its index in `values`.
    pub id: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub constructor: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pair: Option<[u32; 2]>,
    /// A defined symbol with fewer arguments than its arity.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub closure: Option<String>,
    /// A function as its (argument, result) pairs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub graph: Option<Vec<[u32; 2]>>,
    /// Those of a constructor or a closure.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub arguments: Option<Vec<u32>>,
    /// In `.cf` syntax, cut to about 80 characters.
    #[serde(default)]
    pub text: String,
}

pub fn id(value: &analysis::Value) -> u32 {
    value.index() as u32
}

pub fn ids(values: &[analysis::Value]) -> Vec<u32> {
    values.iter().map(id).collect()
}

pub fn table<'a>(values: impl Iterator<Item = analysis::Value> + 'a) -> Stream<'a, Value> {
    Stream::new(values.map(|value| {
        let parts = ids(&value.parts());
        let row = Value { id: id(&value), text: value.brief(), ..Value::default() };
        match value.kind() {
            ValueKind::Constructor => {
                Value { constructor: value.name(), arguments: Some(parts), ..row }
            }
            ValueKind::Pair => Value { pair: Some([parts[0], parts[1]]), ..row },
            ValueKind::Graph => Value { graph: Some(parts.as_chunks().0.to_vec()), ..row },
            _ => Value { closure: value.name(), arguments: Some(parts), ..row },
        }
    }))
}
