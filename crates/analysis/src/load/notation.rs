//! Programs that are automata, grammars or expressions. Each is translated to rules, and keeps what
//! it was read as, so that answers can speak of its own states and productions.

use std::path::Path;
use std::sync::Arc;

use consfree_notations::model::{Acceptance, Description, Model};
use consfree_notations::{self as notations, Alphabet, Origins};
use consfree_program as typed;
use consfree_syntax::{Code, Source, Sources};
use unicode_normalization::UnicodeNormalization;

use super::format::{Format, is_of_named_format};
use super::program::Program;
use super::read::has_suffix;
use crate::diagnostics::{Error, placeless};

/// What comes before an expression that is given in place of a file.
pub(super) const EXPRESSION_PREFIX: &str = "re:";
/// A grammar shows itself in its first lines, and a large program with a slip should not wait for more.
const SAMPLE_BYTES: usize = 1 << 15;

/// What a program is written as. It displays as `cf`, `finite-automaton` and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, derive_more::Display)]
#[non_exhaustive]
pub enum Notation {
    /// Our own language.
    #[display("cf")]
    Cf,
    /// A rewriting system in the ARI format.
    #[display("ari")]
    Ari,
    /// A rewriting system in the WST format.
    #[display("trs")]
    Trs,
    /// From JFLAP.
    #[display("finite-automaton")]
    FiniteAutomaton,
    /// From JFLAP.
    #[display("pushdown-automaton")]
    PushdownAutomaton,
    /// A context-free grammar, typed or from JFLAP.
    #[display("grammar")]
    Grammar,
    /// A regular expression, typed or from JFLAP.
    #[display("expression")]
    Expression,
    /// No [`Program`] is one, but a submission may be.
    #[display("turing-machine")]
    TuringMachine,
}

impl Notation {
    pub(crate) const ALL: [Self; 8] = [
        Self::Cf,
        Self::Ari,
        Self::Trs,
        Self::FiniteAutomaton,
        Self::PushdownAutomaton,
        Self::Grammar,
        Self::Expression,
        Self::TuringMachine,
    ];

    /// What a text in this notation is, as in "a grammar".
    pub(crate) fn in_words(self) -> &'static str {
        match self {
            Self::Cf => "a `.cf` program",
            Self::Ari | Self::Trs => "a rewriting system",
            Self::FiniteAutomaton => "a finite automaton",
            Self::PushdownAutomaton => "a pushdown automaton",
            Self::Grammar => "a grammar",
            Self::Expression => "a regular expression",
            Self::TuringMachine => "a Turing machine",
        }
    }

    /// Whether it is that of an automaton, a grammar or an expression, which is translated to rules.
    pub fn is_translated(self) -> bool {
        !matches!(self, Self::Cf | Self::Ari | Self::Trs | Self::TuringMachine)
    }
}

/// What an automaton, a grammar or an expression does not say itself. Other programs ignore it.
/// Start from `Reading::default()`.
///
/// ```
/// # use consfree_analysis as consfree;
/// use consfree::{Options, Program, Query, Reading};
///
/// let mut reading = Reading::default();
/// reading.alphabet = vec!["b".to_owned()];
/// let program = Program::load_with("re:a.*", &reading)?;
/// assert_eq!(program.run(&Query::word("aba"), &Options::default())?.accepted(), Some(true));
/// # Ok::<(), consfree::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reading {
    /// Its letters, beside those that it mentions.
    pub alphabet: Vec<String>,
    /// Whether a pushdown automaton accepts by empty stack, and not by final state.
    pub empty_stack: bool,
}

pub(crate) struct Translation {
    pub description: Arc<Description>,
    pub alphabet: Alphabet,
    pub origins: Origins,
}

/// The readers of the crate `notations`.
#[derive(Clone, Copy)]
pub(super) enum Reader {
    Jflap,
    Grammar,
    Ebnf,
    Expression,
}

const READERS: [(&str, Reader); 8] = [
    (".jff", Reader::Jflap),
    (".jflap", Reader::Jflap),
    (".cfg", Reader::Grammar),
    (".bnf", Reader::Grammar),
    (".gram", Reader::Grammar),
    (".ebnf", Reader::Ebnf),
    (".re", Reader::Expression),
    (".regex", Reader::Expression),
];

pub(crate) fn notation_endings() -> impl Iterator<Item = &'static str> {
    READERS.iter().map(|it| it.0)
}

pub(super) fn looks_like_grammar(source: &Source) -> bool {
    let text = source.text();
    notations::looks_like_grammar(&text[..text.floor_char_boundary(SAMPLE_BYTES)])
}

impl Reader {
    /// The reader for a text, if that is no program in another format. `is_parsed` if it has the
    /// syntax of one; it then stays in that format, unless its ending says otherwise.
    pub fn of(source: &Source, is_parsed: bool) -> Option<Self> {
        let (path, text) = (Path::new(source.name()), source.text());
        if notations::looks_like_jflap(text) && !has_suffix(path, ".cf") {
            Some(Self::Jflap)
        } else if let Some(&(_, reader)) = READERS.iter().find(|it| has_suffix(path, it.0)) {
            Some(reader)
        } else if is_parsed || is_of_named_format(source) {
            None
        } else if looks_like_grammar(source) {
            Some(Self::Grammar)
        } else {
            notations::looks_like_expression(text).then_some(Self::Expression)
        }
    }

    pub fn read(self, source: &Arc<Source>, reading: &Reading) -> Result<Program, Error> {
        if reading.alphabet.iter().any(String::is_empty) {
            return Err(placeless(Code::Usage, "a letter of the alphabet cannot be empty", None));
        }
        let description = match self {
            Self::Jflap if reading.empty_stack => {
                notations::read_jflap(source.text(), Acceptance::EmptyStack)
            }
            Self::Jflap => notations::read_jflap(source.text(), Acceptance::FinalState),
            Self::Grammar => notations::read_grammar(source.text(), false),
            Self::Ebnf => notations::read_grammar(source.text(), true),
            Self::Expression => notations::read_expression(source.text()),
        };
        let description = description.map_err(|fault| Error::new(source, [fault]))?;
        let added = reading.alphabet.iter().map(|it| it.nfc().collect());
        let readable = description.letters.names().iter().cloned().chain(added).collect();
        translate(source.into(), description.into(), Alphabet { readable, ..Alphabet::default() })
    }
}

fn translate(
    sources: Sources,
    description: Arc<Description>,
    alphabet: Alphabet,
) -> Result<Program, Error> {
    let located = |faults| Error::new(sources.clone(), faults);
    let (module, origins) =
        description.translate(&alphabet).map_err(|fault| located(vec![fault]))?;
    let mut checked = typed::Program::check(&module).map_err(located)?;
    checked.set_sources(sources.clone());
    let translation = Some(Translation { description, alphabet, origins }.into());
    Ok(Program { sources, checked: checked.into(), translation })
}

impl Program {
    /// What it is written as.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Notation, Program};
    ///
    /// assert_eq!(Program::parse_as("dyck.cfg", "S -> (S)S | ε")?.notation(), Notation::Grammar);
    /// assert_eq!(Program::load("re:(a|b)*abb")?.notation().to_string(), "expression");
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn notation(&self) -> Notation {
        match self.model() {
            Some(Model::Automaton(it)) if it.stack.is_some() => Notation::PushdownAutomaton,
            Some(Model::Automaton(_)) => Notation::FiniteAutomaton,
            Some(Model::Grammar(_)) => Notation::Grammar,
            Some(Model::Expression(_)) => Notation::Expression,
            None if !self.is_rewriting_system() => Notation::Cf,
            None if matches!(Format::of(self.sources.main()), Ok(Format::Ari)) => Notation::Ari,
            None => Notation::Trs,
        }
    }

    /// The automaton, grammar or expression in a text, if its ending or JFLAP's XML shows one.
    pub(crate) fn of_notation(source: &Arc<Source>) -> Option<Self> {
        Reader::of(source, true)?.read(source, &Reading::default()).ok()
    }

    pub(crate) fn model(&self) -> Option<&Model> {
        Some(&self.translation.as_ref()?.description.model)
    }

    /// The same automaton, grammar or expression, which also takes words with these letters. It
    /// rejects a word with one that it did not have. Any other program stays as it is.
    pub(crate) fn with_foreign_letters(
        &self,
        letters: impl Iterator<Item = String>,
    ) -> Result<Self, Error> {
        let Some(own) = &self.translation else { return Ok(self.clone()) };
        let mut alphabet = own.alphabet.clone();
        alphabet.barred.extend(letters.filter(|it| !own.alphabet.readable.contains(it)));
        self.over(alphabet)
    }

    /// The same automaton, grammar or expression over other letters. Any other program stays as it is.
    pub(crate) fn over(&self, alphabet: Alphabet) -> Result<Self, Error> {
        match &self.translation {
            Some(own) if own.alphabet != alphabet => {
                translate(self.sources.clone(), own.description.clone(), alphabet)
            }
            _ => Ok(self.clone()),
        }
    }
}
