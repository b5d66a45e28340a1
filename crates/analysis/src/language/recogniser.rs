//! An entry that takes a word, for the questions that are about every length.

use consfree_automata::{Language, LanguageRace, Side};
use consfree_base::{Budget, Unfinished};
use consfree_grammars::{Grammar, Obstacle};
use consfree_program::{self as typed, Datum, EntryArguments};
use consfree_syntax::{Code, Diagnostic};

use crate::check::{Cause, Family, FamilyFinding, Goal};
use crate::diagnostics::Error;
use crate::engine::Stop;
use crate::load::Program;
use crate::terms::{Alphabet, acceptance, entry_query};

/// An entry, and the result that counts as acceptance unless that is `true`.
pub(super) type Names<'a> = (&'a str, Option<&'a str>);

pub(super) struct Recogniser<'p> {
    pub program: &'p Program,
    pub query: typed::Query<'p>,
    pub alphabet: Alphabet,
    wanted: Datum,
}

/// Why a program is not known to be in a family.
pub(super) enum Lack {
    Family(Diagnostic),
    Stop(Stop),
}

impl Program {
    /// The entry, unless it takes no word.
    pub(super) fn recogniser(
        &self,
        (entry, result): Names,
    ) -> Result<Result<Recogniser<'_>, Diagnostic>, Error> {
        let symbol =
            typed::entry_symbol(&self.checked, entry).map_err(|error| self.error(error))?;
        let Ok(query) = entry_query(self, entry, EntryArguments::Word) else {
            let cause = self.irregular(typed::Irregular::Entry(symbol));
            return Ok(Err(outside(Family::Regular, cause)));
        };
        let (wanted, alphabet) = (acceptance(self, &query, result)?, Alphabet::of(&query));
        Ok(Ok(Recogniser { program: self, query, alphabet, wanted }))
    }

    /// The entry, if it is known to be in this family or a smaller one.
    pub(super) fn recogniser_in(
        &self,
        family: Family,
        names: Names,
        budget: &Budget,
    ) -> Result<Result<(Recogniser<'_>, FamilyFinding), Lack>, Error> {
        let found = self.recogniser(names)?.map_err(Lack::Family);
        Ok(found.and_then(|it| it.within(family, budget).map(|finding| (it, finding))))
    }
}

impl Recogniser<'_> {
    pub fn goal(&self) -> Goal<'_> {
        let Self { program, query, alphabet, wanted } = self;
        Goal { program, query, alphabet, wanted: Some(wanted) }
    }

    /// Its family, if that is this one or a smaller one.
    pub fn within(&self, family: Family, budget: &Budget) -> Result<FamilyFinding, Lack> {
        let found =
            self.goal().family(budget).map_err(|limit| Lack::Stop(Stop::within(budget, limit)))?;
        match found.family {
            Some(own) if own <= family => Ok(found),
            _ => Err(Lack::Family(outside(family, found.cause))),
        }
    }

    /// Its automaton, from either side. `finding` must be that it is regular.
    pub fn language(
        &self,
        finding: &FamilyFinding,
        budget: &Budget,
    ) -> Result<Language, Unfinished> {
        match &finding.grammar {
            Some(grammar) => grammar.clone().language(Side::BOTH, budget),
            None => {
                let words = (&self.query, self.alphabet.constructors());
                LanguageRace::new(words, &self.wanted, Side::BOTH, budget).run()
            }
        }
    }

    /// Its grammar, which does not look ahead. `finding` must be that it is context-free, or have a grammar.
    pub fn plain_grammar(
        &self,
        finding: &FamilyFinding,
        budget: &Budget,
    ) -> Result<Grammar, Unfinished> {
        let grammar = match finding
            .grammar
            .clone()
            .map_or_else(|| self.goal().grammar(None, budget).map(|it| it.0), Ok)
        {
            Ok(grammar) => grammar,
            Err(Obstacle::Limit(limit)) => return Err(limit.into()),
            Err(_) => unreachable!(
                "only a pushdown automaton lacks it so far, and that reads in one pass"
            ),
        };
        grammar.without_lookahead(budget)
    }
}

fn outside(family: Family, (cause, spans): Cause) -> Diagnostic {
    let code = if family == Family::Regular { Code::NotRegular } else { Code::NotContextFree };
    let message = format!("this program's language is not known to be {family}: {cause}");
    Diagnostic::error(code, spans[0], message)
}
