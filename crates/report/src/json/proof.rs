//! The documents of `explain`, and reading a saved proof back.

use consfree_program::{self as typed, Head, Program, ValueId, Values};
use rustc_hash::FxHashMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::values::{Numbered, Value, constructor_name};
use super::{Stream, VERSION};

/// A proof that a query reaches a value. Numbers that stand for values are indices into `values`.
#[derive(Serialize, JsonSchema)]
pub(crate) struct Proof<'a> {
    /// In `.cf` syntax, in full.
    query: &'a str,
    result: u32,
    /// Never graphs.
    values: Stream<'a, Value>,
    /// In an order in which each step comes after those that it rests on.
    steps: Stream<'a, Step>,
}

/// `function arguments` reaches `result`.
#[derive(Serialize, Deserialize, JsonSchema)]
pub(crate) struct Step {
    function: String,
    arguments: Vec<u32>,
    result: u32,
    /// Counted from 0 among the symbol's rules, in file order.
    rule: usize,
}

impl<'a> Proof<'a> {
    pub fn new(program: &'a Program, query: &'a str, proof: &'a typed::Proof) -> Self {
        let numbered = Numbered { program, values: &proof.values };
        let steps = proof.steps.iter().map(move |step| Step {
            function: program[step.symbol].name.clone(),
            arguments: numbered.ids(&step.arguments),
            result: numbered.id(step.result),
            rule: step.rule,
        });
        Self {
            query,
            result: numbered.id(proof.result),
            values: numbered.table(),
            steps: Stream::new(steps),
        }
    }
}

/// Why a query does not reach a value.
#[derive(Default, Serialize, JsonSchema)]
pub(crate) struct WhyNot {
    pub query: String,
    /// Always null: nothing is proved.
    pub result: (),
    /// False if a limit stopped the work, so that the value may yet be reached.
    pub complete: bool,
    /// The value that was asked for, if there was one.
    pub wanted: Option<String>,
    /// The query's results instead, printed and sorted bytewise.
    pub results: Vec<String>,
    /// The first calls that match no rule.
    pub stuck: Vec<DeadEnd>,
    pub stuck_count: usize,
    /// The first calls that have no result and lead back to themselves.
    pub looping: Vec<DeadEnd>,
    pub looping_count: usize,
    /// Whether every call was examined. If not, there may be more stuck calls, and loops are not known.
    pub all_calls_examined: bool,
}

#[derive(Serialize, JsonSchema)]
pub(crate) struct DeadEnd {
    pub function: String,
    /// The line of the symbol's first declaration.
    pub line: usize,
    /// The call, cut to about 80 characters.
    pub call: String,
    /// The calls that led to it, from the query on. Of a long path, the two ends with `…` between.
    pub path: Vec<String>,
}

/// A proof as it is read. Fields that a later release adds are ignored.
#[derive(Deserialize)]
pub(crate) struct SavedProof {
    version: u32,
    pub query: String,
    result: Option<u32>,
    #[serde(default)]
    values: Vec<Value>,
    #[serde(default)]
    steps: Vec<Step>,
}

/// Why a saved proof is not one for this program, with the step at fault if there is one.
pub(crate) type Refusal = (Option<usize>, String);

impl SavedProof {
    pub fn has_known_version(&self) -> bool {
        self.version == VERSION
    }

    /// Resolves its names and ids. It says nothing yet about whether the steps hold.
    pub fn resolve(&self, program: &Program) -> Result<typed::Proof, Refusal> {
        let (values, ids) = self.values(program).map_err(|reason| (None, reason))?;
        let value = |id: u32| {
            ids.get(id as usize).copied().ok_or_else(|| format!("there is no value {id}"))
        };
        let step = |step: &Step| -> Result<_, String> {
            Ok(typed::Step {
                symbol: symbol(program, &step.function)?,
                arguments: step.arguments.iter().map(|&id| value(id)).collect::<Result<_, _>>()?,
                result: value(step.result)?,
                rule: step.rule,
                premises: Vec::new(),
            })
        };
        let steps = self
            .steps
            .iter()
            .enumerate()
            .map(|(index, it)| step(it).map_err(|reason| (Some(index), reason)));
        let steps = steps.collect::<Result<_, _>>()?;
        let result =
            self.result.ok_or_else(|| "this document claims no result".to_owned()).and_then(value);
        Ok(typed::Proof {
            values,
            steps,
            result: result.map_err(|reason| (None, reason))?,
            premises: Vec::new(),
        })
    }

    fn values(&self, program: &Program) -> Result<(Values, Vec<ValueId>), String> {
        let declared =
            program.constructors().filter(|(_, it)| it.span.is_some() || program.has_prelude());
        let constructors: FxHashMap<_, _> =
            declared.map(|(id, _)| (constructor_name(program, id), id)).collect();
        let (mut values, mut ids) = (Values::default(), Vec::new());
        for (index, value) in self.values.iter().enumerate() {
            let fault = |problem: &str| format!("value {index} {problem}");
            let arguments = value.arguments.as_deref().unwrap_or_default();
            let (head, parts, fits) =
                match (&value.constructor, &value.pair, &value.closure, &value.graph) {
                    _ if value.id as usize != index => {
                        return Err(fault(&format!("has the id {}", value.id)));
                    }
                    (Some(name), None, None, None) => {
                        let &id = constructors
                            .get(name)
                            .ok_or_else(|| format!("the program has no constructor `{name}`"))?;
                        (
                            Head::Constructor(id),
                            arguments,
                            arguments.len() == program[id].fields.len(),
                        )
                    }
                    (None, Some(pair), None, None) => (Head::Pair, &pair[..], arguments.is_empty()),
                    (None, None, Some(name), None) => {
                        let id = symbol(program, name)?;
                        (Head::Closure(id), arguments, arguments.len() < program[id].arity)
                    }
                    _ => {
                        return Err(fault(
                            "is not exactly one of a constructor, a pair and a closure",
                        ));
                    }
                };
            if !fits {
                return Err(fault("has the wrong number of arguments"));
            }
            let parts: Option<Vec<_>> =
                parts.iter().map(|&part| ids.get(part as usize).copied()).collect();
            ids.push(values.intern(
                head,
                &parts.ok_or_else(|| fault("refers to a value that is not before it"))?,
            ));
        }
        Ok((values, ids))
    }
}

fn symbol(program: &Program, name: &str) -> Result<typed::SymbolId, String> {
    program.symbol_named(name).ok_or_else(|| format!("the program defines no symbol `{name}`"))
}
