//! A query as a program for another Datalog engine.

use std::fmt;

use consfree_base::wording::{TEXT_LENGTH, shortened};
use consfree_datalog::exhaustive::Exhaustive;
use consfree_datalog::horn::{Dialect, algorithm_1, horn_clauses};
use consfree_syntax::{self as syntax, Code, Span};

use super::facts::prepare_for_datalog;
use crate::diagnostics::{Diagnostic, Error};
use crate::engine::{Engine, Options, Progress, Stop};
use crate::load::Program;
use crate::terms::Query;

/// The most columns that Soufflé's interpreter is built for.
const MAX_SOUFFLE_ARITY: usize = 22;

/// A self-contained Datalog program. It displays as its text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Datalog {
    /// It derives `result(V)` for each result of the query, and `accepted` if `true` is one.
    pub text: String,
    /// With the code `unbounded-closures`, if an engine may not stop on it; and with
    /// `wide-relation`, if Soufflé's interpreter cannot run it.
    pub warnings: Vec<Diagnostic>,
}

impl fmt::Display for Datalog {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Program {
    /// The program and `query` as Horn clauses; or, with [`Engine::Exhaustive`], as Algorithm 1.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Dialect, Options, Program, Query};
    ///
    /// let program = Program::parse("start (x :: xs) -> x")?;
    /// let datalog = program.lower(&Query::word("10"), Dialect::Clingo, &Options::default())?.unwrap();
    /// assert!(datalog.text.contains("result_start(P, X) :- call_start(P), cons(P, X, _)."));
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn lower(
        &self,
        query: &Query,
        dialect: Dialect,
        options: &Options,
    ) -> Result<Result<Datalog, Stop>, Error> {
        let (budget, program) = (options.budget(), &query.scope(self)?);
        let (typed, input) = prepare_for_datalog(program, query, options)?;
        let text = shortened(&query.text(&typed, &input), TEXT_LENGTH);
        let command = if dialect == Dialect::Clingo { "clingo" } else { "souffle -D-" };
        let heading = vec![
            format!("The results of {text} in {}.", self.name()),
            format!("Run it with: {command} FILE"),
        ];
        let written = if options.engine == Engine::Demand {
            horn_clauses(&typed, input, (dialect, heading), &budget)
        } else {
            match Exhaustive::new(&typed, input, false, &budget) {
                Ok(noted) => {
                    algorithm_1(&noted, (dialect, heading), &budget).map(|text| (text, false))
                }
                Err(refusal) => return Ok(Err(Stop::refusing(&budget, refusal))),
            }
        };
        options.listener.tell(&Progress::Concluding);
        Ok(written.map_err(|limit| Stop::within(&budget, limit)).map(|(text, may_nest)| {
            let message = "closures may nest without bound here, so the other engine may not stop";
            let warning = syntax::Diagnostic::warning(Code::UnboundedClosures, typed.goal().span, message)
                .hint("it holds closures by name; where variables are unary, `Engine::Exhaustive` always stops");
            let warnings = may_nest.then_some(warning).into_iter().chain(too_wide(&text, typed.goal().span));
            Datalog { warnings: program.located(warnings.collect()), text }
        }))
    }
}

/// Only Soufflé's dialect declares its relations.
fn too_wide(datalog: &str, entry: Span) -> Option<syntax::Diagnostic> {
    let declared = datalog.lines().filter_map(|line| line.strip_prefix(".decl ")?.split_once('('));
    let (name, columns) =
        declared.map(|(name, rest)| (name, rest.split(',').count())).max_by_key(|it| it.1)?;
    (columns > MAX_SOUFFLE_ARITY).then(|| {
        let message = format!(
            "the relation `{name}` has {columns} columns, and Soufflé's interpreter stops at {MAX_SOUFFLE_ARITY}"
        );
        syntax::Diagnostic::warning(Code::WideRelation, entry, message)
            .hint("have Soufflé compile the program, with `souffle -c`; or use clingo")
    })
}
