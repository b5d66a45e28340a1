//! Runs one case of a suite.

use std::ops::RangeInclusive;

use consfree_program::{Budget, EntryArguments, warnings};
use consfree_syntax::{Code, Diagnostic};
use serde_json::Value;

use super::cross_check::{Answer, cross_check};
use super::file::{Case, CheckTable, Expectation, Suite};
use crate::classification::classify_with_reasons;
use crate::evaluate::Evaluator;
use crate::json::answers::{self, Check};
use crate::query::{acceptance, entry_query, result_value};
use crate::survey::{Survey, Words};
use crate::{Error, Options, Program, Query};

pub(crate) struct Runner<'a> {
    /// Its limits are for each case.
    pub options: &'a Options,
    /// Carries the signal that ends all cases.
    pub interrupt: &'a Budget,
    pub cross_check: bool,
}

impl Runner<'_> {
    /// An error means that the case itself is faulty.
    pub fn run(&self, suite: &Suite, case: &Case) -> (answers::Case, Option<Error>) {
        let (file, line) = (suite.source.name().to_owned(), suite.source.line(case.span));
        let mut report =
            answers::Case { file, line, name: case.name.clone(), ..Default::default() };
        let outcome = match (&case.expectation, &suite.program) {
            (Expectation::Check(expected), program) => {
                report.message =
                    Some(differences(expected, program).join("; ")).filter(|it| !it.is_empty());
                Ok(())
            }
            (_, Err(error)) => Err(error.clone()),
            (Expectation::Verdict(query, accepted), Ok(program)) => {
                self.verdict(program, query, *accepted, &mut report)
            }
            (Expectation::Results(query, expected), Ok(program)) => {
                self.results(program, query, expected, &mut report)
            }
            (Expectation::Language { entry, lengths, count }, Ok(program)) => {
                self.language(program, entry, lengths, *count, &mut report)
            }
        };
        let error = outcome.err().map(|error| {
            let first = &error.diagnostics()[0].inner;
            report.message = Some(first.message.clone());
            let located = Diagnostic {
                hint: first.hint.clone(),
                ..Diagnostic::error(Code::Suite, case.span, &first.message)
            };
            Error::new(&suite.source, [located])
        });
        report.passed = report.message.is_none();
        (report, error)
    }

    fn budget(&self, options: &Options) -> Budget {
        Budget { signal: self.interrupt.signal.clone(), ..options.budget() }
    }

    /// Answers with the chosen engine, judges that, and then compares the others with it.
    fn judge(
        &self,
        inputs: u64,
        report: &mut answers::Case,
        answer: impl Fn(&Options, &Budget) -> Result<Answer, Error>,
        fault: impl FnOnce(&Answer, &mut answers::Case) -> Option<String>,
    ) -> Result<(), Error> {
        let budget = self.budget(self.options);
        let found = answer(self.options, &budget)?;
        report.message = fault(&found, report);
        if let Some(halt) = found.halt.as_ref().filter(|_| report.message.is_some()) {
            report.message = Some(format!("unknown: {}", halt.diagnostic(&budget).message()));
            report.missing.clear();
        } else if self.cross_check && found.halt.is_none() {
            cross_check(self.options, inputs, &found, report, |options| {
                answer(options, &self.budget(options))
            });
        }
        Ok(())
    }

    fn verdict(
        &self,
        program: &Program,
        query: &Query,
        expected: bool,
        report: &mut answers::Case,
    ) -> Result<(), Error> {
        let (query, input) = query.prepare(program)?;
        acceptance(program, &query, None)?;
        let answer = |options: &Options, budget: &Budget| {
            Answer::of_run(program, &query, &input, options, budget)
        };
        self.judge(1, report, answer, |found, report| {
            match (found.members.iter().any(|it| it == "true"), expected) {
                (true, true) => None,
                (false, false) if found.halt.is_none() => None,
                (true, false) => {
                    report.unexpected.push("true".to_owned());
                    Some("the word is accepted".to_owned())
                }
                (false, _) => {
                    report.missing.push("true".to_owned());
                    Some("the word is rejected".to_owned())
                }
            }
        })
    }

    fn results(
        &self,
        program: &Program,
        query: &Query,
        expected: &[String],
        report: &mut answers::Case,
    ) -> Result<(), Error> {
        let (query, input) = query.prepare(program)?;
        let canonical =
            expected.iter().map(|text| Ok(result_value(&query, text)?.print(&program.checked)));
        let expected = Answer::complete(canonical.collect::<Result<_, Error>>()?);
        let answer = |options: &Options, budget: &Budget| {
            Answer::of_run(program, &query, &input, options, budget)
        };
        self.judge(1, report, answer, |found, report| {
            (report.missing, report.unexpected) =
                (expected.without(found), found.without(&expected));
            (expected.members != found.members || found.halt.is_some())
                .then(|| "the results differ".to_owned())
        })
    }

    fn language(
        &self,
        program: &Program,
        entry: &str,
        lengths: &RangeInclusive<usize>,
        count: u64,
        report: &mut answers::Case,
    ) -> Result<(), Error> {
        let query = entry_query(program, entry, EntryArguments::Word)?;
        let wanted = acceptance(program, &query, None)?;
        let answer = |options: &Options, budget: &Budget| {
            let evaluator = Evaluator::new(program, &query, options)?;
            Ok(Answer::of_survey(
                Survey::new(&evaluator, &Words, &wanted, budget).windows(lengths.clone()),
            ))
        };
        self.judge(2u64.saturating_pow(*lengths.end() as u32), report, answer, |found, _| {
            (found.count != count || found.halt.is_some())
                .then(|| format!("expected {count} accepted words, found {}", found.count))
        })
    }
}

/// Each way in which `check` differs from what the suite expects.
fn differences(expected: &CheckTable, program: &Result<Program, Error>) -> Vec<String> {
    let found = program.as_ref().map_or_else(
        |_| Check::default(),
        |program| {
            let (class, reasons) = classify_with_reasons(program);
            Check::new(program, &class, &reasons)
        },
    );
    let mut differences = Vec::new();
    let (wanted_fields, found_fields) = (serde_json::json!(expected), serde_json::json!(found));
    for (field, wanted) in
        wanted_fields.as_object().into_iter().flatten().filter(|(_, wanted)| !wanted.is_null())
    {
        let is_none =
            |value: &Value| value.is_null() || ["none", "null", ""].iter().any(|it| value == it);
        if found_fields[field] != *wanted && !(is_none(wanted) && is_none(&found_fields[field])) {
            differences.push(format!("{field}: expected {wanted}, found {}", found_fields[field]));
        }
    }
    for symbol in expected.symbols.iter().flatten().filter(|symbol| !found.symbols.contains(symbol))
    {
        differences.push(format!(
            "no symbol {} has type `{}` and arity {}",
            symbol.name, symbol.ty, symbol.arity
        ));
    }
    let (errors, warned): (Vec<Code>, Vec<Code>) = match program {
        Ok(program) => (Vec::new(), warnings(&program.checked).iter().map(|it| it.code).collect()),
        Err(error) => (error.diagnostics().iter().map(|it| it.inner.code).collect(), Vec::new()),
    };
    for (kind, wanted, codes) in
        [("errors", &expected.errors, &errors), ("warnings", &expected.warnings, &warned)]
    {
        let Some(wanted) = wanted else { continue };
        let wanted: Vec<_> = wanted.iter().map(|name| name.get_ref().as_str()).collect();
        let codes: std::collections::BTreeSet<_> = codes.iter().map(|code| code.name()).collect();
        if wanted.iter().any(|name| !codes.contains(name)) || wanted.is_empty() != codes.is_empty()
        {
            differences
                .push(format!("{kind}: expected {wanted:?}, found {:?}", Vec::from_iter(codes)));
        }
    }
    if let (Err(error), None, None | Some(true)) = (program, &expected.errors, expected.cons_free) {
        let first = &error.diagnostics()[0];
        differences.push(format!(
            "the program has an error on line {}: {}",
            first.line().unwrap_or(1),
            first.message()
        ));
    }
    differences
}
