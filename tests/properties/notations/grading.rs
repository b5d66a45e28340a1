//! A class of random grammars, graded by the product and again by a table of derivations for each word.

use std::collections::BTreeSet;

use consfree::{Exercise, Grade, GradeOptions, Method, Options, Verdict};
use tempfile::TempDir;

use super::grammars::Grammar;
use super::{LETTERS, words};
use crate::dice::{Dice, for_all};

const LONGEST: usize = 4;

/// A grammar over `a` and `b`, whose file has another letter for `b`.
struct Submission(Grammar, char);

impl Submission {
    fn like(model: &Grammar, dice: &mut Dice) -> Self {
        let mut grammar = if dice.one_in(4) { Grammar::random(dice, false) } else { model.clone() };
        // Each nonterminal keeps its first production, so that it does not become a letter.
        if dice.one_in(2) && grammar.0.len() > 3 {
            grammar.0.remove(3 + dice.below(grammar.0.len() - 3));
        }
        Self(grammar, if dice.one_in(5) { 'c' } else { 'b' })
    }

    fn text(&self) -> String {
        let line = |(head, body): (char, String)| match body.is_empty() {
            true => format!("{head} -> ε\n"),
            false => format!("{head} -> {}\n", body.replace('b', &self.1.to_string())),
        };
        // With a comment, no text is also a `.cf` program.
        String::from_iter(self.0.rows().into_iter().map(line)) + "# end"
    }

    fn accepts(&self, word: &str) -> bool {
        word.chars().all(|it| it == 'a' || it == self.1)
            && self.0.derives(&word.replace(self.1, "b"))
    }

    fn language(&self, longest: usize) -> Vec<String> {
        words(&LETTERS, longest).into_iter().filter(|word| self.accepts(word)).collect()
    }
}

fn agreement(first: &[String], second: &[String]) -> f64 {
    let share = |length| {
        let [first, second] = [first, second]
            .map(|words| BTreeSet::from_iter(words.iter().filter(|it| it.len() == length)));
        let either = (&first | &second).len();
        (either > 0).then(|| (&first & &second).len() as f64 / either as f64)
    };
    let shares = Vec::from_iter((0..=LONGEST).filter_map(share));
    if shares.is_empty() { 1.0 } else { shares.iter().sum::<f64>() / shares.len() as f64 }
}

fn assert_graded(grade: &Grade, model: &Submission, submission: &Submission) {
    let context = format!("{grade:?} for\n{}\nagainst\n{}", submission.text(), model.text());
    // A comparison at every length is checked on two lengths more, and on its own words.
    let longest = grade.checked_length.unwrap_or(LONGEST + 2);
    for (found, has, lacks) in
        [(&grade.false_accept, submission, model), (&grade.false_reject, model, submission)]
    {
        let first = has.language(longest).into_iter().find(|word| !lacks.accepts(word));
        assert_eq!(found.clone().filter(|it| it.len() <= longest), first, "{context}");
        assert!(found.iter().all(|it| has.accepts(it) && !lacks.accepts(it)), "{context}");
    }
    let verdict = if grade.has_wrong_word() { Verdict::Wrong } else { Verdict::Correct };
    assert_eq!(grade.verdict, verdict, "{context}");
    let expected = agreement(&model.language(LONGEST), &submission.language(LONGEST));
    assert!((grade.agreement.unwrap() - expected).abs() < 1e-12, "{expected}: {context}");
}

#[test]
fn words_agreement_and_groups_are_those_of_a_table_of_derivations() {
    for_all(120, |dice, coverage| {
        let (model, folder) =
            (Submission(Grammar::random(dice, false), 'b'), TempDir::new().unwrap());
        let class = Vec::from_iter((0..5).map(|_| Submission::like(&model.0, dice)));
        let path = |name: String| folder.path().join(name + ".cfg");
        std::fs::write(path("model".to_owned()), model.text()).unwrap();
        for (at, submission) in class.iter().enumerate() {
            std::fs::write(path(at.to_string()), submission.text()).unwrap();
        }
        let (mut chosen, mut options) = (GradeOptions::default(), Options::default());
        (chosen.max_length, chosen.reading.alphabet) = (Some(LONGEST), vec!["b".to_owned()]);
        options.method = dice.pick(&[Method::Auto, Method::Enumerate, Method::Symbolic]);
        let exercise = Exercise::load(path("model".to_owned()), &chosen, &options).unwrap();
        let grades = Vec::from_iter(exercise.grade(&[folder.path()], &options));
        assert_eq!(grades.len(), class.len());

        let languages = Vec::from_iter(class.iter().map(|it| it.language(LONGEST)));
        for (at, grade) in grades.iter().enumerate() {
            assert_graded(grade, &model, &class[at]);
            let newest = grades[..at].iter().filter_map(|it| it.group).max().unwrap_or(0);
            assert!((1..=newest + 1).contains(&grade.group.unwrap()));
            for (other, earlier) in grades[..at].iter().enumerate() {
                let are_bounded = grades.iter().all(|it| it.checked_length.is_some());
                let are_copies = class[at].text() == class[other].text();
                if grade.group == earlier.group {
                    assert_eq!(languages[at], languages[other]);
                } else {
                    assert!(!(are_copies || are_bounded && languages[at] == languages[other]));
                }
            }
        }
        let any = |test: &dyn Fn(&Grade) -> bool| grades.iter().any(test);
        coverage.note("every length", any(&|it| it.checked_length.is_none()));
        coverage.note("up to a length", any(&|it| it.checked_length.is_some()));
        coverage.note("partly right", any(&|it| (0.01..0.99).contains(&it.agreement.unwrap())));
        coverage
            .note("another letter", any(&|it| it.false_accept.iter().any(|it| it.contains('c'))));
    })
    .require(&[
        ("every length", 40),
        ("up to a length", 20),
        ("partly right", 40),
        ("another letter", 20),
    ]);
}
