//! What stored proofs and certificates share: reading the JSON, and its table of values.

use std::path::Path;
use std::sync::Arc;

use consfree_base::wording::quoted;
use consfree_program::{Head, Program, ValueId, Values};
use consfree_syntax::{Code, Diagnostic, Source, Span};
use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::diagnostics::Error;
use crate::load::read_within;
use crate::terms::constructor_name;

/// The version of the formats of proofs and certificates, and of every JSON document.
pub const VERSION: u32 = 1;
const MAX_BYTES: usize = 2 << 30;

/// What messages call a kind of document, and the hint that says where to get one.
pub(crate) struct Wanted {
    pub name: &'static str,
    pub hint: &'static str,
}

pub(crate) fn load(path: &Path) -> Result<Arc<Source>, Error> {
    read_within(path, MAX_BYTES)
}

impl Wanted {
    /// Fields that a later release adds are ignored.
    pub fn parse<T: DeserializeOwned>(&self, source: &Arc<Source>) -> Result<T, Error> {
        serde_json::from_str(source.text()).map_err(|error| {
            let (text, line) = (source.text(), source.line_span(error.line()).range());
            let at = text
                .floor_char_boundary((line.start + error.column().saturating_sub(1)).min(line.end));
            let cause = error.to_string();
            let cause = cause.split(" at line ").next().unwrap_or_default();
            let span = Span::new(at, text.ceil_char_boundary((at + 1).min(text.len())));
            self.refuse(source, span, &format!("this is not a {}: {cause}", self.name))
        })
    }

    pub fn require_version(&self, source: &Arc<Source>, version: u32) -> Result<(), Error> {
        if version == VERSION {
            return Ok(());
        }
        let message =
            format!("this {} has a format version that this release does not know", self.name);
        Err(self.refuse(source, Span::default(), &message))
    }

    pub fn refuse(&self, source: &Arc<Source>, span: Span, message: &str) -> Error {
        Error::new(source, [Diagnostic::error(Code::Proof, span, message).hint(self.hint)])
    }
}

/// One value. It has exactly one of `constructor`, `pair`, `closure` and `model`, and refers only to earlier values.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "Value"))]
#[serde(expecting = "struct Value")]
pub(crate) struct StoredValue<Symbol> {
    /// Its index in `values`.
    pub id: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub constructor: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pair: Option<[u32; 2]>,
    /// The index in `tables` of a symbol that lacks arguments.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub closure: Option<Symbol>,
    /// The index of a function in `model`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model: Option<u32>,
    /// As `facts` prints a function. No evidence has one, so it is read only to be refused.
    #[serde(skip_serializing)]
    #[cfg_attr(feature = "schema", schemars(skip))]
    pub graph: Option<Vec<[u32; 2]>>,
    /// Those of a constructor or a closure.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub arguments: Option<Vec<u32>>,
}

/// A table of values, with its names resolved. Equal values are one, whatever their ids.
pub(crate) struct Resolved {
    pub values: Values,
    ids: Vec<ValueId>,
}

impl<Symbol> StoredValue<Symbol> {
    /// Its head, and the ids of its parts.
    fn head_and_parts(
        &self,
        constructor: impl Fn(&str) -> Result<(Head, usize), String>,
        closure: impl Fn(&Symbol) -> Result<(Head, usize), String>,
        model_size: usize,
    ) -> Result<(Head, &[u32]), String> {
        let fault = |problem: &str| Err(format!("value {} {problem}", self.id));
        let arguments = self.arguments.as_deref().unwrap_or_default();
        let kinds = (&self.constructor, &self.pair, &self.closure, self.model, &self.graph);
        let (head, parts, fits) = match kinds {
            (Some(name), None, None, None, None) => {
                let (head, fields) = constructor(name)?;
                (head, arguments, arguments.len() == fields)
            }
            (None, Some(pair), None, None, None) => (Head::Pair, &pair[..], arguments.is_empty()),
            (None, None, Some(symbol), None, None) => {
                let (head, arity) = closure(symbol)?;
                (head, arguments, arguments.len() < arity)
            }
            (None, None, None, Some(number), None) if (number as usize) < model_size => {
                (Head::Model(number), arguments, arguments.is_empty())
            }
            (None, None, None, Some(_), None) => return fault("is no function of the model"),
            _ => return fault("is not exactly one of a constructor, a pair and a closure"),
        };
        if fits { Ok((head, parts)) } else { fault("has the wrong number of arguments") }
    }
}

impl Resolved {
    /// A proof names a closure's symbol, and a certificate gives the index of its table. So the
    /// caller's `closure` looks up its head and its arity. A proof's `model_size` is 0.
    pub fn new<Symbol>(
        program: &Program,
        stored: &[StoredValue<Symbol>],
        closure: impl Fn(&Symbol) -> Result<(Head, usize), String>,
        model_size: usize,
    ) -> Result<Self, String> {
        let declared = program
            .constructors()
            .filter(|(_, it)| it.span.is_some() || program.has_truth_values());
        let constructors: FxHashMap<_, _> =
            declared.map(|(id, _)| (constructor_name(program, id), id)).collect();
        let constructor = |name: &str| match constructors.get(name) {
            Some(&id) => Ok((Head::Constructor(id), program[id].fields.len())),
            None => Err(format!("the program has no constructor {}", quoted(name))),
        };
        let (mut values, mut ids) = (Values::default(), Vec::new());
        for (index, value) in stored.iter().enumerate() {
            let fault = |problem: &str| format!("value {index} {problem}");
            if value.id as usize != index {
                return Err(fault(&format!("has the id {}", value.id)));
            }
            let (head, parts) = value.head_and_parts(constructor, &closure, model_size)?;
            let parts: Option<Vec<_>> =
                parts.iter().map(|&part| ids.get(part as usize).copied()).collect();
            let parts = parts.ok_or_else(|| fault("refers to a value that is not before it"))?;
            ids.push(values.intern(head, &parts));
        }
        Ok(Self { values, ids })
    }

    pub fn value(&self, id: u32) -> Result<ValueId, String> {
        self.ids.get(id as usize).copied().ok_or_else(|| format!("there is no value {id}"))
    }

    pub fn list(&self, ids: &[u32]) -> Result<Vec<ValueId>, String> {
        ids.iter().map(|&id| self.value(id)).collect()
    }
}
