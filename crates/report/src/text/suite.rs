//! How suites turned out.

use std::io::{self, Write};

use consfree_analysis::{CaseReport, SuiteReport};
use consfree_base::wording::{TEXT_LENGTH, shortened};

use crate::json::answers;

pub fn write(out: &mut dyn Write, suites: &[SuiteReport], cross_check: bool) -> io::Result<()> {
    for SuiteReport { file, cases, .. } in suites.iter().filter(|suite| !suite.cases.is_empty()) {
        let passed = cases.iter().filter(|case| case.passed()).count();
        let mark = if passed == cases.len() { "ok  " } else { "FAIL" };
        writeln!(out, "{mark} {file} ({passed} of {})", cases.len())?;
        for case in cases.iter().filter(|case| !case.passed()) {
            let failure = failure(case).replace('\n', "\n       ");
            writeln!(out, "     {file}:{}: {}: {failure}", case.line, case.name)?;
        }
    }
    let answers::Suite { passed, failed, cross_checked, skipped, .. } = suites.into();
    writeln!(out)?;
    if cross_check {
        writeln!(
            out,
            "cross-check: {cross_checked} other runs agreed, {skipped} skipped as too costly or not applicable"
        )?;
    }
    writeln!(out, "{passed} passed, {failed} failed")
}

pub(crate) fn failure(case: &CaseReport) -> String {
    const SHOWN: usize = 10;
    let mut lines = Vec::from_iter(case.message.clone());
    for (label, results) in [("missing", &case.missing), ("unexpected", &case.unexpected)] {
        for result in results.iter().take(SHOWN) {
            lines.push(format!("{label}: {}", shortened(result, 2 * TEXT_LENGTH)));
        }
        if results.len() > SHOWN {
            lines.push(format!("{label}: {} more", results.len() - SHOWN));
        }
    }
    lines.join("\n")
}
