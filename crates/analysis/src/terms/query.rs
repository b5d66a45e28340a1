//! A query as the user gives it, and its check against a program.

use std::path::Path;
use std::sync::Arc;

use consfree_notations::Alphabet as Letters;
use consfree_program::{self as typed, Datum, EntryArguments, Input};
use consfree_syntax::{Code, Diagnostic, Source, Span, quote_name};

use super::alphabet::Alphabet;
use super::spelling::{Spelling, listed, names_empty_word};
use super::value::{Value, application};
use crate::diagnostics::Error;
use crate::load::{Program, read_source, source_of};

/// The symbol that a word is given to, unless the user names another.
pub(crate) const START: &str = "start";

const LONG_TERM_BYTES: usize = 1 << 16;

/// What to evaluate. It is checked when it is run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Query {
    source: Arc<Source>,
    /// The symbol that a word is given to; `None` for a term.
    entry: Option<String>,
}

impl Query {
    /// `start` applied to these bits or letters, as in `"0110"` or `"abba"`. White space and commas
    /// are ignored, unless they are letters. They must part the letters if one has a longer name.
    /// `ε` is the empty word, unless it is a letter.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Options, Program, Query};
    ///
    /// let program = Program::parse("data move = up | down\nstart [up, x] -> x")?;
    /// assert_eq!(program.run(&Query::word("up down"), &Options::default())?.results, ["down"]);
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn word(text: &str) -> Self {
        Self { source: Arc::new(Source::new("<word>", text)), entry: Some(START.to_owned()) }
    }

    /// The same for a word in a file, or on standard input for `-`.
    pub fn load_word(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self { source: read_source(path.as_ref())?, entry: Some(START.to_owned()) })
    }

    /// Gives a word to the symbol `name` in place of `start`. A term stays as it is.
    #[must_use]
    pub fn with_entry(self, name: &str) -> Self {
        Self { entry: self.entry.map(|_| name.to_owned()), ..self }
    }

    /// Any ground term whose results are data, as in `"count [true, false]"`.
    pub fn term(text: &str) -> Self {
        Self { source: Arc::new(Source::new("<term>", text)), entry: None }
    }

    /// The same for a term in a file, or on standard input for `-`.
    pub fn load_term(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self { source: read_source(path.as_ref())?, entry: None })
    }

    /// The symbol `function` applied to these values.
    pub fn call(function: &str, arguments: &[Value]) -> Self {
        Self::term(&application(function, arguments))
    }

    /// The symbol that its word is given to; `None` for a term.
    pub(crate) fn entry(&self) -> Option<&str> {
        self.entry.as_deref()
    }

    /// The program that the query is prepared against. A term may add helpers to it. A word may add
    /// letters to an automaton, a grammar or an expression, which then rejects it.
    pub(crate) fn scope(&self, program: &Program) -> Result<Program, Error> {
        match self.entry {
            None => program.with_term(&self.source),
            Some(_) => {
                program.with_foreign_letters(self.strangers(program).into_iter().map(|it| it.0))
            }
        }
    }

    /// The letters of its word that an automaton, a grammar or an expression lacks.
    fn strangers(&self, program: &Program) -> Vec<(String, Span)> {
        let Some(translation) = program.translation.as_ref().filter(|_| self.entry.is_some())
        else {
            return Vec::new();
        };
        let Letters { readable, barred } = &translation.alphabet;
        Spelling::of_tokens(readable.union(barred).cloned().collect()).strangers(self.source.text())
    }

    fn stranger_warning(&self, program: &Program) -> Option<crate::Diagnostic> {
        let strangers = self.strangers(program);
        let (span, names) = (strangers.first()?.1, listed(strangers.iter().map(|it| &it.0)));
        let own = Some(listed(&program.translation.as_ref()?.alphabet.readable))
            .filter(|it| !it.is_empty());
        let own = own.map_or("it has no letters".to_owned(), |it| format!("its letters are {it}"));
        let message = format!("the word is rejected, as it has {names}, which the program lacks");
        let warning = Diagnostic::warning(Code::ForeignLetter, span, message)
            .hint(format!("{own}; `Reading::alphabet` adds more"));
        Some(crate::Diagnostic::new(&(&self.source).into(), warning))
    }

    /// The query without its input.
    fn typed<'p>(&self, program: &'p Program) -> Result<typed::Query<'p>, Error> {
        match &self.entry {
            Some(entry) => entry_query(program, entry, EntryArguments::Word),
            None => typed::Query::term(&program.checked, self.source.text())
                .map_err(|errors| Error::new(program.sources.with_query(&self.source), errors)),
        }
    }

    pub(crate) fn prepare<'p>(
        &self,
        program: &'p Program,
    ) -> Result<(typed::Query<'p>, Input), Error> {
        let query = match self.typed(program) {
            Ok(query) if self.entry.is_none() => return Ok((query, Input::default())),
            Ok(query) => query,
            // What is no word of bits may be a term, and then the entry is not at fault.
            Err(error) if self.entry.is_some() && !self.may_be_of_letters(program) => {
                return self.bits(program).and(Err(error));
            }
            Err(error) => return Err(error),
        };
        let input = self.input(program, &Alphabet::of(&query))?;
        Ok((query, input))
    }

    /// Reads its word.
    pub(crate) fn input(&self, program: &Program, alphabet: &Alphabet) -> Result<Input, Error> {
        if alphabet.is_bits() {
            return Ok(alphabet.input(&self.bits(program)?));
        }
        let word = alphabet.spelling.read(self.source.text());
        Ok(alphabet.input(&word.map_err(|error| Error::new(&self.source, [error]))?))
    }

    /// The names of its word's letters, with their accents in one Unicode form.
    pub(crate) fn letters(&self, alphabet: &Alphabet) -> Result<Vec<String>, Error> {
        let spelling = alphabet.spelling.composed();
        let word =
            spelling.read(self.source.text()).map_err(|it| Error::new(&self.source, [it]))?;
        Ok(word.iter().map(|&letter| spelling.names()[letter as usize].clone()).collect())
    }

    pub(crate) fn has_foreign_letters(&self, program: &Program) -> bool {
        !self.strangers(program).is_empty()
    }

    /// Whether the text may be meant as a word of letters, and not as bits or a term.
    fn may_be_of_letters(&self, program: &Program) -> bool {
        let begins_with_letter = program.checked.alphabet_that_begins(self.source.text()).is_some();
        program.checked.has_letters() || (begins_with_letter && !self.source.text().contains(' '))
    }

    fn bits(&self, program: &Program) -> Result<Vec<bool>, Error> {
        let text = Some(self.source.text()).filter(|it| !names_empty_word(it)).unwrap_or_default();
        let mut bits = Vec::with_capacity(text.len());
        for (at, c) in text.char_indices() {
            if matches!(c, '0' | '1') {
                bits.push(c == '1');
            } else if c != ',' && !c.is_whitespace() {
                let stranger = c.escape_debug();
                let message =
                    format!("a word has only the bits 0 and 1, but this has `{stranger}`");
                let error = Diagnostic::syntax(Span::new(at, at + c.len_utf8()), message);
                let hint = self.hint_for(program, &text[at..]);
                return Err(Error::new(&self.source, [error.hint(hint)]));
            }
        }
        Ok(bits)
    }

    /// What to do about a word of bits that goes on with `rest`. An entry that works on any list
    /// takes bits, even if the program declares letters.
    fn hint_for(&self, program: &Program, rest: &str) -> String {
        let is_word = rest.chars().all(|c| c.is_alphanumeric() || c.is_whitespace() || c == ',');
        match (program.checked.alphabet_that_begins(rest), &self.entry) {
            (Some(sort), Some(entry)) if is_word => {
                let sort = quote_name(sort);
                format!(
                    "for words of letters, give the entry a signature, as in `{entry} : [{sort}] => bool`"
                )
            }
            _ => "to evaluate a term, give it with `Query::term`".to_owned(),
        }
    }

    /// The query as a term in full. `query` and `input` are what [`Self::prepare`] gave.
    pub(crate) fn text(&self, query: &typed::Query, input: &Input) -> String {
        match query.goal().mentions().next().filter(|_| self.entry.is_some()) {
            Some((_, entry)) => {
                input.values.printer(query.program, usize::MAX).call(entry, &input.arguments)
            }
            None => self.source.text().trim().to_owned(),
        }
    }
}

impl Program {
    /// The warnings in the symbols that `query` can reach, since they can change its answer.
    /// A query that does not fit the program has none.
    pub fn warnings_for(&self, query: &Query) -> Vec<crate::Diagnostic> {
        // The warnings of an automaton, a grammar or an expression are about its file, and not its rules.
        if self.translation.is_some() && query.entry.is_some() {
            let of_file = self.located(self.checked.file_warnings_for_queries());
            return of_file.into_iter().chain(query.stranger_warning(self)).collect();
        }
        let Ok(program) = &query.scope(self) else { return Vec::new() };
        // A long term is mostly data, and takes time to check, so that is not done in vain.
        let is_long_term = query.entry.is_none() && query.source.text().len() > LONG_TERM_BYTES;
        if is_long_term && typed::warnings(&program.checked).is_empty() {
            return Vec::new();
        }
        query.typed(program).map_or_else(|_| Vec::new(), |query| program.located(query.warnings()))
    }
}

pub(crate) fn entry_query<'p>(
    program: &'p Program,
    entry: &str,
    arguments: EntryArguments,
) -> Result<typed::Query<'p>, Error> {
    typed::Query::entry(&program.checked, entry, arguments).map_err(|error| program.error(error))
}

/// A value that the user names as a result of `query`.
pub(crate) fn result_value(
    program: &Program,
    query: &typed::Query,
    text: &str,
) -> Result<Datum, Error> {
    let source = source_of("<result>", text)?;
    let located = |errors| Error::new(program.sources.with_query(&source), errors);
    query.result_value(source.text()).map_err(located)
}

/// The result that counts as acceptance: the one that the user names, or else `true`.
pub(crate) fn acceptance(
    program: &Program,
    query: &typed::Query,
    named: Option<&str>,
) -> Result<Datum, Error> {
    if let Some(text) = named {
        return result_value(program, query, text);
    }
    query.result_value("true").map_err(|_| {
        let ty = query.type_text(query.result_type());
        let message = format!("this entry's results have type `{ty}`, so `true` is never one");
        let error = Diagnostic::error(Code::Query, query.goal().span, message);
        program.error(error.hint("name the result that counts as acceptance with `Survey::result`"))
    })
}
