//! The jobs on one word or term: those of the views Words and Algorithm 1.

use consfree_analysis::{self as analysis, Error, Evidence, Query, SavedProof, Stop};
use consfree_host::clock::Stopwatch;
use consfree_report::html::{proof_page, rounds_page};
use consfree_report::json::{self, Body};
use consfree_report::text::verdicts::verification;

use super::{Session, written};
use crate::answer::{Outcome, Part, Verdict};
use crate::question::Input;

const MAX_RESULTS: usize = 50;

impl Session<'_> {
    pub(super) fn run(&self, inputs: &[Input]) {
        for input in inputs {
            let query = self.settings.query(input);
            let found = match self.settings.result() {
                None => self.program.run_any(&query, &self.options),
                Some(_) => self.program.run(&query, &self.options),
            };
            self.post_outcome(&query, &found);
        }
    }

    fn post_outcome(&self, query: &Query, found: &Result<analysis::Outcome, Error>) {
        let (verdict, results, problems) = match found {
            Ok(found) => {
                // The editor has the other warnings.
                let mut warnings = self.program.warnings_for(query);
                warnings.retain(|it| it.code() == "foreign-letter");
                warnings.extend(found.stop().map(Stop::diagnostic));
                (self.verdict(found), &found.results[..], self.problems(&warnings))
            }
            Err(error) => (Verdict::Error, &[][..], self.problems(error.diagnostics())),
        };
        let (count, results) = (results.len(), results.iter().take(MAX_RESULTS).cloned().collect());
        (self.post)(Part::Outcome { outcome: Outcome { verdict, results, count, problems } });
    }

    fn verdict(&self, found: &analysis::Outcome) -> Verdict {
        let is_decision = found.can_accept() && self.settings.result().is_none();
        match found.accepted().filter(|_| is_decision) {
            Some(true) => Verdict::Accepted,
            Some(false) => Verdict::Rejected,
            None if found.is_complete() => Verdict::Results,
            None => Verdict::Unknown,
        }
    }

    pub(super) fn explain(&self, input: &Input, chosen: Option<&str>) -> Result<(), Error> {
        let Self { program, settings, options, .. } = self;
        let query = settings.query(input);
        let outcome = program.run(&query, options);
        self.post_outcome(&query, &outcome);
        // If a limit left no result, a search for a proof would only run into that limit again.
        let Some(outcome) = outcome.ok().filter(|it| it.is_complete() || !it.results.is_empty())
        else {
            return Ok(());
        };
        let usual = match outcome.can_accept() {
            true => Some("true"),
            false => outcome.results.first().map(String::as_str),
        };
        let (result, started) = (chosen.or(settings.result()).or(usual), Stopwatch::start());
        let found = program.explain(&query, result, options)?;
        let (result, is_proved) = (result.map(str::to_owned), found.proof.is_some());
        (self.post)(Part::Explained { result, is_proved });
        self.post_page(proof_page(program, &found, &[]), started);
        Ok(())
    }

    pub(super) fn evidence(&self, input: &Input, result: Option<&str>) -> Result<(), Error> {
        let Self { program, settings, options, .. } = self;
        let query = settings.query(input);
        let found = match result {
            Some(_) => {
                let found = program.explain(&query, result, options)?;
                let document = |proof: analysis::Proof| {
                    let json = written(|out| json::proof::Proof::from(&proof).write(out, &[]));
                    (json, Evidence::Proof(SavedProof::from(&proof)))
                };
                found.proof.map(document).ok_or(found.stop)
            }
            None => program.certify(&query, options)?.map_err(Some).map(|found| {
                let json =
                    written(|out| json::certificate::Certificate::from(&found).write(out, &[]));
                (json, Evidence::from(found))
            }),
        };
        match found {
            Ok((json, evidence)) => {
                let said = verification(&program.verify_evidence(&evidence, options));
                (self.post)(Part::Document { json, verification: Some(said) });
            }
            Err(stop) => self.post_stop(stop.as_ref()),
        }
        Ok(())
    }

    pub(super) fn rounds(&self, input: &Input) -> Result<(), Error> {
        let started = Stopwatch::start();
        match self.program.rounds(&self.settings.query(input), &self.options)? {
            Ok(rounds) => self.post_page(rounds_page(&self.program, Ok(&rounds)), started),
            Err(stop) => self.post_stop(Some(&stop)),
        }
        Ok(())
    }

    pub(super) fn facts(&self, input: &Input) -> Result<(), Error> {
        let facts = self.program.facts(&self.settings.query(input), &self.options)?;
        self.post_stop(facts.stop());
        if facts.stop().is_none() {
            let json = written(|out| json::facts::Facts::from(&facts).write(out, &[]));
            (self.post)(Part::Document { json, verification: None });
        }
        Ok(())
    }
}
