//! The statements of a query in the rounds of Algorithm 1, each with what confirms it.

use std::fmt;

use consfree_base::Budget;
use consfree_datalog::exhaustive::Exhaustive;
use consfree_datalog::{self as datalog, Reason};
use consfree_program::{self as typed, Input};
use rustc_hash::FxHashSet;

use super::facts::{Fact, Facts, Statement, Statements, prepare_for_datalog};
use crate::diagnostics::{Error, Place};
use crate::engine::{Engine, Options, Stop};
use crate::load::Program;
use crate::proof::Word;
use crate::terms::{Call, Query, Value};

/// What [`Program::rounds`] finds.
#[non_exhaustive]
pub struct Rounds {
    pub(crate) facts: Facts,
    /// By statement.
    reasons: Vec<Reason>,
    pub(crate) query: String,
    pub(crate) word: Option<Word>,
}

/// A statement, and what first confirms it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Confirmation<'r> {
    /// What is confirmed, and in which round.
    pub statement: Statement<'r>,
    /// What it is about, unless that is a subterm. A closure by graph lacks some arguments.
    pub call: Option<Call>,
    /// The rule that fires, or that has the subterm. A closure has none.
    pub rule: Option<Place>,
    /// The indices of the statements that it needs. The latest is of the round before.
    pub premises: &'r [usize],
}

impl Rounds {
    /// The engine whose statements these are.
    pub fn engine(&self) -> Engine {
        self.facts.engine()
    }

    /// The query's results.
    pub fn results(&self) -> Vec<Value> {
        self.facts.results()
    }

    /// Every call that was made, also those with no result.
    pub fn calls(&self) -> impl ExactSizeIterator<Item = Fact> {
        self.facts.calls()
    }

    /// Every statement, in the order of rounds.
    pub fn confirmations(&self) -> impl ExactSizeIterator<Item = Confirmation<'_>> {
        (0..self.reasons.len()).map(|index| self.confirmation(index))
    }

    /// The one of those with this index.
    ///
    /// # Panics
    /// If there is none.
    pub fn confirmation(&self, index: usize) -> Confirmation<'_> {
        let Facts { store, statements, .. } = &self.facts;
        let statements = statements.as_ref().expect("rounds have statements");
        let (statement, (symbol, values)) =
            (statements.get(store, index), statements.subject(index));
        let Reason { rule, premises } = &self.reasons[index];
        let rule = rule.or(statement.rule).map(|it| store.program().checked[symbol].rules[it].span);
        Confirmation {
            call: statement.rule.is_none().then(|| store.call(symbol, values)),
            rule: rule.map(|span| store.program().place(span)),
            statement,
            premises,
        }
    }
}

impl fmt::Debug for Rounds {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries(self.confirmations()).finish()
    }
}

impl Program {
    /// The statements of [`Self::facts`] by rounds; or else the limit that was reached. A statement's
    /// round is one more than that of the latest one that it needs, in the derivation where that is least.
    ///
    /// ```
    /// # use consfree_analysis as consfree;
    /// use consfree::{Options, Program, Query};
    ///
    /// let program = Program::parse("start [] -> true\nstart (x :: xs) -> start xs")?;
    /// let rounds = program.rounds(&Query::word("1"), &Options::default())?.unwrap();
    /// let last = rounds.confirmation(1);
    /// assert_eq!((last.statement.text.as_str(), last.statement.round), ("start [true]", 1));
    /// assert_eq!((last.rule.unwrap().line(), last.premises), (2, &[0][..]));
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn rounds(&self, query: &Query, options: &Options) -> Result<Result<Rounds, Stop>, Error> {
        let budget = options.budget();
        let program = &query.scope(self)?;
        let (typed, input) = prepare_for_datalog(program, query, options)?;
        let (query, word) = (query.text(&typed, &input), Word::of(&typed, &input));
        let found = confirm(program, &typed, input, options, &budget);
        Ok(found.map(|(facts, statements, mut reasons)| {
            for Reason { premises, .. } in &mut reasons {
                let mut seen = FxHashSet::default();
                premises.retain(|&it| seen.insert(it));
            }
            let mut facts = Facts::new(program, options.engine, facts, &budget);
            facts.statements = Some(statements);
            Rounds { facts, reasons, query, word }
        }))
    }
}

fn confirm(
    program: &Program,
    query: &typed::Query,
    input: Input,
    options: &Options,
    budget: &Budget,
) -> Result<(datalog::Facts, Statements, Vec<Reason>), Stop> {
    let stop = |limit| Stop::within(budget, limit);
    if options.engine == Engine::Demand {
        let (facts, found) =
            datalog::rounds(query, input, options.closures, budget).map_err(stop)?;
        let (statements, reasons): (Vec<_>, _) = found.into_iter().unzip();
        return Ok((facts, Statements::new(program, statements.into_iter()), reasons));
    }
    let noted = Exhaustive::new(query, input, true, budget);
    let table = noted.map_err(|refusal| Stop::refusing(budget, refusal))?.confirm(budget);
    let reasons = table.stop().map_or_else(|| table.reasons(budget), Err).map_err(stop)?;
    let (facts, statements) = table.facts();
    Ok((facts, Statements::new(program, statements), reasons))
}
