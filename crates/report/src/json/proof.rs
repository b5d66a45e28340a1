//! The documents of `explain`.

use consfree_analysis::{self as analysis, Explanation};
use consfree_base::wording::counted;
use schemars::JsonSchema;
use serde::Serialize;

use super::helper::{Helper, helpers};
use super::lazy::Stream;
use super::values::{Value, id, ids, table};
use crate::outline::{Folded, folded_path};

/// How many dead ends of each kind are listed.
const MAX_DEAD_ENDS: usize = 100;

/// A proof that a query reaches a value. Numbers that stand for values are indices into `values`.
#[derive(Serialize, JsonSchema)]
pub struct Proof<'a> {
    /// In `.cf` syntax, in full.
    query: &'a str,
    result: u32,
    /// Never graphs.
    values: Stream<'a, Value>,
    /// In an order in which each step comes after those that it rests on.
    steps: Stream<'a, Step>,
    /// Left out if there are none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    helpers: Vec<Helper>,
}

/// `function arguments` reaches `result`.
#[derive(Serialize, JsonSchema)]
pub struct Step {
    function: String,
    arguments: Vec<u32>,
    result: u32,
    /// Counted from 0 among the symbol's rules, in file order.
    rule: usize,
}

impl<'a> From<&'a analysis::Proof> for Proof<'a> {
    fn from(proof: &'a analysis::Proof) -> Self {
        let steps = proof.steps().map(|step| {
            let call = step.call();
            Step {
                function: call.function().to_owned(),
                arguments: ids(&call.arguments()),
                result: id(&step.result()),
                rule: step.rule(),
            }
        });
        Self {
            query: proof.query(),
            result: id(&proof.result()),
            values: table(proof.values()),
            steps: Stream::new(steps),
            helpers: helpers(&proof.helpers()),
        }
    }
}

/// Why a query does not reach a value.
#[derive(Default, Serialize, JsonSchema)]
pub struct WhyNot {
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
pub struct DeadEnd {
    pub function: String,
    /// The line of the symbol's first declaration.
    pub line: usize,
    /// The file of that line.
    pub file: String,
    /// The call, cut to about 80 characters.
    pub call: String,
    /// The calls that led to it, from the query on. Of a long path, the two ends with `…` between.
    pub path: Vec<String>,
}

impl From<&Explanation> for WhyNot {
    fn from(found: &Explanation) -> Self {
        let mut answer = Self {
            query: found.query.clone(),
            complete: found.stop.is_none(),
            wanted: found.wanted.as_ref().map(ToString::to_string),
            results: found.results.iter().map(ToString::to_string).collect(),
            ..Self::default()
        };
        if let Some(ends) = &found.dead_ends {
            answer.stuck = ends.stuck().take(MAX_DEAD_ENDS).map(DeadEnd::from).collect();
            answer.looping = ends.looping().take(MAX_DEAD_ENDS).map(DeadEnd::from).collect();
            (answer.stuck_count, answer.looping_count) = (ends.stuck().len(), ends.looping().len());
            answer.all_calls_examined = ends.is_complete();
        }
        answer
    }
}

impl From<analysis::DeadEnd<'_>> for DeadEnd {
    fn from(end: analysis::DeadEnd) -> Self {
        let (call, mut callers) = (end.call(), Vec::from_iter(end.callers()));
        callers.reverse();
        let path = folded_path(callers).into_iter().map(|caller| match caller {
            Folded::Item(call) => call.brief(),
            Folded::LeftOut(hidden) => format!("… {}", counted(hidden, "call")),
        });
        Self {
            function: call.function().to_owned(),
            line: call.definition().line(),
            file: call.definition().file().to_owned(),
            call: call.brief(),
            path: path.collect(),
        }
    }
}
