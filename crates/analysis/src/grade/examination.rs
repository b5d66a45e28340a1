//! All the work on one submission. Each check notes what it finds, and a limit ends only that check.

use consfree_base::{Budget, Unfinished, size};
use consfree_diagrams::WordSet;

use super::cases::{Failure, WordCase};
use super::comparison::Discrepancies;
use super::entry::Entry;
use super::exercise::Reference;
use super::findings::Findings;
use super::groups::ExactLanguage;
use super::letters::JointLetters;
use super::report::FailedCase;
use super::submission::Loaded;
use super::timed_machine::TimedMachine;
use crate::check::Family;
use crate::diagnostics::{Diagnostic, Error};
use crate::engine::{Options, Stop};
use crate::load::Notation;

pub(super) struct Examination<'a> {
    pub reference: &'a Reference,
    pub options: &'a Options,
    /// For all of it, from the reading of the file on.
    pub budget: &'a Budget,
    pub findings: Findings,
    /// Is given the findings when a fault is found, in case the work does not come to an end.
    pub send_so_far: &'a dyn Fn(&Findings),
}

impl Examination<'_> {
    pub fn run(mut self) -> Findings {
        let load = || self.reference.read_submission(&self.findings.grade.file);
        let examined = match size::within_memory(self.budget.memory(), load) {
            Ok(loaded) => loaded.and_then(|loaded| match loaded {
                Loaded::Program(entry) => self.program(&entry),
                Loaded::Machine(machine) => self.machine(&machine),
            }),
            Err(limit) => {
                self.stop(limit);
                Ok(())
            }
        };
        if let Err(error) = examined {
            self.findings.refuse(&error);
        }
        self.findings
    }

    fn stop(&mut self, why: impl Into<Unfinished>) {
        self.findings.stop(Stop::within(self.budget, why));
    }

    fn program(&mut self, entry: &Entry) -> Result<(), Error> {
        let Self { reference, options, budget, .. } = *self;
        let requirements = &reference.rubric.requirements;
        let (check, limit) = entry.program.check_within(&entry.name, budget);
        let states = Some(check.states.len()).filter(|&count| count > 0);
        self.findings.grade.unmet = requirements.unmet_by_form(check.notation, states);
        self.findings.grade.unmet.extend(requirements.unmet_by_rules(&check, limit.is_none()));
        if let Some(limit) = limit.filter(|_| requirements.family.is_some()) {
            self.stop(limit);
        }
        let may_be_regular = check.family == Some(Family::Regular) || limit.is_some();
        self.findings.grade.notation = Some(check.notation);
        self.findings.grade.diagnostics = check.warnings;
        (self.send_so_far)(&self.findings);

        let letters = JointLetters::new(&reference.model.letters, &entry.letters);
        let mut comparison = Discrepancies::new(&letters, budget);
        let language = entry.language(reference.lengths(), options, budget)?;
        let by_length = self.compare_lengths(&mut comparison, language.sets());
        drop(language);
        let at_every_length =
            if may_be_regular { self.compare_automata(&mut comparison, entry) } else { Ok(()) };
        // Automata that are equal make up for any lengths that a limit left out.
        if self.findings.automaton.is_some() && !self.findings.grade.has_wrong_word() {
            (self.findings.grade.agreement, self.findings.is_language_known) = (Some(1.0), true);
        } else {
            self.end_comparison(by_length.and(at_every_length));
        }
        self.run_cases(|case| case.on_program(entry, options, budget));

        let warning = letters.warning().filter(|_| self.findings.grade.has_wrong_word());
        let warning = warning.map(|it| Diagnostic::new(&entry.program.sources, it));
        self.findings.grade.diagnostics.splice(..0, warning);
        Ok(())
    }

    fn machine(&mut self, timed: &TimedMachine) -> Result<(), Error> {
        let Self { reference, budget, .. } = *self;
        let (requirements, own) = (&reference.rubric.requirements, &reference.model.letters);
        let (grade, states) = (&mut self.findings.grade, timed.machine.inner.state_count());
        grade.notation = Some(Notation::TuringMachine);
        grade.diagnostics = timed.machine.warnings().to_vec();
        grade.unmet = requirements.unmet_by_form(Notation::TuringMachine, Some(states));
        if requirements.class.is_some() || requirements.family.is_some() {
            match timed.check(budget) {
                Ok(check) => grade.unmet.extend(requirements.unmet_by_rules(&check?, true)),
                Err(why) => self.stop(why),
            }
        }

        let (letters, stopped) = (JointLetters::new(own, own), |why| Stop::within(budget, why));
        let sets =
            reference.lengths().map(|length| timed.accepted(length, budget).map_err(stopped));
        let by_length = self.compare_lengths(&mut Discrepancies::new(&letters, budget), sets);
        self.end_comparison(by_length);
        self.run_cases(|case| {
            case.on_acceptor(own, |word| timed.accepts(word, budget).map_err(stopped))
        });
        self.findings.grade.unmet.extend(timed.unmet());
        Ok(())
    }

    fn compare_lengths(
        &mut self,
        comparison: &mut Discrepancies,
        sets: impl Iterator<Item = Result<WordSet, Stop>>,
    ) -> Result<(), Stop> {
        for (model, set) in self.reference.sets.iter().zip(sets) {
            let set = set?;
            let added = comparison.add_length(model, &set);
            self.take_wrong_words(comparison);
            added.map_err(|why| Stop::within(self.budget, why))?;
            self.findings.grade.checked_length = Some(set.shape().length);
            self.findings.fingerprint = comparison.fingerprint;
        }
        if let Some(stop) = &self.reference.stop {
            return Err(stop.clone());
        }
        self.findings.grade.agreement = Some(comparison.agreement());
        Ok(())
    }

    /// Does nothing unless both languages are regular.
    fn compare_automata(
        &mut self,
        comparison: &mut Discrepancies,
        entry: &Entry,
    ) -> Result<(), Stop> {
        let Self { reference, budget, .. } = *self;
        let stopped = |why| Stop::within(budget, why);
        let Some(model) = &reference.automaton else { return Ok(()) };
        let Some(language) = entry.automaton(budget).map_err(stopped)? else { return Ok(()) };
        let model = model.as_ref().map_err(Stop::clone)?;
        let added = comparison.add_all_lengths([model, &language], reference.rubric.min_length);
        self.take_wrong_words(comparison);
        added.map_err(stopped)?;
        self.findings.grade.checked_length = None;
        self.findings.automaton = Some(ExactLanguage { letters: entry.letters.clone(), language });
        Ok(())
    }

    fn end_comparison(&mut self, outcome: Result<(), Stop>) {
        match outcome {
            Ok(()) => self.findings.is_language_known = true,
            Err(stop) => self.findings.stop(stop),
        }
    }

    fn run_cases(&mut self, run: impl Fn(&WordCase) -> Result<Option<Failure>, Stop>) {
        for case in &self.reference.cases {
            let failure = match run(case) {
                Ok(None) => continue,
                Ok(Some(failure)) => failure,
                Err(stop) => {
                    self.findings.stop(stop);
                    continue;
                }
            };
            let grade = &mut self.findings.grade;
            let word = || case.spelt(&self.reference.model.letters);
            match failure {
                Failure::Accepts => _ = grade.false_accept.get_or_insert_with(word),
                Failure::Rejects => _ = grade.false_reject.get_or_insert_with(word),
                Failure::Results(_) => {}
            }
            let (name, message) = (case.name.clone(), failure.in_words().to_owned());
            grade.failed_cases.push(FailedCase { name, message });
        }
    }

    fn take_wrong_words(
        &mut self,
        Discrepancies { false_accept, false_reject, .. }: &Discrepancies,
    ) {
        let grade = &mut self.findings.grade;
        if (false_accept, false_reject) != (&grade.false_accept, &grade.false_reject) {
            (grade.false_accept, grade.false_reject) = (false_accept.clone(), false_reject.clone());
            (self.send_so_far)(&self.findings);
        }
    }
}
