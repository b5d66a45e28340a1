//! Turing machines, and the cons-free programs that simulate them.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use consfree_machines::{self as machines, CounterKind};
use consfree_syntax::{Code, Source};
use rustc_hash::FxHashSet;

use crate::diagnostics::{Diagnostic, Error, placeless};
use crate::load::{read_source, source_of};
use crate::terms::listed;

/// An expression in `n`, with constants, `+`, `*`, `^constant`, `2^` and brackets.
#[derive(Debug)]
#[non_exhaustive]
pub struct Bound(pub(crate) machines::Bound);

/// How a program counts to `2^E`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Counter {
    /// The binary counter: one data order up for each `2^`.
    #[default]
    Deterministic,
    /// Data order 1 for any tower, by choice.
    Nondeterministic,
}

impl Counter {
    fn kind(self) -> CounterKind {
        match self {
            Self::Deterministic => CounterKind::Deterministic,
            Self::Nondeterministic => CounterKind::Nondeterministic,
        }
    }
}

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
        machines::counter(&self.0, counter.kind())
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Which of two transitions for one state and symbol counts, by their order in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Duplicates {
    /// The earlier.
    First,
    /// The later.
    Last,
}

/// What a machine's file leaves open, or gets wrong. Start from `Conventions::default()`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conventions {
    /// The tape symbols for 0 and 1.
    pub bits: [String; 2],
    /// If any, the input symbols. The program then takes them as letters, in place of bits.
    pub alphabet: Vec<String>,
    /// If any, these replace the file's accept states.
    pub accept: Vec<String>,
    /// Replaces the file's start state.
    pub start: Option<String>,
    /// Replaces what the machine's own simulator does with two transitions.
    pub duplicates: Option<Duplicates>,
}

impl Default for Conventions {
    fn default() -> Self {
        Self {
            bits: ["0", "1"].map(String::from),
            alphabet: Vec::new(),
            accept: Vec::new(),
            start: None,
            duplicates: None,
        }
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

    fn read(source: &Arc<Source>, conventions: &Conventions) -> Result<Self, Error> {
        let Conventions { bits, alphabet, accept, start, duplicates } = conventions.clone();
        let mut seen = FxHashSet::default();
        if let Some(name) = alphabet.iter().find(|it| it.is_empty() || !seen.insert(*it)) {
            let message = match name.as_str() {
                "" => "an input symbol cannot be empty".to_owned(),
                _ => format!("the alphabet has {} twice", listed([name])),
            };
            return Err(placeless(Code::Usage, message, None));
        }
        let duplicates = duplicates.map(|which| match which {
            Duplicates::First => machines::Duplicates::First,
            Duplicates::Last => machines::Duplicates::Last,
        });
        let conventions = machines::Conventions { bits, alphabet, accept, start, duplicates };
        let (inner, warnings) = machines::TuringMachine::read(source.text(), &conventions)
            .map_err(|error| Error::new(source, [error]))?;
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
        machines::compile(&self.inner, &bound.0, counter.kind())
    }
}
