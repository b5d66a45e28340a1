//! All that `equiv` and `subset` say of two programs: at every length, or up to one and then on the empty word.

use std::ops::RangeInclusive;

use consfree_base::Mismatch;
use consfree_program::EntryArguments;

use super::accepts::Survey;
use super::all_letters::keeps_start;
use super::compare::Comparison;
use crate::diagnostics::{Diagnostic, Error};
use crate::engine::{Options, Progress};
use crate::load::Program;
use crate::terms::{Query, START};

/// What a look at the empty word may take, when nobody asked for it.
const EMPTY_WORD_BYTES: u64 = 32 << 20;

/// Which inputs two programs are compared on.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    /// All words, whatever lengths the survey has. The families must allow that.
    EveryLength,
    /// Those of the survey.
    Survey,
    /// The same; and if they agree there, the empty word, which the survey leaves out.
    SurveyThenEmptyWord,
}

/// What [`equivalence`] finds.
pub struct Equivalence {
    /// What was looked for.
    pub mismatch: Mismatch,
    /// The names of the two programs.
    pub names: [String; 2],
    /// On the inputs that were asked for.
    pub comparison: Comparison,
    /// Their lengths, unless those are all; and what they count: `bits`, `letters` or `constructors`.
    pub lengths: Option<(RangeInclusive<usize>, &'static str)>,
    /// For [`Extent::SurveyThenEmptyWord`], if it came to that.
    pub on_empty_word: Option<Comparison>,
}

/// Compares two programs. Before that, `warn` gets the warnings that can change the answer.
pub fn equivalence(
    programs @ [first, second]: &[Program; 2],
    survey: &Survey,
    (mismatch, extent): (Mismatch, Extent),
    options: &Options,
    warn: &dyn Fn(&[Diagnostic]),
) -> Result<Equivalence, Error> {
    let names = programs.each_ref().map(|it| it.name().to_owned());
    let surveys = [0, 1].map(|side| match keeps_start(programs.each_ref(), side) {
        true => Survey { entry: START.to_owned(), result: None, ..survey.clone() },
        false => survey.clone(),
    });
    if extent == Extent::EveryLength {
        for (program, survey) in programs.iter().zip(&surveys) {
            warn(&program.warnings_for(&Query::word("").with_entry(&survey.entry)));
        }
        let goal = (&*survey.entry, survey.result.as_deref());
        let comparison = Program::first_mismatch([first, second], goal, mismatch, options)?;
        return Ok(Equivalence { mismatch, names, comparison, lengths: None, on_empty_word: None });
    }
    let languages = [first.accepts(&surveys[0], options)?, second.accepts(&surveys[1], options)?];
    languages.iter().for_each(|language| warn(&language.warnings()));
    let unit = match (survey.arguments, languages[0].letters().or(languages[1].letters())) {
        (EntryArguments::Data, _) => "constructors",
        (EntryArguments::Word, Some(_)) => "letters",
        (EntryArguments::Word, None) => "bits",
    };
    let comparison = languages[0].first_mismatch(&languages[1], mismatch)?;
    let mut on_empty_word = None;
    if extent == Extent::SurveyThenEmptyWord
        && comparison.stop.is_none()
        && comparison.difference.is_none()
    {
        options.listener.tell(&Progress::Concluding);
        let max_memory = Some(options.memory_limit().min(EMPTY_WORD_BYTES));
        let survey = &Survey { lengths: 0..=0, ..survey.clone() };
        let options = &Options { max_memory, ..options.clone() };
        on_empty_word = Some(
            first
                .accepts(survey, options)?
                .first_mismatch(&second.accepts(survey, options)?, mismatch)?,
        );
    }
    let lengths = Some((survey.lengths.clone(), unit));
    Ok(Equivalence { mismatch, names, comparison, lengths, on_empty_word })
}

impl Equivalence {
    /// Whether the answer holds for all words, and not only for those of some lengths.
    pub fn is_exact(&self) -> bool {
        let Comparison { difference, stop, .. } = &self.comparison;
        difference.is_some() || (self.lengths.is_none() && stop.is_none())
    }

    /// The first input on which `comparison` found them to differ, who accepts it, and who does not.
    pub fn witness<'a>(&'a self, comparison: &'a Comparison) -> Option<[&'a str; 3]> {
        let (difference, [first, second]) = (comparison.difference.as_ref()?, &self.names);
        let input = &difference.input;
        Some(if difference.first_accepts { [input, first, second] } else { [input, second, first] })
    }
}
