//! Reads a submission, whatever its student has called it.

use std::path::Path;
use std::sync::Arc;

use consfree_machines::looks_like_machine;
use consfree_syntax::{Code, Diagnostic, Source, Span};

use super::entry::Entry;
use super::exercise::Reference;
use super::timed_machine::TimedMachine;
use crate::diagnostics::Error;
use crate::load::{
    Fence, MACHINE_ENDINGS, Program, has_suffix, is_named_like_program, read_source,
};
use crate::machine::{Conventions, Machine};
use crate::terms::START;

pub(super) enum Loaded<'a> {
    Program(Entry),
    Machine(TimedMachine<'a>),
}

impl Reference {
    pub fn fence(&self, submission: &Path) -> Fence<'_> {
        Fence::around(submission, &self.files, &self.model.name)
    }

    pub fn read_submission(&self, path: &Path) -> Result<Loaded<'_>, Error> {
        if let Some(expression) =
            Program::of_expression(path, &path.to_string_lossy(), &self.reading)
        {
            return self.entry_of(expression?);
        }
        let source = &read_source(path)?;
        let ends_in = |suffixes: &[&str]| suffixes.iter().any(|it| has_suffix(path, it));
        let may_be_machine = !is_named_like_program(path) || ends_in(&[".jff", ".jflap"]);
        if ends_in(&MACHINE_ENDINGS) || (may_be_machine && looks_like_machine(source.text())) {
            return self.machine_in(source);
        }
        self.entry_of(Program::of_submission(source, &self.reading, &self.fence(path))?)
    }

    /// A program of rules may have the model answer's entry in place of `start`.
    fn entry_of(&self, program: Program) -> Result<Loaded<'_>, Error> {
        let name = &self.model.name;
        let has_entry = program.translation.is_none() && program.has_symbol(name);
        Entry::new(program, if has_entry { name } else { START }).map(Loaded::Program)
    }

    fn machine_in(&self, source: &Arc<Source>) -> Result<Loaded<'_>, Error> {
        let Some(bound) = &self.rubric.requirements.time else {
            let message = "this is a Turing machine, and the exercise takes none";
            let error = Diagnostic::error(Code::Unsupported, Span::default(), message);
            return Err(Error::new(
                source,
                [error.hint("to grade machines, give `time` in a suite's `[grade]`")],
            ));
        };
        let letters = &self.model.letters;
        let mut conventions = Conventions::default();
        conventions.alphabet = letters.names().to_vec();
        Ok(Loaded::Machine(TimedMachine::new(Machine::read(source, &conventions)?, bound, letters)))
    }
}
