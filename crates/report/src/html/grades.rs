//! The page for `grade`: a class by its groups, with the commonest mistake first.

use std::cmp::Reverse;
use std::path::Path;

use askama::Template;
use consfree_analysis::{Exercise, Grade, Verdict};
use consfree_base::wording::{counted, visible};

use super::frame::Frame;
use crate::grades::{Section, remarks, sections, shown_score, summary, tallies, terms};

/// A longer list of names starts folded, unless one has a remark.
const MAX_UNFOLDED: usize = 12;

#[derive(Template)]
#[template(path = "grades.html")]
struct GradesPage<'a> {
    frame: Frame<'a>,
    summary: String,
    terms: String,
    warnings: Vec<String>,
    tallies: Vec<(Verdict, usize)>,
    parts: Vec<Part>,
}

/// Some cards under one heading.
struct Part {
    id: &'static str,
    title: &'static str,
    note: &'static str,
    cards: Vec<Card>,
}

struct Card {
    title: String,
    size: String,
    /// In percent, for a group with wrong words.
    agreement: Option<String>,
    feedback: Vec<String>,
    is_open: bool,
    rows: Vec<Row>,
}

struct Row {
    name: String,
    verdict: Verdict,
    score: String,
    remarks: Vec<String>,
}

pub fn grades_page(exercise: &Exercise, grades: &[Grade]) -> askama::Result<String> {
    let mut sections = sections(grades);
    sections.sort_by_key(|it| Reverse(it.members.len()));
    let folder = common_folder(grades);
    let part = |id, title, note, belongs: fn(&Grade) -> bool| {
        let own = sections.iter().filter(|it| belongs(it.members[0]));
        Part {
            id,
            title,
            note,
            cards: own.map(|it| Card::new(it, folder, exercise.points())).collect(),
        }
    };
    let mut parts = vec![
        part(
            "unknown",
            "To mark by hand",
            "A limit came before any fault was found, so these have no score.",
            |it| it.verdict == Verdict::Unknown,
        ),
        part(
            "mistakes",
            "Wrong words",
            "The submissions of one group accept the same words.",
            Grade::has_wrong_word,
        ),
        part("right", "No wrong word", "", |it| it.group.is_some() && !it.has_wrong_word()),
        part("invalid", "Not read", "", |it| it.verdict == Verdict::Invalid),
    ];
    parts.retain(|it| !it.cards.is_empty());
    let page = GradesPage {
        frame: Frame::new(exercise.model()),
        summary: summary(grades),
        terms: terms(exercise),
        warnings: exercise.warnings().iter().map(|it| it.message().to_owned()).collect(),
        tallies: tallies(grades).collect(),
        parts,
    };
    page.render()
}

/// A page is made to be passed on, so it leaves out where the class lies on the lecturer's machine.
fn common_folder(grades: &[Grade]) -> &Path {
    let mut folders = grades.first().into_iter().flat_map(|it| it.file.ancestors().skip(1));
    folders
        .find(|folder| grades.iter().all(|it| it.file.starts_with(folder)))
        .unwrap_or(Path::new(""))
}

impl Card {
    fn new(section: &Section, folder: &Path, points: f64) -> Self {
        let row = |grade: &&Grade| Row {
            name: visible(
                &grade.file.strip_prefix(folder).unwrap_or(&grade.file).to_string_lossy(),
            ),
            verdict: grade.verdict,
            score: grade.score.map_or("–".to_owned(), |it| shown_score(it, points)),
            remarks: remarks(grade),
        };
        let (first, rows) = (section.members[0], Vec::from_iter(section.members.iter().map(row)));
        let agreement = first.agreement.filter(|_| first.has_wrong_word());
        Self {
            title: section.title(),
            size: counted(rows.len(), "submission"),
            agreement: agreement.map(|it| (100.0 * it).floor().to_string()),
            feedback: section.feedback(),
            is_open: rows.len() <= MAX_UNFOLDED || rows.iter().any(|it| !it.remarks.is_empty()),
            rows,
        }
    }
}

/// The pieces of a sentence, each with whether it stood in backticks. If a word has a backtick of its
/// own, the sentence stays whole.
fn pieces(sentence: &str) -> Vec<(&str, bool)> {
    if sentence.contains("``") || sentence.matches('`').count() % 2 == 1 {
        return vec![(sentence, false)];
    }
    sentence.split('`').zip([false, true].into_iter().cycle()).collect()
}
