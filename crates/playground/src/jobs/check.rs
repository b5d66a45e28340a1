//! What the editor and the view Check show.

use consfree_analysis::{Error, ErrorKind};
use consfree_report::text::check::{MeasureRow, Section, sections};

use super::Session;
use crate::answer::{Checked, Fault, Measure, Part, Range, Step};
use crate::problem::Problem;
use crate::question::Source;

const MAX_SYMBOLS: usize = 500;

pub fn refuse(source: &Source, error: Error, post: fn(Part)) -> Result<(), Error> {
    let fault = match error.kind() {
        // It may be too large only for the memory limit, which the caller knows.
        _ if error.diagnostics()[0].code() == "too-large" => return Err(error),
        ErrorKind::NotConsFree => Fault::NotConsFree,
        ErrorKind::Faulty => Fault::Faulty,
        _ => Fault::Unreadable,
    };
    post(Part::Refused { fault, problems: Problem::all(&source.name, error.diagnostics()) });
    Ok(())
}

impl Session<'_> {
    /// A program that lacks the entry is still cons-free, and the jobs that need one say so.
    pub(super) fn check(&self) {
        let Self { program, settings, .. } = self;
        let check = program.check_entry(&settings.entry).unwrap_or_else(|_| program.check());
        let measure = |MeasureRow { label, value, cause, places }| Measure {
            label,
            value: value.to_owned(),
            cause: cause.to_owned(),
            ranges: places.iter().filter_map(|it| Range::within(&check.file, it)).collect(),
        };
        let step = |Section { title, rows }| Step {
            title,
            measures: rows.into_iter().map(measure).collect(),
        };
        let own = check.symbols.iter().filter(|_| !check.notation.is_translated());
        let check = Checked {
            notation: check.notation.to_string(),
            class: check.class.to_string(),
            family: check.family.map(|it| it.to_string()),
            entry: check.entry.clone(),
            letters: check.letters.clone(),
            steps: sections(&check).into_iter().map(step).collect(),
            symbols: own.take(MAX_SYMBOLS).map(|it| (it.name.clone(), it.ty.clone())).collect(),
            problems: self.problems(&check.warnings),
        };
        (self.post)(Part::Checked { check });
    }

    pub(super) fn type_at(&self, line: usize, column: usize) {
        if let Some((name, ty)) = self.program.type_at(line, column)
            && let Some(range) = Range::within(self.program.name(), &name)
        {
            (self.post)(Part::Type { range, text: format!("{} : {ty}", name.text()) });
        }
    }
}
