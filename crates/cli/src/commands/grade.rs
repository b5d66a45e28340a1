//! `consfree grade`

use std::io::Write;
use std::path::PathBuf;

use consfree_analysis::{self as analysis, Error, Exercise, GradeOptions, Notation, Verdict};
use consfree_report::{grades, html, json, text};

use crate::files::{Output, note_input, note_program};
use crate::flags::{JobsFlag, LimitFlags, ReadingFlags};
use crate::limits::cancel_on_signal;
use crate::output::{Console, Exit, Failure, follow, usage, with_flags};

/// Grade submissions against a model answer, and find the first word on which each is wrong
///
/// --timeout (30 seconds by default) and --max-memory (384M by default) are limits for each submission.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  consfree grade model.jff submissions/ --csv marks.csv --html marks.html"
)]
pub(crate) struct Grade {
    /// The model answer in any notation, or a suite whose `program` it is
    reference: PathBuf,
    /// Files, or folders to search
    #[arg(required = true, value_name = "SUBMISSION")]
    submissions: Vec<PathBuf>,
    /// Compare all words of up to N letters; two regular languages are compared at every length [default: 20]
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
    /// Print JSON: one document a line, and one line a submission
    #[arg(long)]
    pub json: bool,
    /// Also write a table for a spreadsheet
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Also write a page for the lecturer, by groups of equal mistakes
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Also write Gradescope's results.json, for one student's file or folder
    #[arg(long, value_name = "FILE")]
    gradescope: Option<PathBuf>,
    #[command(flatten)]
    jobs: JobsFlag,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Grade {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        if self.gradescope.is_some() && self.submissions.len() > 1 {
            return Err(
                usage("--gradescope is for one submission, so give one file or folder").into()
            );
        }
        [&self.csv, &self.html, &self.gradescope]
            .into_iter()
            .flatten()
            .try_for_each(|path| Output::check(path))?;
        let (mut options, mut chosen) = (self.limits.options(), GradeOptions::default());
        options.jobs = self.jobs.jobs;
        (chosen.max_length, chosen.reading) = (self.max_length, self.reading.reading());
        cancel_on_signal(&options.cancel);
        let bar = follow(console, &mut options);
        let exercise = Exercise::load(&self.reference, &chosen, &options)?;
        bar.suspend(|| console.report(exercise.warnings()));

        let mut all = Vec::new();
        for mut grade in exercise.grade(&self.submissions, &options) {
            grade.diagnostics = with_flags(&grade.diagnostics);
            if self.json {
                bar.suspend(|| {
                    console.json(&json::grade::Grade::from(&grade), &grade.diagnostics)?;
                    console.out().flush()
                })?;
            }
            all.push(grade);
        }
        bar.finish_and_clear();
        // --alphabet is for the model answer alone, and --empty-stack for submissions too.
        let with_stack =
            all.iter().filter_map(|it| it.notation).find(|&it| it == Notation::PushdownAutomaton);
        let notations = Vec::from_iter(with_stack.into_iter().chain([exercise.model().notation()]));
        self.reading.note_if_idle(&notations, console);
        if self.json {
            console.note(&(grades::summary(&all) + "\n"));
        } else {
            text::grades::write(console.out(), &exercise, &all)?;
        }
        self.save(&exercise, &all)?;
        Ok(exit_code(&all))
    }

    fn save(&self, exercise: &Exercise, all: &[analysis::Grade]) -> Result<(), Error> {
        note_input(&self.reference);
        note_program(exercise.model());
        all.iter().filter(|it| !is_like_output(it)).for_each(|grade| note_input(&grade.file));
        if let Some(path) = &self.csv {
            Output::save(path, grades::csv::table(all))?;
        }
        if let Some(path) = &self.html {
            Output::save(path, html::grades_page(exercise, all))?;
        }
        if let Some(path) = &self.gradescope {
            Output::save(path, grades::gradescope::results(exercise, all))?;
        }
        Ok(())
    }
}

/// An earlier run may have written its files among the submissions, and those may be replaced.
fn is_like_output(grade: &analysis::Grade) -> bool {
    let ending = grade.file.extension().unwrap_or_default();
    grade.verdict == Verdict::Invalid && ["csv", "html", "json"].iter().any(|it| ending == *it)
}

fn exit_code(grades: &[analysis::Grade]) -> Exit {
    let has = |verdict| grades.iter().any(|it| it.verdict == verdict);
    if has(Verdict::Wrong) || has(Verdict::Invalid) {
        Exit::Negative
    } else if has(Verdict::Unknown) {
        Exit::Limit
    } else {
        Exit::Done
    }
}
