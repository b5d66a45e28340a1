//! A query as the user gives it, and its check against a program.

use std::sync::Arc;

use consfree_program::{self as typed, Datum, EntryArguments, Input};
use consfree_syntax::{Code, Diagnostic, Source, Span};

use crate::{Error, Program};

/// The symbol that a word is given to, unless the user names another.
pub(crate) const START: &str = "start";

/// What to evaluate. It is checked when it is run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Query {
    source: Arc<Source>,
    /// The symbol that a word is given to; `None` for a term.
    entry: Option<String>,
}

impl Query {
    /// `start` applied to these bits, as in `"0110"`. White space and commas are ignored.
    pub fn word(bits: &str) -> Self {
        Self::of_word(Arc::new(Source::new("<word>", bits)), START)
    }

    /// Any ground term whose results are data, as in `"count [true, false]"`.
    pub fn term(text: &str) -> Self {
        Self::of_term(Arc::new(Source::new("<term>", text)))
    }

    pub(crate) fn of_word(source: Arc<Source>, entry: &str) -> Self {
        Self { source, entry: Some(entry.to_owned()) }
    }

    pub(crate) fn of_term(source: Arc<Source>) -> Self {
        Self { source, entry: None }
    }

    pub(crate) fn prepare<'p>(
        &self,
        program: &'p Program,
    ) -> Result<(typed::Query<'p>, Input), Error> {
        let Some(entry) = &self.entry else {
            let query = typed::Query::term(&program.checked, self.source.text());
            return Ok((
                query.map_err(|errors| Error::new(&self.source, errors))?,
                Input::default(),
            ));
        };
        let bits = self.bits()?;
        Ok((entry_query(program, entry, EntryArguments::Word)?, Input::word(&bits)))
    }

    fn bits(&self) -> Result<Vec<bool>, Error> {
        let text = self.source.text();
        let mut bits = Vec::with_capacity(text.len());
        for (at, c) in text.char_indices() {
            if matches!(c, '0' | '1') {
                bits.push(c == '1');
            } else if c != ',' && !c.is_whitespace() {
                let message = format!(
                    "a word has only the bits 0 and 1, but this has `{}`",
                    c.escape_debug()
                );
                let error = Diagnostic::syntax(Span::new(at, at + c.len_utf8()), message);
                return Err(Error::new(
                    &self.source,
                    [error.hint("to evaluate a term, give it with `--term`")],
                ));
            }
        }
        Ok(bits)
    }

    /// The query as a term in full. `query` and `input` are what [`Self::prepare`] gave.
    pub(crate) fn text(&self, query: &typed::Query, input: &Input) -> String {
        match query.goal().mentions().next().filter(|_| self.entry.is_some()) {
            Some((_, entry)) => {
                input.values.print_call(query.program, entry, &input.arguments, usize::MAX)
            }
            None => self.source.text().trim().to_owned(),
        }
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
pub(crate) fn result_value(query: &typed::Query, text: &str) -> Result<Datum, Error> {
    let source = Arc::new(Source::new("<result>", text));
    query.result_value(source.text()).map_err(|errors| Error::new(&source, errors))
}

/// The result that counts as acceptance: the one that the user names, or else `true`.
pub(crate) fn acceptance(
    program: &Program,
    query: &typed::Query,
    named: Option<&str>,
) -> Result<Datum, Error> {
    if let Some(text) = named {
        return result_value(query, text);
    }
    query.result_value("true").map_err(|_| {
        let message = format!(
            "this entry's results have type `{}`, so `true` is never one",
            query.type_text(query.result_type())
        );
        let error = Diagnostic::error(Code::Query, query.goal().span, message);
        program.error(error.hint("name the result that counts as acceptance with `--result VALUE`"))
    })
}
