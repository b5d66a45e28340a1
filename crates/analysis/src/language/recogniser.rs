//! An entry that takes a word, for the questions that are about every length.

use consfree_automata::{Language, LanguageRace, Side};
use consfree_base::{Budget, Limit, Unfinished};
use consfree_grammars::{Grammar, Obstacle, step_bound};
use consfree_program::{self as typed, Datum, EntryArguments};
use consfree_syntax::{Code, Diagnostic};

use crate::check::{Cause, Family, FamilyFinding, Goal};
use crate::diagnostics::Error;
use crate::engine::Stop;
use crate::load::Program;
use crate::terms::{Alphabet, acceptance, entry_query};

/// An entry, and the result that counts as acceptance unless that is `true`.
pub(super) type Names<'a> = (&'a str, Option<&'a str>);

pub(crate) struct Recogniser<'p> {
    pub program: &'p Program,
    pub query: typed::Query<'p>,
    pub alphabet: Alphabet,
    wanted: Datum,
}

/// Why a question about every length has no answer.
pub(super) enum Lack {
    Obstacle(Diagnostic),
    Stop(Stop),
}

impl Program {
    /// The entry; or, if it takes no word, the fault that its language is not in `family`.
    pub(super) fn recogniser(
        &self,
        family: Family,
        names: Names,
    ) -> Result<Result<Recogniser<'_>, Diagnostic>, Error> {
        let symbol =
            typed::entry_symbol(&self.checked, names.0).map_err(|error| self.error(error))?;
        match entry_query(self, names.0, EntryArguments::Word) {
            Ok(query) => Recogniser::of(self, query, names.1).map(Ok),
            Err(_) => Ok(Err(outside(family, self.irregular(typed::Irregular::Entry(symbol))))),
        }
    }

    /// The entry, if it is known to be in this family or a smaller one.
    pub(super) fn recogniser_in(
        &self,
        family: Family,
        names: Names,
        budget: &Budget,
    ) -> Result<Result<(Recogniser<'_>, FamilyFinding), Lack>, Error> {
        let found = self.recogniser(family, names)?.map_err(Lack::Obstacle);
        Ok(found.and_then(|it| it.within(family, budget).map(|finding| (it, finding))))
    }
}

impl<'p> Recogniser<'p> {
    pub fn new(program: &'p Program, (entry, result): Names) -> Result<Self, Error> {
        Self::of(program, entry_query(program, entry, EntryArguments::Word)?, result)
    }

    fn of(
        program: &'p Program,
        query: typed::Query<'p>,
        result: Option<&str>,
    ) -> Result<Self, Error> {
        let (wanted, alphabet) = (acceptance(program, &query, result)?, Alphabet::of(&query));
        Ok(Self { program, query, alphabet, wanted })
    }

    pub fn goal(&self) -> Goal<'_> {
        let Self { program, query, alphabet, wanted } = self;
        Goal { program, query, alphabet, wanted: Some(wanted) }
    }

    /// Its family, if that is this one or a smaller one.
    pub(super) fn within(&self, family: Family, budget: &Budget) -> Result<FamilyFinding, Lack> {
        let found =
            self.goal().family(budget).map_err(|limit| Lack::Stop(Stop::within(budget, limit)))?;
        match found.family {
            Some(own) if own <= family => Ok(found),
            _ => Err(Lack::Obstacle(outside(family, found.cause))),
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

    /// Its grammar, which may look ahead. `finding` must have a family. Only a program of the class REG
    /// may have none, since its automaton does not rest on one.
    pub fn grammar(
        &self,
        finding: &FamilyFinding,
        budget: &Budget,
    ) -> Result<Option<Grammar>, Limit> {
        if finding.grammar.is_some() {
            return Ok(finding.grammar.clone());
        }
        let max_steps = (finding.family == Some(Family::Regular)).then(|| step_bound(&self.query));
        match self.goal().grammar(max_steps, budget) {
            Err(Obstacle::Limit(limit)) => Err(limit),
            found => Ok(found.ok().map(|(grammar, _)| grammar)),
        }
    }

    /// The same without look-ahead.
    pub fn plain_grammar(
        &self,
        finding: &FamilyFinding,
        budget: &Budget,
    ) -> Result<Option<Grammar>, Unfinished> {
        self.grammar(finding, budget)?.map(|it| it.without_lookahead(budget)).transpose()
    }
}

fn outside(family: Family, (cause, spans): Cause) -> Diagnostic {
    let code = if family == Family::Regular { Code::NotRegular } else { Code::NotContextFree };
    let message = format!("this program's language is not known to be {family}: {cause}");
    Diagnostic::error(code, spans[0], message)
}
