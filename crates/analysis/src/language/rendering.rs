//! A language as a grammar or an expression, for a person to read.
//!
//! There are up to three sources: the program's own rules, and its minimal automaton from either side.
//! Any of them can be exponentially shorter than the others, so each is tried.

use consfree_automata::Side;
use consfree_base::{Budget, Limit, Unfinished};
use consfree_grammars::Grammar;
use consfree_syntax::{Code, Diagnostic};

use super::recogniser::{Lack, Names, Recogniser};
use crate::check::{Family, FamilyFinding};
use crate::diagnostics::Error;
use crate::engine::{Options, Stop};
use crate::load::{Notation, Program};
use crate::terms::{START, listed};

/// What an automaton may take, when there is another source already.
const SPARE_BYTES: usize = 16 << 20;
/// A grammar with the program's names is worth so many times the symbols of one without.
const WORTH_OF_NAMES: usize = 2;

/// What [`Program::grammar`] and [`Program::expression`] find. Exactly one of its fields is set.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Rendering {
    /// As a `.cfg` or `.re` file has it. It leaves out the letters that no accepted word has.
    pub text: Option<String>,
    /// Why there is none: the program's family, or a letter that the notation cannot have.
    pub obstacle: Option<crate::Diagnostic>,
    /// The limit that was reached.
    pub stop: Option<Stop>,
}

impl Program {
    /// A grammar of the words on which `entry`, or else `start`, gives `result`, or else `true`.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Options, Program};
    ///
    /// let program = Program::parse("start w -> null (s w)\ns w -> w\ns (true :: w) -> tail (s w)")?;
    /// let found = program.grammar(None, None, &Options::default())?;
    /// assert_eq!(found.text.unwrap(), "s -> ε | 1 s 0 | 1 s 1\n");
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn grammar(
        &self,
        entry: Option<&str>,
        result: Option<&str>,
        options: &Options,
    ) -> Result<Rendering, Error> {
        self.render(Family::ContextFree, (entry.unwrap_or(START), result), options, |sources| {
            sources.grammar()
        })
    }

    /// The same as a regular expression.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Options, Program};
    ///
    /// let program = Program::parse("start w -> suffix w == \"011\"")?;
    /// assert_eq!(program.expression(None, None, &Options::default())?.text.unwrap(), "(0|1)*011\n");
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn expression(
        &self,
        entry: Option<&str>,
        result: Option<&str>,
        options: &Options,
    ) -> Result<Rendering, Error> {
        self.render(Family::Regular, (entry.unwrap_or(START), result), options, |sources| {
            sources.expression()
        })
    }

    fn render(
        &self,
        family: Family,
        names: Names,
        options: &Options,
        write: fn(&Sources) -> Result<String, Lack>,
    ) -> Result<Rendering, Error> {
        let budget = &options.budget();
        let found = self.recogniser_in(family, names, budget)?;
        Ok(
            match found
                .and_then(|(recogniser, finding)| write(&Sources { recogniser, finding, budget }))
            {
                Ok(text) => Rendering { text: Some(text), ..Rendering::default() },
                Err(Lack::Obstacle(fault)) => {
                    Rendering { obstacle: self.located(vec![fault]).pop(), ..Rendering::default() }
                }
                Err(Lack::Stop(stop)) => Rendering { stop: Some(stop), ..Rendering::default() },
            },
        )
    }
}

struct Sources<'a> {
    recogniser: Recogniser<'a>,
    finding: FamilyFinding,
    budget: &'a Budget,
}

impl Sources<'_> {
    fn grammar(&self) -> Result<String, Lack> {
        let own = |budget| {
            let plain = self.recogniser.plain_grammar(&self.finding, budget)?;
            Ok(plain.map(|it| it.simplified(budget)).transpose()?)
        };
        let best = match (self.finding.family, self.recogniser.program.notation()) {
            (Some(Family::Regular), notation) => {
                let own = self.unless_too_large(own(&self.spare(!notation.is_translated())))?;
                let worth = match notation {
                    Notation::FiniteAutomaton | Notation::Grammar => usize::MAX,
                    Notation::Expression => 1,
                    _ => WORTH_OF_NAMES,
                };
                let others = self
                    .automata(own.as_ref().map(|it| it.size() / worth))?
                    .into_iter()
                    .map(|it| (it.size().saturating_mul(worth), it));
                others.chain(own.map(|it| (it.size(), it))).min_by_key(|it| it.0).map(|it| it.1)
            }
            _ => own(self.budget).map_err(|why| self.stopped(why))?,
        };
        let best =
            best.expect("only a regular program may have no grammar, and it has an automaton");
        best.text(self.letters()).map_err(|letter| self.unwritable(letter, "a grammar"))
    }

    fn expression(&self) -> Result<String, Lack> {
        let budget = self.budget;
        let own = self
            .recogniser
            .grammar(&self.finding, budget)
            .and_then(|it| it.map(|it| it.simplified(budget)).transpose());
        let of = |grammar: Option<Grammar>| {
            self.unless_too_large(grammar.map_or(Ok(None), |it| it.expression(budget)))
        };
        let mut found = Vec::from_iter(of(self.unless_too_large(own.map_err(Into::into))?)?);
        for grammar in self.automata(found.first().map(|it| it.size()))? {
            found.extend(of(Some(grammar))?);
        }
        let best = found.into_iter().min_by_key(|it| it.size());
        let best = best.ok_or_else(|| Lack::Stop(Stop::of_long_expression(budget)))?;
        best.text(self.letters())
            .map(|it| it + "\n")
            .map_err(|letter| self.unwritable(letter, "an expression"))
    }

    /// The grammars of its minimal automata. If there is a size `to_beat` already, those that are
    /// large are left out: each state costs at least one symbol.
    fn automata(&self, to_beat: Option<usize>) -> Result<Vec<Grammar>, Lack> {
        let is_optional = to_beat.is_some();
        let language = match self.recogniser.language(&self.finding, &self.spare(is_optional)) {
            Err(why) if is_optional => {
                return self.unless_too_large::<()>(Err(why)).map(|_| Vec::new());
            }
            language => language.map_err(|why| self.stopped(why))?,
        };
        let mut grammars = Vec::new();
        for &side in Side::BOTH {
            let dfa = language.automaton(side, &self.spare(side != language.side())).map(Some);
            let grammar = self
                .unless_too_large(dfa)?
                .filter(|it| to_beat.is_none_or(|size| it.states() <= size))
                .map(|it| Grammar::of_automaton(&it, side).simplified(self.budget));
            grammars.extend(grammar.transpose().map_err(|why| self.stopped(why))?);
        }
        Ok(grammars)
    }

    fn spare(&self, is_optional: bool) -> Budget {
        let most = if is_optional { SPARE_BYTES } else { usize::MAX };
        Budget { max_memory: self.budget.max_memory.min(most), ..self.budget.clone() }
    }

    /// One source may be too large where another is not.
    fn unless_too_large<T>(
        &self,
        outcome: Result<Option<T>, Unfinished>,
    ) -> Result<Option<T>, Lack> {
        outcome.or_else(|why| {
            if why.limit() == Limit::Memory { Ok(None) } else { Err(self.stopped(why)) }
        })
    }

    fn stopped(&self, why: impl Into<Unfinished>) -> Lack {
        Lack::Stop(Stop::within(self.budget, why))
    }

    fn letters(&self) -> &[String] {
        self.recogniser.alphabet.spelling.names()
    }

    fn unwritable(&self, letter: &str, notation: &str) -> Lack {
        let message = format!("{notation} cannot have the letter {}", listed([letter]));
        let hint = "a letter must be visible text on one line, and in an expression one character";
        Lack::Obstacle(
            Diagnostic::error(Code::Unsupported, self.recogniser.query.goal().span, message)
                .hint(hint),
        )
    }
}
