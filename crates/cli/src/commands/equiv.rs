//! `consfree equiv`

use std::ops::RangeInclusive;
use std::path::PathBuf;

use consfree_analysis::{Comparison, Difference, Error, Options, Program, Query};
use consfree_report::json::answers;

use crate::flags::{MethodFlags, SurveyFlags};
use crate::limits::watch;
use crate::output::{Console, Exit, Failure, follow};

/// What a look at the empty word may take, when nobody asked for it.
const EMPTY_WORD_BYTES: u64 = 32 << 20;

/// Find the first word, or other input, that only one of two programs accepts
///
/// With no length, it compares two programs of the class REG on all words.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  consfree equiv palindrome.cf chain.cf --max-length 10")]
pub(crate) struct Equiv {
    /// A .cf, .ari or .trs file
    first: PathBuf,
    /// Another
    second: PathBuf,
    #[command(flatten)]
    survey: SurveyFlags,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    engine: MethodFlags,
}

/// What was compared.
struct Range {
    lengths: RangeInclusive<usize>,
    inputs: &'static str,
    unit: &'static str,
}

impl Range {
    fn up_to(&self, most: usize) -> String {
        format!("all {} of {} to {most} {}", self.inputs, self.lengths.start(), self.unit)
    }
}

impl Equiv {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let mut options = watch(console, self.engine.options(), answers::Equiv::default);
        options.jobs = self.survey.jobs.jobs;
        let bar = follow(&mut options);
        let programs = [Program::load(&self.first)?, Program::load(&self.second)?];
        let (comparison, range) = if self.survey.has_extent() {
            self.up_to_a_length(&programs, &options, console)
                .map(|(found, range)| (found, Some(range)))?
        } else {
            let (entry, result) = (&self.survey.entry, self.survey.result.as_deref());
            let query = Query::word("").with_entry(entry);
            programs.iter().for_each(|program| console.warn(&program.warnings_for(&query)));
            (programs[0].compare_regular(&programs[1], Some(entry), result, &options)?, None)
        };
        bar.finish_and_clear();

        let names = |it: &Difference| {
            let [first, second] = programs.each_ref().map(Program::name);
            if it.first_accepts { (first, second) } else { (second, first) }
        };
        let Comparison { difference, agree_up_to, stop, .. } = &comparison;
        let equivalent = stop.is_none().then_some(difference.is_none());
        let leaves_out_empty_word = self.survey.has_extent()
            && self.survey.min_length.is_none()
            && self.survey.is_of_words();
        let on_empty_word = if equivalent == Some(true) && leaves_out_empty_word {
            console.begin_answer();
            Some(self.on_empty_word(&programs, options)?)
        } else {
            None
        };
        let finished = on_empty_word.as_ref().filter(|it| it.stop.is_none());
        let answer = answers::Equiv {
            equivalent,
            differ_on_empty_word: finished.map(|it| it.difference.is_some()),
            witness: difference.as_ref().map(|it| it.input.clone()),
            accepted_by: difference.as_ref().map(|it| names(it).0.to_owned()),
            complete: stop.is_none(),
        };
        let text = match (difference, stop, range.as_ref()) {
            (Some(difference), ..) => {
                let ((accepting, other), word) = (names(difference), &difference.input);
                let word = if word.is_empty() { "the empty word" } else { word };
                format!("they differ on {word}: {accepting} accepts it, and {other} does not")
            }
            (_, None, Some(range)) => {
                format!("equivalent on {}", range.up_to(*range.lengths.end()))
            }
            (_, None, None) => "equivalent on all words, of every length".to_owned(),
            (_, Some(_), range) => match range.zip(*agree_up_to) {
                Some((range, length)) => format!("unknown: they agree on {}", range.up_to(length)),
                None => "unknown: no length was compared in full".to_owned(),
            },
        };
        let exit = console.answer(&answer, stop.as_ref(), |out| writeln!(out, "{text}"))?;
        if let Some(difference) = on_empty_word.and_then(|it| it.difference) {
            console.note(&format!(
                "note: they differ on the empty word, which only {} accepts; `--min-length 0` includes it\n",
                names(&difference).0
            ));
        } else {
            self.survey.note_if_empty(console);
        }
        Ok(if difference.is_some() { Exit::Negative } else { exit })
    }

    fn up_to_a_length(
        &self,
        programs: &[Program; 2],
        options: &Options,
        console: &mut Console,
    ) -> Result<(Comparison, Range), Error> {
        let lengths = self.survey.lengths(&programs[0])?;
        let survey = self.survey.survey(lengths.clone());
        let languages =
            [programs[0].accepts(&survey, options)?, programs[1].accepts(&survey, options)?];
        languages.iter().for_each(|language| console.warn(&language.warnings()));
        let (inputs, unit) = match languages[0].letters() {
            _ if !self.survey.is_of_words() => ("inputs", "constructors"),
            Some(_) => ("words", "letters"),
            None => ("words", "bits"),
        };
        Ok((languages[0].compare(&languages[1])?, Range { lengths, inputs, unit }))
    }

    fn on_empty_word(
        &self,
        [first, second]: &[Program; 2],
        mut options: Options,
    ) -> Result<Comparison, Error> {
        options.max_memory = Some(options.memory_limit().min(EMPTY_WORD_BYTES));
        let survey = self.survey.survey(0..=0);
        first.accepts(&survey, &options)?.compare(&second.accepts(&survey, &options)?)
    }
}
