//! The table of values that `facts` and proofs share.

use consfree_program::{ConstructorId, Head, Program, SymbolId, ValueId, Values};
use consfree_syntax::quote_name;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Stream, TEXT_LENGTH, shortened};

/// One value. It has exactly one of `constructor`, `pair`, `closure` and `graph`, and refers only to earlier values.
#[derive(Default, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Value {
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

/// A store, with the ids that its values have in JSON.
#[derive(Clone, Copy)]
pub(crate) struct Numbered<'a> {
    pub program: &'a Program,
    pub values: &'a Values,
}

impl<'a> Numbered<'a> {
    /// A store starts with `[]`, `false` and `true`, which a rewriting system does not have.
    fn hidden(self) -> u32 {
        if self.program.has_prelude() { 0 } else { ValueId::TRUE.0 + 1 }
    }

    pub fn id(self, value: ValueId) -> u32 {
        value.0 - self.hidden()
    }

    pub fn ids(self, values: &[ValueId]) -> Vec<u32> {
        values.iter().map(|&value| self.id(value)).collect()
    }

    pub fn text(self, value: ValueId) -> String {
        shortened(&self.values.print_within(self.program, value, TEXT_LENGTH - 12), TEXT_LENGTH)
    }

    /// Long arguments share the room, so that the last one still shows.
    pub fn call_text(self, symbol: SymbolId, arguments: &[ValueId]) -> String {
        let print = |limit| self.values.print_call(self.program, symbol, arguments, limit);
        let whole = print(TEXT_LENGTH);
        if whole.len() <= TEXT_LENGTH {
            whole
        } else {
            shortened(&print(TEXT_LENGTH * 2 / 3 / arguments.len().max(1)), TEXT_LENGTH)
        }
    }

    pub fn table(self) -> Stream<'a, Value> {
        Stream::new(self.values.ids().skip(self.hidden() as usize).map(move |id| self.value(id)))
    }

    fn value(self, id: ValueId) -> Value {
        let parts = self.ids(self.values.parts(id));
        let value = Value { id: self.id(id), text: self.text(id), ..Value::default() };
        match self.values.head(id) {
            Head::Constructor(id) => Value {
                constructor: Some(constructor_name(self.program, id)),
                arguments: Some(parts),
                ..value
            },
            Head::Closure(id) => Value {
                closure: Some(self.program[id].name.clone()),
                arguments: Some(parts),
                ..value
            },
            Head::Pair => Value { pair: Some([parts[0], parts[1]]), ..value },
            Head::Graph => Value { graph: Some(parts.as_chunks().0.to_vec()), ..value },
            Head::InstanceClosure(_) => {
                unreachable!("engines export closures in the source's terms")
            }
        }
    }
}

/// Its bare name, but in backticks where that would read as one of the list constructors.
pub(crate) fn constructor_name(program: &Program, id: ConstructorId) -> String {
    let constructor = &program[id];
    let shadows = program.has_prelude()
        && constructor.span.is_some()
        && matches!(constructor.name.trim_matches('`'), "[]" | "::");
    if shadows { quote_name(&constructor.name).into_owned() } else { constructor.name.clone() }
}
