//! A class's grades, for people. Text, the page and Gradescope all tell a student the same things.

pub mod csv;
mod feedback;
pub mod gradescope;

use std::collections::BTreeMap;

use consfree_analysis::internal::listed;
use consfree_analysis::{Exercise, Grade, Verdict};
use consfree_base::wording::counted;

pub(crate) use self::feedback::{on_language, remarks, shown_score};

const VERDICTS: [Verdict; 4] =
    [Verdict::Correct, Verdict::Wrong, Verdict::Invalid, Verdict::Unknown];

/// The submissions of one group, or all those without a group that have one verdict.
pub(crate) struct Section<'a> {
    /// There is at least one.
    pub members: Vec<&'a Grade>,
}

impl Section<'_> {
    pub fn title(&self) -> String {
        let first = self.members[0];
        first.group.map_or_else(|| first.verdict.to_string(), |number| format!("group {number}"))
    }

    /// What holds for all members.
    pub fn feedback(&self) -> Vec<String> {
        // Those of one group may have been compared to different lengths.
        let least_known = self.members.iter().min_by_key(|it| it.checked_length.is_none());
        least_known.map(|it| on_language(it)).unwrap_or_default()
    }
}

/// The groups in order, then the invalid submissions, and then the unknown ones.
pub(crate) fn sections(grades: &[Grade]) -> Vec<Section<'_>> {
    let mut sections = BTreeMap::<_, Vec<_>>::new();
    for grade in grades {
        let key = (grade.group.is_none(), grade.group, grade.verdict == Verdict::Unknown);
        sections.entry(key).or_default().push(grade);
    }
    sections.into_values().map(|members| Section { members }).collect()
}

/// As in "12 submissions: 4 correct, 7 wrong, 1 invalid".
pub fn summary(grades: &[Grade]) -> String {
    let tallies = tallies(grades).map(|(verdict, count)| format!("{count} {verdict}"));
    format!("{}: {}", counted(grades.len(), "submission"), Vec::from_iter(tallies).join(", "))
}

/// Each verdict that was given, and how often.
pub(crate) fn tallies(grades: &[Grade]) -> impl Iterator<Item = (Verdict, usize)> {
    let count = |verdict| grades.iter().filter(|it| it.verdict == verdict).count();
    VERDICTS.into_iter().map(move |verdict| (verdict, count(verdict))).filter(|it| it.1 > 0)
}

/// As in "over `a` and `b`, for 10 points".
pub(crate) fn terms(exercise: &Exercise) -> String {
    let shortest = *exercise.lengths().start();
    let from =
        (shortest > 0).then(|| format!(" on words of at least {},", counted(shortest, "letter")));
    let points = counted(exercise.points(), "point");
    format!("over {},{} for {points}", listed(exercise.letters()), from.unwrap_or_default())
}
