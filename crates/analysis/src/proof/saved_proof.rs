//! A proof as it is stored, and its names resolved against a program.

use std::path::Path;
use std::sync::Arc;

use consfree_program::{self as typed, Head, Program};
use consfree_syntax::Source;
use serde::Deserialize;

use super::derivation::Proof;
use super::evidence::Objection;
use super::stored::{self, Resolved, StoredValue, VERSION, Wanted};
use crate::diagnostics::Error;
use crate::terms::ValueKind;

const PROOF: Wanted = Wanted { name: "proof", hint: "a proof is what `json::write_proof` prints" };

/// A proof by names alone, which [`crate::Program::verify`] checks.
#[derive(Debug)]
#[non_exhaustive]
pub struct SavedProof(pub(crate) Document);

#[derive(Debug, Deserialize)]
#[serde(expecting = "struct SavedProof")]
pub(crate) struct Document {
    version: u32,
    pub query: String,
    result: Option<u32>,
    #[serde(default)]
    values: Vec<StoredValue<String>>,
    #[serde(default)]
    steps: Vec<SavedStep>,
}

#[derive(Debug, Deserialize)]
#[serde(expecting = "struct Step")]
struct SavedStep {
    function: String,
    arguments: Vec<u32>,
    result: u32,
    rule: usize,
}

impl SavedProof {
    /// Reads the JSON of a proof from a file, or from standard input for `-`.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read(&stored::load(path.as_ref())?)
    }

    /// Reads the JSON of a proof.
    pub fn parse(json: &str) -> Result<Self, Error> {
        Self::read(&Arc::new(Source::new("<proof>", json)))
    }

    pub(super) fn read(source: &Arc<Source>) -> Result<Self, Error> {
        let document: Document = PROOF.parse(source)?;
        PROOF.require_version(source, document.version)?;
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
            StoredValue {
                id: value.index() as u32,
                constructor: name_as(ValueKind::Constructor),
                closure: name_as(ValueKind::Closure),
                pair: is_pair.then(|| [parts[0], parts[1]]),
                model: None,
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
        let closure =
            |name: &String| symbol(program, name).map(|id| (Head::Closure(id), program[id].arity));
        let table = Resolved::new(program, &self.values, closure, 0).map_err(|it| (None, it))?;
        let mut steps = typed::ProofSteps::default();
        let mut add = |step: &SavedStep| -> Result<_, String> {
            let symbol = symbol(program, &step.function)?;
            Ok(steps.push(typed::ProofStep {
                symbol,
                arguments: &table.list(&step.arguments)?,
                result: table.value(step.result)?,
                rule: step.rule,
                premises: &[],
                ends_in_call: false,
            }))
        };
        for (index, step) in self.steps.iter().enumerate() {
            add(step).map_err(|reason| (Some(index), reason))?;
        }
        let result = self.result.ok_or_else(|| "this document claims no result".to_owned());
        let result = result.and_then(|id| table.value(id)).map_err(|reason| (None, reason))?;
        Ok(typed::Proof { values: table.values, steps, result, premises: Vec::new() })
    }
}

fn symbol(program: &Program, name: &str) -> Result<typed::SymbolId, String> {
    program.symbol_named(name).ok_or_else(|| format!("the program defines no symbol `{name}`"))
}
