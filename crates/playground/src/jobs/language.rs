//! What the view Language shows.

use std::ops::RangeInclusive;

use consfree_analysis::internal::run_survey;
use consfree_analysis::{Description, Error, Family, Survey};
use consfree_host::clock::Stopwatch;
use consfree_report::html::language_page;
use consfree_report::text::description;

use super::{Session, written};
use crate::answer::Part;

/// As on the command line: how far `describe` searches for what the family leaves open.
const MAX_SEARCHED: usize = 16;

impl Session<'_> {
    /// Says whether the entry takes words. If not, the `lengths` are the sizes of its arguments.
    pub(super) fn survey(&self, lengths: RangeInclusive<usize>) -> (Survey, bool) {
        let Self { program, settings, options, .. } = self;
        let is_of_words = program.runner(&settings.entry, options).is_ok();
        (self.post)(Part::Surveying { is_of_terms: !is_of_words });
        let mut survey = if is_of_words { Survey::words(lengths) } else { Survey::data(lengths) };
        survey.entry = settings.entry.clone();
        survey.result = settings.result().map(str::to_owned);
        (survey, is_of_words)
    }

    pub(super) fn language(&self, lengths: RangeInclusive<usize>) -> Result<(), Error> {
        let Self { program, settings, options, post } = self;
        let (entry, result) = (Some(&*settings.entry), settings.result());
        let (survey, is_of_words) = self.survey(lengths.clone());
        let mut family = None;
        if is_of_words {
            let found =
                program.describe(entry, result, MAX_SEARCHED.min(*lengths.end()), options)?;
            let sentences = written(|out| description::write(out, &found));
            let Description { shortest, shortest_rejected, stop, .. } = found;
            post(Part::Description { sentences, shortest, shortest_rejected });
            self.post_stop(stop.as_ref());
            family = found.family.filter(|_| stop.is_none());
        }

        let started = Stopwatch::start();
        let (totals, overview) = run_survey(&program.accepts(&survey, options)?, None, true);
        let mut overview = overview.expect("it was asked for");
        overview.add_class_and_automaton(&options.cancel);
        self.post_page(language_page(&overview, &totals), started);
        self.post_stop(totals.stop.as_ref());

        // These are extras, so one that is too large is left out without a word.
        if family.is_some()
            && let Some(text) = program.grammar(entry, result, options)?.text
        {
            post(Part::Grammar { text });
        }
        if family == Some(Family::Regular)
            && let Some(text) = program.expression(entry, result, options)?.text
        {
            post(Part::Expression { text });
        }
        Ok(())
    }
}
