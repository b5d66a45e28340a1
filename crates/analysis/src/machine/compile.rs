//! Turing machines, and the cons-free programs that simulate them.

use std::path::Path;
use std::sync::Arc;

use consfree_machines::{self as machines, Conventions, Counter};
use consfree_syntax::{self as syntax, Code, Source, Span};
use rustc_hash::FxHashSet;

use crate::diagnostics::{Diagnostic, Error, placeless};
use crate::load::{Program, read_source, source_of};
use crate::terms::listed;

/// An expression in `n`, with constants, `+`, `*`, `^constant`, `2^` and brackets.
#[derive(Debug, derive_more::Display)]
#[non_exhaustive]
pub struct Bound(pub(crate) machines::Bound);

impl Bound {
    /// Reads one, such as `"2^(n+1)"`.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let source = source_of("<bound>", text)?;
        machines::Bound::parse(source.text())
            .map(Self)
            .map_err(|error| Error::new(&source, [error]))
    }

    /// A program whose `seed`, `pred` and `zero` count down from the bound less one.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Bound, Counter, Program};
    ///
    /// let text = Bound::parse("2^(n+1)")?.counter(Counter::Deterministic);
    /// assert_eq!(Program::parse(&text)?.classify().data_order, 1);
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn counter(&self, counter: Counter) -> String {
        machines::counter(&self.0, counter)
    }
}

/// A deterministic Turing machine with one tape.
#[derive(Debug)]
#[non_exhaustive]
pub struct Machine {
    pub(crate) inner: machines::TuringMachine,
    warnings: Vec<Diagnostic>,
}

impl Machine {
    /// Reads a file for turingmachine.io, Morphett's simulator, turingmachinesimulator.com or JFLAP.
    pub fn load(path: impl AsRef<Path>, conventions: &Conventions) -> Result<Self, Error> {
        Self::read(&read_source(path.as_ref())?, conventions)
    }

    /// Reads the text of such a file.
    pub fn parse(text: &str, conventions: &Conventions) -> Result<Self, Error> {
        Self::read(&source_of("<machine>", text)?, conventions)
    }

    pub(crate) fn read(source: &Arc<Source>, conventions: &Conventions) -> Result<Self, Error> {
        let mut seen = FxHashSet::default();
        if let Some(name) =
            conventions.alphabet.iter().find(|it| it.is_empty() || !seen.insert(*it))
        {
            let message = match name.as_str() {
                "" => "an input symbol cannot be empty".to_owned(),
                _ => format!("the alphabet has {} twice", listed([name])),
            };
            return Err(placeless(Code::Usage, message, None));
        }
        let (inner, warnings) = machines::TuringMachine::read(source.text(), conventions)
            .map_err(|error| Error::new(source, [sent_back(source).unwrap_or(error)]))?;
        let warnings = warnings.into_iter().map(|it| Diagnostic::new(&source.into(), it)).collect();
        Ok(Self { inner, warnings })
    }

    /// Where the file may not mean what it was read as.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// How many transitions [`Conventions::duplicates`] has overruled. Without them, the machine
    /// may accept fewer words than its file does.
    pub fn dropped_transitions(&self) -> usize {
        self.inner.dropped
    }

    /// A program whose `start` says whether the machine accepts, if it halts within `bound` steps.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Bound, Conventions, Counter, Machine, Options, Program, Query};
    ///
    /// let machine = Machine::parse("0 0 * r 0\n0 1 * r halt-accept", &Conventions::default())?;
    /// let (bound, options) = (Bound::parse("n+1")?, Options::default());
    /// let program = Program::parse(&machine.compile(&bound, Counter::default()))?;
    /// assert_eq!(program.run(&Query::word("001"), &options)?.accepted(), Some(true));
    /// assert!(machine.check(&bound, Counter::default(), 4, &options)?.findings.is_empty());
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn compile(&self, bound: &Bound, counter: Counter) -> String {
        machines::compile(&self.inner, &bound.0, counter)
    }
}

/// The refusal of an automaton, a grammar or an expression, which needs no compiling.
fn sent_back(source: &Arc<Source>) -> Option<syntax::Diagnostic> {
    let kind = Program::of_notation(source)?.notation().in_words();
    let message = format!("this is {kind}, and only Turing machines are compiled");
    let error = syntax::Diagnostic::error(Code::Unsupported, Span::default(), message);
    Some(error.hint("it is a program as it stands, so give it to `Program::load`"))
}
