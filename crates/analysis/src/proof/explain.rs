//! Why a query reaches a value, or why not.

use consfree_datalog::{self as datalog, explain};
use consfree_program::{self as typed, Input};

use super::derivation::Proof;
use super::why_not::DeadEnds;
use crate::diagnostics::Error;
use crate::engine::{Found, Options, Progress, Stop};
use crate::load::Program;
use crate::run::Outcome;
use crate::terms::{Alphabet, Query, Value, result_value};

/// What [`Program::explain`] finds: a proof, or else the results and dead ends, or else a stop.
#[derive(Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The query in `.cf` syntax, in full.
    pub query: String,
    /// The value that was looked for, unless the query cannot give `true` and none was named.
    pub wanted: Option<Value>,
    /// The proof, if there is one.
    pub proof: Option<Proof>,
    /// Without a proof: the results that the query has instead.
    pub results: Vec<Value>,
    /// Without a proof: where evaluation gets nowhere.
    pub dead_ends: Option<DeadEnds>,
    /// Without a proof or a dead end: the proof of the first result that it has instead. For a
    /// program without choice, that is all that happens.
    pub proof_instead: Option<Proof>,
    /// Why the value may yet be reached.
    pub stop: Option<Stop>,
    pub(crate) program: Program,
    pub(crate) word: Option<Word>,
}

/// The input of a query that is no term.
#[derive(Debug)]
pub(crate) struct Word {
    pub entry: String,
    pub alphabet: Alphabet,
    pub input: Input,
}

impl Word {
    pub fn of(query: &typed::Query, input: &Input) -> Option<Self> {
        let (_, entry) = query.goal().mentions().next().filter(|_| !input.arguments.is_empty())?;
        let entry = query.program.label(entry).into_owned();
        Some(Self { entry, alphabet: Alphabet::of(query), input: input.clone() })
    }
}

impl Program {
    /// Proves that `query` reaches `result`, which is data in `.cf` syntax. With `None` it proves
    /// `true`, or else the query's only result. It always uses [`crate::Engine::Demand`].
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Options, Program, Query};
    ///
    /// let program = Program::parse("start [] -> true\nstart (x :: xs) -> start xs")?;
    /// let proof = program.explain(&Query::word("1"), None, &Options::default())?.proof.unwrap();
    /// let last = proof.step(proof.premises()[0]);
    /// assert_eq!((last.to_string().as_str(), last.place().line()), ("start [true] → true", 2));
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn explain(
        &self,
        query: &Query,
        result: Option<&str>,
        options: &Options,
    ) -> Result<Explanation, Error> {
        let budget = options.budget();
        let program = &query.scope(self)?;
        let (typed, input) = query.prepare(program)?;
        let wanted = match result {
            Some(text) => Some(result_value(program, &typed, text)?),
            None => typed.result_value("true").ok(),
        };
        let mut answer = Explanation {
            query: query.text(&typed, &input),
            wanted: wanted.as_ref().map(|datum| Value::of_datum(program, datum)),
            proof: None,
            results: Vec::new(),
            dead_ends: None,
            proof_instead: None,
            stop: None,
            program: program.clone(),
            word: Word::of(&typed, &input),
        };
        let closures = options.closures;
        match explain(&typed, input.clone(), closures, wanted.as_ref(), result.is_none(), &budget) {
            Ok(datalog::Explanation::Proved(proof)) => {
                answer.proof = Some(Proof::new(program, &answer.query, *proof));
            }
            Ok(datalog::Explanation::Unreached { values, results }) => {
                let outcome =
                    Outcome::new(program, Found::new(&values, results, None), false, &budget);
                options.listener.tell(&Progress::Concluding);
                answer.results = outcome.values().to_vec();
                answer.stop = outcome.stop().cloned();
                let ends = DeadEnds::find(program, &typed, input.clone(), &budget);
                let has_ends = ends.stuck().len() + ends.looping().len() > 0;
                if let Some(first) = answer.results.first().filter(|_| !has_ends)
                    && let Ok(first) = typed.result_value(&first.to_string())
                    && let Ok(datalog::Explanation::Proved(proof)) =
                        explain(&typed, input, closures, Some(&first), false, &budget)
                {
                    answer.proof_instead = Some(Proof::new(program, &answer.query, *proof));
                }
                answer.dead_ends = Some(ends);
            }
            Err(limit) => answer.stop = Some(Stop::within(&budget, limit)),
        }
        Ok(answer)
    }
}
