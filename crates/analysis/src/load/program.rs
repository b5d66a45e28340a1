//! Loading a program in any format.

use std::path::Path;
use std::sync::Arc;

use consfree_host::files;
use consfree_notations::model::Model;
use consfree_program as typed;
use consfree_syntax::tree::Module;
use consfree_syntax::{self as syntax, Code, Source, Sources, Span, parse_module};

use super::fence::Fence;
use super::format::{Format, is_of_named_format};
use super::imports::Files;
use super::notation::{EXPRESSION_PREFIX, Reader, Reading, Translation, looks_like_grammar};
use super::read::{read_source, source_of};
use crate::diagnostics::{Diagnostic, Error, Place};
use crate::terms::START;

/// A well-typed cons-free program. Its clones share it.
#[derive(Clone, derive_more::Debug)]
#[non_exhaustive]
pub struct Program {
    pub(crate) sources: Sources,
    pub(crate) checked: Arc<typed::Program>,
    /// Set if it is an automaton, a grammar or an expression.
    #[debug(skip)]
    pub(crate) translation: Option<Arc<Translation>>,
}

/// One of the texts that a program was read from.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SourceFile<'p>(&'p Source);

impl<'p> SourceFile<'p> {
    /// Its name, as [`Place::file`] gives it.
    pub fn name(self) -> &'p str {
        self.0.name()
    }

    /// Where it was read from, if that was a file or `-`.
    pub fn path(self) -> Option<&'p Path> {
        self.0.path()
    }

    /// Its text, whose lines end in `\n`.
    pub fn text(self) -> &'p str {
        self.0.text()
    }
}

impl Program {
    /// Reads a `.cf` file with those that it imports, a rewriting system, an automaton, a grammar or
    /// an expression. A path like `re:(a|b)*` is that expression, unless there is such a file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::load_with(path, &Reading::default())
    }

    /// The same, with what the file of an automaton, a grammar or an expression does not say.
    pub fn load_with(path: impl AsRef<Path>, reading: &Reading) -> Result<Self, Error> {
        Self::load_named(path.as_ref(), &path.as_ref().to_string_lossy(), reading)
    }

    /// `name` is how the user wrote `path`.
    pub(crate) fn load_named(path: &Path, name: &str, reading: &Reading) -> Result<Self, Error> {
        Self::of_expression(path, name, reading)
            .unwrap_or_else(|| Self::from_source(&read_source(path)?, reading, None))
    }

    /// `None` unless `name` is like `re:a*`, and there is no such file.
    pub(crate) fn of_expression(
        path: &Path,
        name: &str,
        reading: &Reading,
    ) -> Option<Result<Self, Error>> {
        let text = name.strip_prefix(EXPRESSION_PREFIX).filter(|_| !files::exists(path))?;
        Some(source_of(name, text).and_then(|source| Reader::Expression.read(&source, reading)))
    }

    /// A student cannot be asked to rename a file. So a grammar such as `S -> aSb`, which has the
    /// syntax of a rule, is read as a grammar under any ending that is not a program's.
    pub(crate) fn of_submission(
        source: &Arc<Source>,
        reading: &Reading,
        fence: &Fence,
    ) -> Result<Self, Error> {
        let read = Self::from_source(source, reading, Some(fence));
        if read.as_ref().is_ok_and(|program| program.has_symbol(START)) {
            return read;
        }
        match Reader::of(source, false) {
            Some(reader) => reader.read(source, reading),
            // Its syntax errors as a `.cf` program would only puzzle.
            None if read.is_err() && is_stray(source) => {
                let message = "this is no program, automaton, grammar or expression";
                Err(Error::new(source, [syntax::Diagnostic::syntax(Span::default(), message)]))
            }
            None => read,
        }
    }

    /// Reads the text of a `.cf` file. Its imports start from the current folder.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::parse_as("<text>.cf", text)
    }

    /// Reads `text` as if it were the file `name`, whose ending tells its format.
    pub fn parse_as(name: &str, text: &str) -> Result<Self, Error> {
        Self::parse_with(name, text, &Reading::default())
    }

    /// The same, with what the text of an automaton, a grammar or an expression does not say.
    pub fn parse_with(name: &str, text: &str, reading: &Reading) -> Result<Self, Error> {
        Self::from_source(&source_of(name, text)?, reading, None)
    }

    /// The name of the file that it was loaded from.
    pub fn name(&self) -> &str {
        self.sources.main().name()
    }

    /// The texts that it was read from, its own file first.
    pub fn files(&self) -> impl Iterator<Item = SourceFile<'_>> {
        self.sources.files().map(SourceFile)
    }

    /// Whether it is a rewriting system, in which nothing is built in.
    pub fn is_rewriting_system(&self) -> bool {
        !self.checked.has_built_ins()
    }

    /// Whether it has a symbol or a nonterminal of this name, or uses one of the prelude's.
    pub fn has_symbol(&self, name: &str) -> bool {
        self.checked.symbol_named(name).is_some()
            || matches!(self.model(), Some(Model::Grammar(it)) if it.nonterminals.iter().any(|it| it.name == name))
    }

    /// The tree is large and seldom wanted, so it is read again and not kept.
    pub(crate) fn syntax_tree(&self) -> Module {
        read_module(self.sources.main()).expect("it was read before").0
    }

    /// A text that is a `.cf` program or a rewriting system is read as one under any name, as every
    /// release has done. Only then is it tried as an automaton, a grammar or an expression.
    fn from_source(
        source: &Arc<Source>,
        reading: &Reading,
        fence: Option<&Fence>,
    ) -> Result<Self, Error> {
        let read = read_module(source);
        let is_parsed = read.as_ref().is_ok_and(|(_, faults)| faults.is_empty());
        match (Reader::of(source, is_parsed), read) {
            (Some(reader), Ok((mut module, faults))) if is_parsed => {
                let message =
                    "this is read as a program of rules, as it is one, whatever its ending";
                module.warnings.push(syntax::Diagnostic::warning(
                    Code::OtherReading,
                    Span::default(),
                    message,
                ));
                Self::checked(source, module, faults, fence)
                    .or_else(|_| reader.read(source, reading))
            }
            (Some(reader), _) => reader.read(source, reading),
            (None, Err(faults)) => Err(Error::new(source, faults)),
            (None, Ok((module, faults))) => {
                Self::checked(source, module, faults, fence).map_err(|error| {
                    match matches!(Format::of(source), Ok(Format::Cf)) && looks_like_grammar(source)
                    {
                        true => error.with_hint(
                            "this looks like a grammar; for that, give the file the ending `.cfg`",
                        ),
                        false => error,
                    }
                })
            }
        }
    }

    fn checked(
        source: &Arc<Source>,
        module: Module,
        faults: Vec<syntax::Diagnostic>,
        fence: Option<&Fence>,
    ) -> Result<Self, Error> {
        let Files { sources, modules, mut faults, .. } =
            Files::read(source, module, faults, fence)?;
        let files: Vec<_> =
            modules.iter().map(|(module, imports)| typed::ParsedFile { module, imports }).collect();
        match typed::Program::check_files(&files) {
            Ok(mut checked) if faults.is_empty() => {
                checked.set_sources(sources.clone());
                return Ok(Self { sources, checked: Arc::new(checked), translation: None });
            }
            Ok(_) => {}
            Err(errors) => faults.extend(errors),
        }
        syntax::Diagnostic::sort(&mut faults);
        Err(Error::new(sources, faults))
    }

    /// This program, with the helpers and the prelude's symbols that a term needs.
    pub(crate) fn with_term(&self, term: &Arc<Source>) -> Result<Self, Error> {
        let sources = self.sources.with_query(term);
        match self.checked.with_term(term.text()) {
            Ok(None) => Ok(Self { sources, ..self.clone() }),
            Ok(Some(extended)) => Ok(Self { sources, checked: Arc::new(extended), ..self.clone() }),
            Err(errors) => Err(Error::new(sources, errors)),
        }
    }

    pub(crate) fn place(&self, span: Span) -> Place {
        Place::new(&self.sources, span)
    }

    pub(crate) fn error(&self, fault: syntax::Diagnostic) -> Error {
        Error::new(self.sources.clone(), [fault])
    }

    pub(crate) fn located(&self, faults: Vec<syntax::Diagnostic>) -> Vec<Diagnostic> {
        faults.into_iter().map(|fault| Diagnostic::new(&self.sources, fault)).collect()
    }
}

/// Whether neither its name nor its text shows that it is meant as a program.
fn is_stray(source: &Source) -> bool {
    !is_of_named_format(source)
        && !["->", "→", "import \""].iter().any(|it| source.text().contains(it))
}

fn read_module(source: &Source) -> consfree_rewriting::Read {
    match Format::of(source).map_err(|refusal| vec![refusal])? {
        Format::Ari => consfree_rewriting::read_ari(source.text()),
        Format::Wst => consfree_rewriting::read_wst(source.text()),
        Format::Cf => Ok(parse_module(source.text())),
    }
}
