//! The cases of suites as a JUnit XML report.

use consfree_analysis::{CaseReport, SuiteReport};
use consfree_base::wording::visible;
use quick_junit::{NonSuccessKind, Report, SerializeError, TestCase, TestCaseStatus, TestSuite};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::text::suite::failure;

struct Test<'a> {
    file: &'a str,
    case: &'a CaseReport,
}

pub fn report(suites: &[SuiteReport]) -> Result<String, SerializeError> {
    let tests = suites
        .iter()
        .flat_map(|suite| suite.cases.iter().map(|case| Test { file: &suite.file, case }));
    let tests = &tests.collect::<Vec<_>>()[..];
    let time = |tests: &[Test]| tests.iter().map(|test| test.case.duration).sum();
    let mut names = distinct_names(tests).into_iter();
    let mut report = Report::new("consfree");
    report.set_time(time(tests));
    for tests in tests.chunk_by(|a, b| a.file == b.file) {
        let file = visible(tests[0].file);
        let mut suite = TestSuite::new(&file);
        suite.set_time(time(tests));
        for (test, name) in tests.iter().zip(&mut names) {
            let mut case = TestCase::new(name, status(test));
            case.set_classname(&file).set_time(test.case.duration);
            suite.add_test_case(case);
        }
        report.add_test_suite(suite);
    }
    report.to_string()
}

fn status(Test { file, case }: &Test) -> TestCaseStatus {
    let Some(message) = &case.message else { return TestCaseStatus::success() };
    let (kind, label) = match case.error.is_some() {
        true => (NonSuccessKind::Error, "error"),
        false => (NonSuccessKind::Failure, "failure"),
    };
    let details = format!("{file}:{}: {}", case.line, failure(case));
    let lines: Vec<_> = details.split('\n').map(visible).collect();
    let mut status = TestCaseStatus::non_success(kind);
    status.set_type(label).set_message(visible(message)).set_description(lines.join("\n"));
    status
}

/// Readers keep one test for each file and name, so a name that comes again gets a number.
fn distinct_names(tests: &[Test]) -> Vec<String> {
    let keys: Vec<_> =
        tests.iter().map(|test| (visible(test.file), visible(&test.case.name))).collect();
    let given: FxHashSet<_> = keys.iter().collect();
    let mut last_number = FxHashMap::default();
    let mut names = Vec::new();
    for key @ (file, name) in &keys {
        let number: &mut usize = last_number.entry(key).or_default();
        names.push(loop {
            *number += 1;
            let numbered = (file.clone(), format!("{name} ({number})"));
            if *number == 1 {
                break name.clone();
            } else if !given.contains(&numbered) {
                break numbered.1;
            }
        });
    }
    names
}
