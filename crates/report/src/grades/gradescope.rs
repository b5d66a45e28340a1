//! One student's grade as the `results.json` of Gradescope's autograder.

use consfree_analysis::{Exercise, Grade, Verdict};
use serde::Serialize;

use super::feedback::in_full;
use crate::html::own_name;

/// The default for the whole output is a kind of HTML, which would render a student's words.
const PLAIN: &str = "text";

#[derive(Serialize)]
struct Results {
    score: f64,
    output: &'static str,
    output_format: &'static str,
    test_output_format: &'static str,
    test_name_format: &'static str,
    extra_data: ExtraData,
    tests: Vec<Test>,
}

#[derive(Serialize)]
struct ExtraData {
    verdict: String,
}

#[derive(Serialize)]
struct Test {
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    score: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_score: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    status: Option<&'static str>,
    output: String,
}

/// The files of one student. At most one may load, and the others count only if none does.
pub fn results(exercise: &Exercise, grades: &[Grade]) -> Result<String, String> {
    let loaded = Vec::from_iter(grades.iter().filter(|it| it.verdict != Verdict::Invalid));
    let shown = match loaded.len() {
        0 => grades.iter().collect(),
        1 => loaded,
        count => return Err(format!("it is for one submission, but there are {count}")),
    };
    let first = shown.first().ok_or("there is no submission")?;
    let test = |(at, grade): (usize, &&Grade)| Test {
        name: own_name(&grade.file.to_string_lossy()).to_owned(),
        score: grade.score,
        // The points are there only once, however many files were tried.
        max_score: grade.score.map(|_| if at == 0 { exercise.points() } else { 0.0 }),
        status: grade
            .score
            .map(|_| if grade.verdict == Verdict::Correct { "passed" } else { "failed" }),
        output: in_full(grade).join("\n"),
    };
    let results = Results {
        // Gradescope needs a score, and has none for "unknown".
        score: first.score.unwrap_or(0.0),
        output: match first.verdict {
            Verdict::Correct => "Correct.",
            Verdict::Wrong => "Not correct.",
            Verdict::Invalid => "No answer could be read.",
            _ => {
                "Not graded: a limit was reached first. The score of 0 is no mark, so ask for this to be marked by hand."
            }
        },
        output_format: PLAIN,
        test_output_format: PLAIN,
        test_name_format: PLAIN,
        extra_data: ExtraData { verdict: first.verdict.to_string() },
        tests: shown.iter().enumerate().map(test).collect(),
    };
    serde_json::to_string_pretty(&results).map(|it| it + "\n").map_err(|it| it.to_string())
}
