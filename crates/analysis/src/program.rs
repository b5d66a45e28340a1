//! Loading a program in any format.

use std::path::Path;
use std::sync::Arc;

use consfree_syntax::tree::Module;
use consfree_syntax::{MAX_SOURCE_BYTES, Source, parse_module};

use crate::evaluate::Evaluator;
use crate::read::{has_suffix, read_source, too_large};
use crate::{Classification, Error, Options, Outcome, Query};

/// The endings of the files that hold programs.
pub(crate) const EXTENSIONS: [&str; 3] = [".cf", ".ari", ".trs"];

/// A well-typed cons-free program.
#[derive(Debug)]
#[non_exhaustive]
pub struct Program {
    pub(crate) source: Arc<Source>,
    pub(crate) checked: consfree_program::Program,
}

impl Program {
    /// Reads a `.cf` file, or a rewriting system from an `.ari` or `.trs` file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::from_source(read_source(path.as_ref())?).map(|(program, _)| program)
    }

    /// Reads the text of a `.cf` file.
    pub fn parse(text: &str) -> Result<Self, Error> {
        if text.len() > MAX_SOURCE_BYTES {
            return Err(too_large("the program", MAX_SOURCE_BYTES));
        }
        Self::from_source(Arc::new(Source::new("<text>.cf", text))).map(|(program, _)| program)
    }

    /// The measures of the program, and the complexity class that follows from them.
    pub fn classify(&self) -> Classification {
        Classification::new(&consfree_program::classify(&self.checked))
    }

    /// Finds all results of `query`, or those that are confirmed when a limit is reached.
    pub fn run(&self, query: &Query, options: &Options) -> Result<Outcome, Error> {
        let budget = options.budget();
        let (query, input) = query.prepare(self)?;
        Ok(Evaluator::new(self, &query, options)?.run(input, &budget, false).0)
    }

    /// The program, and the syntax tree that it was made from.
    pub(crate) fn from_source(source: Arc<Source>) -> Result<(Self, Module), Error> {
        let read = match Format::of(&source) {
            Format::Ari => consfree_rewriting::read_ari(source.text()),
            Format::Wst => consfree_rewriting::read_wst(source.text()),
            Format::Cf => match parse_module(source.text()) {
                (module, errors) if errors.is_empty() => Ok((module, errors)),
                (_, errors) => Err(errors),
            },
        };
        let (module, mut faults) = read.map_err(|errors| Error::new(&source, errors))?;
        match consfree_program::Program::check(&module) {
            Ok(checked) if faults.is_empty() => return Ok((Self { source, checked }, module)),
            Ok(_) => {}
            Err(errors) => faults.extend(errors),
        }
        faults.sort_by_key(|fault| fault.span.start);
        Err(Error::new(&source, faults))
    }

    pub(crate) fn error(&self, fault: consfree_syntax::Diagnostic) -> Error {
        Error::new(&self.source, [fault])
    }
}

enum Format {
    Cf,
    Ari,
    Wst,
}

impl Format {
    /// By the file's ending; failing that, as for standard input, by how its text starts.
    fn of(source: &Source) -> Self {
        let ends_in = |suffix| has_suffix(Path::new(source.name()), suffix);
        let first = source
            .text()
            .lines()
            .map(str::trim_start)
            .find(|line| !line.is_empty() && !line.starts_with(';'));
        let starts = |start| first.is_some_and(|line| line.starts_with(start));
        if ends_in(".cf") {
            Self::Cf
        } else if ends_in(".ari") || starts("(format") {
            Self::Ari
        } else if ends_in(".trs") || (starts("(") && !starts("(*")) {
            Self::Wst
        } else {
            Self::Cf
        }
    }
}
