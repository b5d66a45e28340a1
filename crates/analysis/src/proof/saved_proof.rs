//! A proof as it is stored, and its names resolved against a program.

use std::path::Path;
use std::sync::Arc;

use consfree_program::{self as typed, Head, Program, ValueId, Values};
use consfree_syntax::{Code, Diagnostic, Source, Span};
use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::derivation::Proof;
use crate::diagnostics::Error;
use crate::load::read_within;
use crate::terms::{ValueKind, constructor_name};

/// The version of the proof format, and of every JSON document.
pub const VERSION: u32 = 1;
const MAX_BYTES: usize = 2 << 30;

/// A proof by names alone, which [`crate::Program::verify`] checks.
#[derive(Debug)]
#[non_exhaustive]
pub struct SavedProof(pub(crate) Document);

/// Fields that a later release adds are ignored.
#[derive(Debug, Deserialize)]
#[serde(expecting = "struct SavedProof")]
pub(crate) struct Document {
    version: u32,
    pub query: String,
    result: Option<u32>,
    #[serde(default)]
    values: Vec<SavedValue>,
    #[serde(default)]
    steps: Vec<SavedStep>,
}

#[derive(Debug, Deserialize)]
#[serde(expecting = "struct Value")]
struct SavedValue {
    id: u32,
    constructor: Option<String>,
    pair: Option<[u32; 2]>,
    closure: Option<String>,
    graph: Option<Vec<[u32; 2]>>,
    arguments: Option<Vec<u32>>,
}

#[derive(Debug, Deserialize)]
#[serde(expecting = "struct Step")]
struct SavedStep {
    function: String,
    arguments: Vec<u32>,
    result: u32,
    rule: usize,
}

/// Why a saved proof is not one for this program, with the step at fault if there is one.
pub(crate) type Objection = (Option<usize>, String);

impl SavedProof {
    /// Reads the JSON of a proof from a file, or from standard input for `-`.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read(&read_within(path.as_ref(), MAX_BYTES)?)
    }

    /// Reads the JSON of a proof.
    pub fn parse(json: &str) -> Result<Self, Error> {
        Self::read(&Arc::new(Source::new("<proof>", json)))
    }

    fn read(source: &Arc<Source>) -> Result<Self, Error> {
        let refuse = |span, message: &str| {
            let error = Diagnostic::error(Code::Proof, span, message);
            Error::new(source, [error.hint("a proof is what `json::write_proof` prints")])
        };
        let document: Document = serde_json::from_str(source.text()).map_err(|error| {
            let (text, line) = (source.text(), source.line_span(error.line()).range());
            let at = text
                .floor_char_boundary((line.start + error.column().saturating_sub(1)).min(line.end));
            let cause = error.to_string();
            let cause = cause.split(" at line ").next().unwrap_or_default();
            let span = Span::new(at, text.ceil_char_boundary((at + 1).min(text.len())));
            refuse(span, &format!("this is not a proof: {cause}"))
        })?;
        if document.version != VERSION {
            let message = "this proof has a format version that this release does not know";
            return Err(refuse(Span::default(), message));
        }
        Ok(Self(document))
    }
}

impl From<&Proof> for SavedProof {
    fn from(proof: &Proof) -> Self {
        let ids =
            |values: Vec<crate::Value>| Vec::from_iter(values.iter().map(|it| it.index() as u32));
        let values = proof.values().map(|value| {
            let (parts, name_as) =
                (ids(value.parts()), |kind| value.name().filter(|_| value.kind() == kind));
            let is_pair = value.kind() == ValueKind::Pair;
            SavedValue {
                id: value.index() as u32,
                constructor: name_as(ValueKind::Constructor),
                closure: name_as(ValueKind::Closure),
                pair: is_pair.then(|| [parts[0], parts[1]]),
                graph: None,
                arguments: (!is_pair).then_some(parts),
            }
        });
        let steps = proof.steps().map(|step| SavedStep {
            function: step.call().function().to_owned(),
            arguments: ids(step.call().arguments()),
            result: step.result().index() as u32,
            rule: step.rule(),
        });
        Self(Document {
            version: VERSION,
            query: proof.query().to_owned(),
            result: Some(proof.result().index() as u32),
            values: values.collect(),
            steps: steps.collect(),
        })
    }
}

impl Document {
    /// Resolves its names and ids. It says nothing yet about whether the steps hold.
    pub(crate) fn resolve(&self, program: &Program) -> Result<typed::Proof, Objection> {
        let (values, ids) = self.values(program).map_err(|reason| (None, reason))?;
        let value = |id: u32| {
            ids.get(id as usize).copied().ok_or_else(|| format!("there is no value {id}"))
        };
        let mut steps = typed::ProofSteps::default();
        let mut add = |step: &SavedStep| -> Result<_, String> {
            let symbol = symbol(program, &step.function)?;
            let arguments: Result<Vec<_>, _> = step.arguments.iter().map(|&id| value(id)).collect();
            Ok(steps.push(typed::ProofStep {
                symbol,
                arguments: &arguments?,
                result: value(step.result)?,
                rule: step.rule,
                premises: &[],
                ends_in_call: false,
            }))
        };
        for (index, step) in self.steps.iter().enumerate() {
            add(step).map_err(|reason| (Some(index), reason))?;
        }
        let result = self.result.ok_or_else(|| "this document claims no result".to_owned());
        let result = result.and_then(value).map_err(|reason| (None, reason))?;
        Ok(typed::Proof { values, steps, result, premises: Vec::new() })
    }

    fn values(&self, program: &Program) -> Result<(Values, Vec<ValueId>), String> {
        let declared =
            program.constructors().filter(|(_, it)| it.span.is_some() || program.has_built_ins());
        let constructors: FxHashMap<_, _> =
            declared.map(|(id, _)| (constructor_name(program, id), id)).collect();
        let (mut values, mut ids) = (Values::default(), Vec::new());
        for (index, value) in self.values.iter().enumerate() {
            let fault = |problem: &str| format!("value {index} {problem}");
            let arguments = value.arguments.as_deref().unwrap_or_default();
            if value.id as usize != index {
                return Err(fault(&format!("has the id {}", value.id)));
            }
            let SavedValue { constructor, pair, closure, graph, .. } = value;
            let (head, parts, fits) = match (constructor, pair, closure, graph) {
                (Some(name), None, None, None) => {
                    let unknown = || format!("the program has no constructor `{name}`");
                    let &id = constructors.get(name).ok_or_else(unknown)?;
                    (Head::Constructor(id), arguments, arguments.len() == program[id].fields.len())
                }
                (None, Some(pair), None, None) => (Head::Pair, &pair[..], arguments.is_empty()),
                (None, None, Some(name), None) => {
                    let id = symbol(program, name)?;
                    (Head::Closure(id), arguments, arguments.len() < program[id].arity)
                }
                _ => {
                    return Err(fault("is not exactly one of a constructor, a pair and a closure"));
                }
            };
            if !fits {
                return Err(fault("has the wrong number of arguments"));
            }
            let parts: Option<Vec<_>> =
                parts.iter().map(|&part| ids.get(part as usize).copied()).collect();
            let parts = parts.ok_or_else(|| fault("refers to a value that is not before it"))?;
            ids.push(values.intern(head, &parts));
        }
        Ok((values, ids))
    }
}

fn symbol(program: &Program, name: &str) -> Result<typed::SymbolId, String> {
    program.symbol_named(name).ok_or_else(|| format!("the program defines no symbol `{name}`"))
}
