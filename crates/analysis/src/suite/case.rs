//! Runs one case of a suite.

use consfree_host::clock::Stopwatch;

use super::check_table::differences;
use super::cross_check::{Answer, Runs, cross_check};
use super::file::{Case, Expectation, Suite};
use super::report::CaseReport;
use crate::diagnostics::Error;
use crate::engine::Options;
use crate::language::{Count, Recogniser, Survey};
use crate::load::Program;
use crate::terms::{Alphabet, Query, acceptance, entry_query, result_value};

pub(super) struct Runner<'a> {
    /// Its limits are for each case.
    pub options: &'a Options,
    pub cross_check: bool,
}

impl Runner<'_> {
    pub fn run(&self, suite: &Suite, case: &Case) -> CaseReport {
        let (line, started) = (suite.source.line(case.span), Stopwatch::start());
        let mut report = CaseReport { line, name: case.name.clone(), ..CaseReport::default() };
        let outcome = match (&case.expectation, &suite.program) {
            (Expectation::Check(expected), program) => {
                report.message = Some(differences(expected, program, &suite.entry).join("; "))
                    .filter(|it| !it.is_empty());
                Ok(())
            }
            (_, Err(error)) => Err(error.clone()),
            (Expectation::Verdict(query, accepted), Ok(program)) => {
                self.verdict(program, query, *accepted, &mut report)
            }
            (Expectation::Results(query, expected), Ok(program)) => {
                self.results(program, query, expected, &mut report)
            }
            (Expectation::Language(survey, count), Ok(program)) => {
                self.language(program, survey, count, &mut report)
            }
            (Expectation::Grade, Ok(program)) => {
                Recogniser::new(program, (&suite.entry, None)).map(drop)
            }
        };
        if let Err(error) = outcome {
            report.message = Some(error.diagnostics()[0].message().to_owned());
            report.error = Some(suite.error_at(case.span, &error));
        }
        CaseReport { duration: started.elapsed(), ..report }
    }

    /// Answers with the chosen engine, judges that, and then compares the others with it.
    fn judge(
        &self,
        runs: Runs,
        report: &mut CaseReport,
        answer: impl Fn(&Options) -> Result<Answer, Error>,
        fault: impl FnOnce(&Answer, &mut CaseReport) -> Option<String>,
    ) -> Result<(), Error> {
        let found = answer(self.options)?;
        report.message = fault(&found, report);
        if let Some(stop) = found.stop.as_ref().filter(|_| report.message.is_some()) {
            report.message = Some(format!("unknown: {}", stop.diagnostic().message()));
            report.missing.clear();
        } else if self.cross_check && found.stop.is_none() {
            cross_check(self.options, runs, &found, report, answer);
        }
        Ok(())
    }

    fn verdict(
        &self,
        program: &Program,
        query: &Query,
        expected: bool,
        report: &mut CaseReport,
    ) -> Result<(), Error> {
        let scope = &query.scope(program)?;
        acceptance(scope, &query.prepare(scope)?.0, None)?;
        let answer = |options: &Options| program.run_any(query, options).map(Answer::of_verdict);
        self.judge(Runs::Verdict(program, query), report, answer, |found, report| {
            match (found.members.iter().any(|it| it == "true"), expected) {
                (true, true) => None,
                (false, false) if found.stop.is_none() => None,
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
        report: &mut CaseReport,
    ) -> Result<(), Error> {
        let scope = &query.scope(program)?;
        let (typed, _) = query.prepare(scope)?;
        if query.entry().is_none() {
            report.warnings = scope.located(typed.warnings());
        }
        let canonical = expected
            .iter()
            .map(|text| Ok(result_value(program, &typed, text)?.print(&program.checked)));
        let expected = Answer::complete(canonical.collect::<Result<_, Error>>()?);
        let answer = |options: &Options| scope.run(query, options).map(Answer::of_run);
        self.judge(Runs::Results(program, query), report, answer, |found, report| {
            (report.missing, report.unexpected) =
                (expected.without(found), found.without(&expected));
            (expected.members != found.members || found.stop.is_some())
                .then(|| "the results differ".to_owned())
        })
    }

    fn language(
        &self,
        program: &Program,
        survey: &Survey,
        count: &Count,
        report: &mut CaseReport,
    ) -> Result<(), Error> {
        let answer = |options: &Options| {
            Ok(Answer::of_survey(&program.accepts(survey, options)?, self.cross_check))
        };
        let query = entry_query(program, &survey.entry, survey.arguments)?;
        let words = Alphabet::of(&query).words(*survey.lengths.end());
        self.judge(Runs::Survey(words), report, answer, |found, _| {
            (found.count != *count || found.stop.is_some())
                .then(|| format!("expected {count} accepted words, found {}", found.count))
        })
    }
}
